// The faults in order of rank. Its rows are radio buttons, so the keyboard has one stop and steps with the arrows.

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Table } from "../ui/table";
import { choose, type Fault } from "./choice";

interface RankingProps {
  faults: (Fault & { cells: ComponentChildren[] })[];
  /** Of the cells. */
  head: string[];
  /** How many of the cells hold text. */
  texts: number;
  chosen?: string;
}

export function Ranking({ faults, head, texts, chosen }: RankingProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    // Not by `scrollIntoView`, which on a phone would pull the map from under the finger.
    const list = frame.current?.querySelector(".table");
    const row = list?.querySelector<HTMLElement>("tr:has(:checked)");
    if (!list || !row) return;
    const below = row.offsetTop - list.scrollTop;
    const isSeen =
      below >= (list.querySelector("thead")?.offsetHeight ?? 0) && below + row.offsetHeight <= list.clientHeight + 1;
    if (!isSeen) list.scrollTop = row.offsetTop - list.clientHeight / 2;
  }, [chosen]);
  const rows = faults.map(({ name, colour, cells }) => [
    <label key="name">
      <input
        type="radio"
        name="fault"
        checked={name === chosen}
        style={{ background: colour }}
        onChange={() => choose(name)}
      />
      <span>{name}</span>
    </label>,
    ...cells,
  ]);
  return (
    <div class="ranking" ref={frame}>
      <Table
        label="Faults by rank"
        head={["Fault", ...head]}
        rows={rows}
        texts={1 + texts}
        limit={Infinity}
        onRow={(row) => choose(faults[row].name)}
      />
    </div>
  );
}
