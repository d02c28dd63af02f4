// A field's values on the plane that is shown, with their colours. The map and the scene both draw them.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { View } from "../plane/view";
import { labelled, quantity, raised } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { type Colouring, useColouring, useScale } from "./colouring";
import { ColourBar, RegionKey, regionName, regionScale, type Scale } from "./colours";
import { valuesInView } from "./raster";
import { meshAt, type Part, pick, type Run } from "./run";
import { type Cut, cellByCell, cutSection, type Section, wholeSection } from "./section";
import type { Grid } from "./vtu";

export interface Slice {
  /** What the values are of. It lags behind the choice while they load. */
  part: Part;
  grid: Grid;
  /** An output that has this grid. */
  meshOutput: number;
  section: Section;
  values: Float64Array;
  /** Their names, if the values are regions. */
  regions?: string[];
  colouring: Colouring;
  stale: boolean;
}

/** No slice while the first one loads, or if the job wrote no fields. */
export function useSlice(run: Run, part: Part, output: number, cut?: Cut): { slice?: Slice; error?: Error } {
  const { fields, contents } = run;
  const { first } = meshAt(contents, output);
  // The rock is the same at every output of one mesh.
  const source = fields && part.isRock ? first : output;
  const frame = useLoad(
    async (signal) => {
      if (!fields) return undefined;
      const [grid, array] = await Promise.all([fields.grid(first), fields.inTurn(source, part.column.name, signal)]);
      return { part, grid, first, all: pick(part, array) };
    },
    [fields, part, source],
  );
  const { part: shown, grid, first: meshOutput = 0 } = frame.value ?? {};
  const joined = useMemo(
    () => grid && (cut ? cutSection(grid, cut.axis, cut.level) : wholeSection(grid)),
    [grid, cut?.axis, cut?.level],
  );
  const section = useMemo(() => (joined && shown?.isRock ? cellByCell(joined) : joined), [joined, shown?.isRock]);
  const values = useMemo(() => frame.value && section?.sample(frame.value.all, 1), [frame.value, section]);
  // Stress and flux are singular at a crack's tips, where a few points would take up all the colours.
  const smooth = !shown || shown.isRock || ["pressure", "displacement"].includes(shown.column.name);
  const colouring = useColouring(!smooth && contents.cracks.names.length > 0);
  if (!shown || !grid || !section || !values) return { error: frame.error };
  const regions = shown.key === "region" ? contents.regions?.names : undefined;
  return { slice: { part: shown, grid, meshOutput, section, values, regions, colouring, stale: frame.loading } };
}

export function describe({ part, regions }: Pick<Slice, "part" | "regions">, value: number): string {
  return regions ? regionName(regions, value) : quantity(value, raised(part.column.unit));
}

const NO_COLOURING: Colouring = { range: "full", trimmed: false, choose: () => {} };

/** The colours for the part of a slice that is in a view. */
export function useSliceScale(slice?: Slice): (view: View) => Scale {
  const fitted = useScale(slice?.values, slice?.part, slice?.colouring ?? NO_COLOURING, (values, view: View) =>
    slice ? valuesInView(slice.section, values, view) : values,
  );
  const fixed = useMemo(() => slice?.regions && regionScale(slice.regions), [slice?.regions]);
  return fixed ? () => fixed : fitted;
}

export function SliceKey({ slice, scale, scope }: { slice: Slice; scale: Scale; scope: string }): JSX.Element {
  const { part, regions, values } = slice;
  return regions ? (
    <RegionKey names={regions} values={values} />
  ) : (
    <ColourBar scope={scope} scale={scale} label={labelled(part.label, part.column.unit)} />
  );
}
