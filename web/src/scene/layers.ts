// What the scene holds under the user's choices. Each shape is made again only when what it shows has changed.

import { useMemo } from "preact/hooks";
import type { Box } from "../case/layout";
import type { Scale } from "../results/colours";
import type { Run } from "../results/run";
import type { Cut } from "../results/section";
import type { Well } from "../results/sites";
import type { Slice } from "../results/slice";
import { padded, sizeOf } from "./framing";
import type { Layer, Shape, Surface } from "./painter";
import { crackSurface, horizonShapes, rimStrokes, rimsOf, sliceSurface, traceStrokes, wellStrokes } from "./shapes";

export interface Shown {
  box: Box;
  /** The side of the slice whose cracks and horizons are taken away: +1 for the high one, −1, or 0 for neither. */
  removed: number;
  horizons: boolean;
  wells: Well[];
  cracks: { values?: Float64Array; scale: Scale; chosen: number };
  sliced?: { slice: Slice; scale: Scale; cut: Cut };
}

export interface Layers {
  layers: Layer[];
  /** The cracks' surface, to tell it from the slice's under the pointer. */
  cracks: Surface;
  /** The part of the box in which cracks show. */
  kept: Box;
}

export function useLayers(run: Run, { box, removed, horizons, wells, cracks, sliced }: Shown): Layers {
  const mesh = run.contents.cracks;
  const { slice, scale, cut } = sliced ?? {};
  const surface = useMemo(() => crackSurface(mesh, cracks.scale, cracks.values), [mesh, cracks.scale, cracks.values]);
  const rims = useMemo(() => rimsOf(mesh), [mesh]);
  const outlines = useMemo(() => rimStrokes(rims, cracks.chosen), [rims, cracks.chosen]);
  const bores = useMemo(() => wellStrokes(wells), [wells]);
  const veils = useMemo(() => (horizons ? horizonShapes(run, box) : []), [run, box, horizons]);
  const traces = useMemo(() => (cut ? traceStrokes(run, cut) : []), [run, cut?.axis, cut?.level]);
  const sheet = useMemo(
    () => (slice && scale ? [sliceSurface(slice.section, slice.values, scale)] : []),
    [slice?.values, scale],
  );
  const [all, kept, aroundSlice] = useMemo(() => {
    // What lies on a side of the box is in it, whatever the rounding.
    const slack = 1e-4 * sizeOf(box);
    const all = padded(box, slack);
    if (!cut) return [all, all, all];
    const { axis, level } = cut;
    const [min, max] = [all.min.with(axis, level - slack), all.max.with(axis, level + slack)];
    // The slice shows even where it passes outside the box.
    return [all, { min: removed < 0 ? min : all.min, max: removed > 0 ? max : all.max }, { min, max }];
  }, [box, removed, cut?.axis, cut?.level]);
  return useMemo(() => {
    const inside = (within: Box, shapes: Shape[]): Layer[] => shapes.map((shape) => ({ shape, within }));
    const layers = [
      ...inside(kept, [surface, ...outlines, ...veils]),
      ...inside(aroundSlice, [...sheet, ...traces]),
      ...inside(all, bores),
    ];
    return { layers, cracks: surface, kept };
  }, [surface, outlines, veils, sheet, traces, bores, kept]);
}
