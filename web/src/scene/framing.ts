// What the scene shows at first: the box around the cracks and wells, from a side on which they can be seen.

import { max, min, sum } from "d3-array";
import type { Contents } from "../api/types";
import { cross, minus, type Point } from "../case/curves";
import type { Box } from "../case/layout";
import { basisOf, type Direction, dot } from "./orbit";

export function boundsOf(points: Point[]): Box {
  return {
    min: [0, 1, 2].map((axis) => min(points, (point) => point[axis]) ?? 0),
    max: [0, 1, 2].map((axis) => max(points, (point) => point[axis]) ?? 0),
  };
}

export const sizeOf = (box: Box): number => Math.max(...minus(box.max, box.min));

export function padded(box: Box, margin: number): Box {
  return { min: box.min.map((low) => low - margin), max: box.max.map((high) => high + margin) };
}

export function holds(box: Box, point: Point): boolean {
  return point.every((at, axis) => box.min[axis] <= at && at <= box.max[axis]);
}

/** The least that each side of the box measures, over its longest. One upright fault would give a sliver. */
const PROPORTIONS = [0.8, 0.8, 0.15];

/** `focus` is `whole` itself if it would leave little out. Unbounded rock may have cracks and wells beyond its domain. */
export function framesOf({ cracks, wells }: Contents, domain: Box): { focus: Box; whole: Box } {
  const points = [...cracks.points, ...wells.flatMap((well) => well.points)];
  if (!points.length) return { focus: domain, whole: domain };
  const tight = boundsOf(points);
  const whole = boundsOf([domain.min, domain.max, tight.min, tight.max]);
  // A well alone says nothing of how far its pressure reaches.
  const size = Math.max(sizeOf(tight), cracks.points.length ? 0 : 0.5 * sizeOf(domain));
  const margins = minus(tight.max, tight.min).map((side, axis) =>
    Math.max(0.1 * side, (PROPORTIONS[axis] * size - side) / 2),
  );
  const focus = {
    min: margins.map((margin, axis) => Math.max(whole.min[axis], tight.min[axis] - margin)),
    max: margins.map((margin, axis) => Math.min(whole.max[axis], tight.max[axis] + margin)),
  };
  const shares = minus(focus.max, focus.min).map((side, axis) => side / (whole.max[axis] - whole.min[axis]));
  return { focus: Math.min(...shares) < 0.75 ? focus : whole, whole };
}

/** From above and from the south, as a map is read. */
const OPENINGS: Direction[] = [30, 330, 60, 300].map((trend) => ({ trend, plunge: 30 }));

export function openingOf({ names, points, elements, crack_of_point }: Contents["cracks"]): Direction {
  const areas = names.map(() => [0, 0, 0]);
  for (let first = 0; first < elements.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => points[elements[first + corner]]);
    const area = areas[crack_of_point[elements[first]]];
    for (const [axis, part] of cross(minus(b, a), minus(c, a)).entries()) area[axis] += part;
  }
  // The root makes one crack that is seen edge-on cost more than several that are seen aslant.
  const seen = (direction: Direction): number =>
    sum(areas, (area) => Math.sqrt(Math.abs(dot(area, basisOf(direction)[2])) / Math.hypot(...area)));
  return OPENINGS.reduce((best, direction) => (seen(direction) > 1.001 * seen(best) ? direction : best));
}
