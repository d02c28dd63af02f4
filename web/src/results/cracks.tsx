// The crack and the quantity that the address names. The scene and the map of one crack both follow them.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { setQuery } from "../router";
import { Select } from "../ui/controls";
import { type Part, partsOf, type Run } from "./run";

export interface CrackChoice {
  /** Its place among the cracks, or −1 if none is chosen. */
  crack: number;
  parts: Part[];
  part?: Part;
}

export function useCrackChoice({ contents }: Run, query: URLSearchParams): CrackChoice {
  const parts = useMemo(() => partsOf(contents.crack_columns, contents.dimension), [contents]);
  const [part] = [query.get("quantity"), "coulomb_stress", "slip"].flatMap((wanted) =>
    parts.filter(({ key }) => key === wanted),
  );
  return { crack: contents.cracks.names.indexOf(query.get("crack") ?? ""), parts, part };
}

export function QuantitySelect({ label, choice }: { label: string; choice: CrackChoice }): JSX.Element {
  return (
    <Select
      label={label}
      value={choice.part?.key ?? ""}
      options={choice.parts.map(({ key, label }) => [key, label])}
      onChange={(quantity) => setQuery({ quantity })}
    />
  );
}
