// The crack and the quantity that the address names. The scene and the map of one crack both follow them.

import { useMemo } from "preact/hooks";
import { useChosen } from "../faults/choice";
import { marginOf, marginScale } from "../faults/verdicts";
import { useLoad } from "../ui/hooks";
import { type Colouring, useColouring, useScale } from "./colouring";
import type { Scale } from "./colours";
import { applies, type Part, partsOf, pick, type Run } from "./run";

export interface CrackChoice {
  /** Its place among the cracks, or −1 if none is chosen. */
  crack: number;
  parts: Part[];
  part?: Part;
  /** Until a quantity is chosen, the scene shows each fault in the colour of its verdict. */
  byPeak: boolean;
}

export function useCrackChoice(run: Run, query: URLSearchParams): CrackChoice {
  const { contents, verdicts } = run;
  const parts = useMemo(
    () => partsOf(contents.crack_columns, contents.dimension).filter(({ key }) => applies(run, key)),
    [run],
  );
  const [part] = [query.get("quantity"), "coulomb_stress", "slip"].flatMap((wanted) =>
    parts.filter(({ key }) => key === wanted),
  );
  const crack = contents.cracks.names.indexOf(useChosen(verdicts[0]?.crack) ?? "");
  return { crack, parts, part, byPeak: verdicts.length > 0 && !query.has("quantity") };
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

export const PEAK_LABEL = "Peak Coulomb stress";

function peaksOf({
  contents: { cracks, units },
  verdicts,
  histories,
}: Run): Pick<CrackValues, "part" | "values" | "scale"> {
  const margins = new Map(verdicts.map((verdict) => [verdict.crack, marginOf(verdict)]));
  const column = { name: "peak_coulomb_stress", unit: units.pressure, components: [""] };
  return {
    part: { key: column.name, label: PEAK_LABEL, column, component: 0 },
    values: Float64Array.from(cracks.crack_of_point, (crack) => margins.get(cracks.names[crack]) ?? Number.NaN),
    scale: marginScale({ verdicts, histories }),
  };
}

export function useCrackValues(run: Run, choice: CrackChoice, output: number): CrackValues {
  const [{ cracks }, part] = [run, choice.byPeak ? undefined : choice.part];
  const peaks = useMemo(() => (choice.byPeak ? peaksOf(run) : undefined), [run, choice.byPeak]);
  const { value, error, loading } = useLoad(
    async (signal) =>
      cracks && part && { part, values: pick(part, await cracks.inTurn(output, part.column.name, signal)) },
    [cracks, part, output],
  );
  const colouring = useColouring(false);
  const own = useScale(value?.values, value?.part, colouring, (values) => values)("everywhere");
  const scale = useMemo((): Scale => ({ ...own, ramp: "warm" }), [own]);
  return { ...value, scale, ...peaks, colouring, error, loading };
}
