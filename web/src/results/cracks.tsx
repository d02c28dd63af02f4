// The crack and the quantity that the address names. The scene and the map of one crack both follow them.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { setQuery } from "../router";
import { Select } from "../ui/controls";
import { useLoad } from "../ui/hooks";
import { type Colouring, useColouring, useScale } from "./colouring";
import type { Scale } from "./colours";
import { type Part, partsOf, pick, type Run } from "./run";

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

/** The chosen quantity at each point of the cracks, with its colours. `part` lags behind the choice while they load. */
interface CrackValues {
  part?: Part;
  values?: Float64Array;
  scale: Scale;
  colouring: Colouring;
  error?: Error;
  loading: boolean;
}

export function useCrackValues({ cracks }: Run, { part }: CrackChoice, output: number): CrackValues {
  const { value, error, loading } = useLoad(
    async (signal) =>
      cracks && part && { part, values: pick(part, await cracks.inTurn(output, part.column.name, signal)) },
    [cracks, part, output],
  );
  const colouring = useColouring(false);
  const own = useScale(value?.values, value?.part, colouring, (values) => values)("everywhere");
  const scale = useMemo(() => ({ ...own, warm: true }), [own]);
  return { ...value, scale, colouring, error, loading };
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
