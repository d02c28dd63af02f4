// A result's cracks, horizons, wells and slice, as the surfaces and strokes that the painter takes.

import { ticks } from "d3-array";
import type { Contents } from "../api/types";
import { type Point, rim } from "../case/curves";
import type { Box } from "../case/layout";
import { palette, type Scale, sharesOf } from "../results/colours";
import type { Run } from "../results/run";
import type { Cut, Section } from "../results/section";
import type { Well } from "../results/sites";
import { crackLines, edgeLines } from "../results/traces";
import { boundsOf } from "./framing";
import type { Shape, Stroke, Surface } from "./painter";

/** Those of the marks on a map, in `drawing.css`. */
const INK = "#1c2830";
const INJECTOR = "#1769c2";
const PRODUCER = "#c2570f";
const REGION = "#9a7b35";
const CHOSEN = "#0aa2c0";

function shaded(values: Float64Array, scale: Scale): Surface["paint"] {
  return { shares: values.map(sharesOf(scale)), palette: palette(scale) };
}

/** Grey without values. */
export function crackSurface({ points, elements }: Contents["cracks"], scale: Scale, values?: Float64Array): Surface {
  const paint = shaded(values ?? new Float64Array(points.length).fill(Number.NaN), scale);
  return { points: points.flat(), triangles: elements, rank: 1, paint };
}

/** For each crack. */
export function rimsOf({ names, points, elements, crack_of_point }: Contents["cracks"]): Point[][][] {
  const triangles = names.map((): number[][] => []);
  for (let first = 0; first < elements.length; first += 3) {
    triangles[crack_of_point[elements[first]]].push(elements.slice(first, first + 3));
  }
  return triangles.map((own) => rim(points, own));
}

export function rimStrokes(rims: Point[][][], chosen: number): Stroke[] {
  return [
    { lines: rims.filter((_, crack) => crack !== chosen).flat(), colour: INK, width: 1.25, ghost: 0.14 },
    { lines: rims[chosen] ?? [], colour: CHOSEN, width: 3.5, ghost: 0.5 },
  ];
}

export function wellStrokes(wells: Well[]): Stroke[] {
  return [false, true].map((producers) => ({
    lines: wells.flatMap(({ path, produces }) => (produces === producers ? path : [])),
    colour: producers ? PRODUCER : INJECTOR,
    width: 4,
    ghost: 0.4,
  }));
}

/** The regions' edges as veils, with lines where they meet the sides of the box, and contours of their height. */
export function horizonShapes(run: Run, box: Box): Shape[] {
  const { names = [], points = [], elements = [] } = run.contents.regions ?? {};
  if (!elements.length) return [];
  const sides = [0, 1].flatMap((axis) => {
    const inset = 1e-6 * (box.max[axis] - box.min[axis]);
    return [box.min[axis] + inset, box.max[axis] - inset].map((level) => ({ axis, level }));
  });
  const bounds = boundsOf(points);
  const contours = ticks(Math.max(box.min[2], bounds.min[2]), Math.min(box.max[2], bounds.max[2]), 8);
  // Together the veils must leave the colours behind them readable, however many there are.
  const opacity = Math.min(0.12, 0.16 / names.length);
  return [
    { points: points.flat(), triangles: elements, rank: 3, paint: { colour: REGION, opacity } },
    { lines: sides.flatMap((side) => edgeLines(run, side)), colour: REGION, width: 1.25 },
    { lines: contours.flatMap((level) => edgeLines(run, { axis: 2, level })), colour: "#bfae86", width: 0.75 },
  ];
}

export function sliceSurface({ points, triangles }: Section, values: Float64Array, scale: Scale): Surface {
  return { points, triangles, rank: 2, paint: shaded(values, scale) };
}

/** Where the cracks and the horizons pass through the slice. */
export function traceStrokes(run: Run, cut: Cut): Stroke[] {
  return [
    { lines: crackLines(run, cut).flatMap(({ lines }) => lines ?? []), colour: INK, width: 1.5 },
    { lines: edgeLines(run, cut), colour: "#404040", width: 1 },
  ];
}
