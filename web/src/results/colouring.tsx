// Which range the colours span: all the values, their middle, or what it was before.

import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { Select } from "../ui/controls";
import { type Scale, scaleOf, suitedToDecades } from "./colours";
import type { Part } from "./run";

type Range = "full" | "trimmed" | "held";

export interface Colouring {
  range: Range;
  trimmed: boolean;
  choose: (range: Range) => void;
}

/** The extremes of a `singular` quantity are left out, unless the full range is asked for. */
export function useColouring(singular: boolean): Colouring {
  const [chosen, choose] = useState<Range>();
  const range = chosen ?? (singular ? "trimmed" : "full");
  return { range, trimmed: range === "trimmed" || (range === "held" && singular), choose };
}

const RANGES: [Range, string][] = [
  ["full", "Colours: full range"],
  ["trimmed", "Colours: middle 99%"],
  ["held", "Colours: hold"],
];

export function RangeSelect({ label, colouring }: { label: string; colouring: Colouring }): JSX.Element {
  return <Select label={label} value={colouring.range} options={RANGES} onChange={colouring.choose} />;
}

/** The colours follow what `seen` picks from the values, unless they are held. Another part always gets its own. */
export function useScale<Scope>(
  values: Float64Array | undefined,
  part: Part | undefined,
  { range, trimmed }: Colouring,
  seen: (values: Float64Array, scope: Scope) => Float64Array,
): (scope: Scope) => Scale {
  const last = useRef<{ scale: Scale; part?: Part }>(undefined);
  return useMemo(() => {
    let scaled: Scope | undefined;
    return (scope) => {
      if (last.current && scope === scaled) return last.current.scale;
      const even = scaleOf(values ? seen(values, scope) : new Float64Array(), trimmed);
      const own = part?.column.name === "permeability" ? suitedToDecades(even) : even;
      const kept = range === "held" && last.current && last.current.part === part ? last.current.scale : own;
      last.current = { scale: { ...kept, least: own.least, most: own.most }, part };
      scaled = scope;
      return last.current.scale;
    };
  }, [values, trimmed, range]);
}
