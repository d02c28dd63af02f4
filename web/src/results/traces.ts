// The true cracks and the regions' edges as lines: themselves in 2D, and in 3D where a cut meets them.

import type { Point } from "../case/curves";
import type { Drawn } from "../plane/marks";
import { meshAt, type Run } from "./run";
import { type Cut, trace } from "./section";

/** At an output, or else at the last. */
export function crackLines({ contents }: Run, cut?: Cut, output = Infinity): Drawn[] {
  const [{ cracks }, { dimension }] = [meshAt(contents, output), contents];
  const lines = cracks.names.map((): Point[][] => []);
  for (let first = 0; first < cracks.elements.length; first += dimension) {
    const corners = cracks.elements.slice(first, first + dimension).map((point) => cracks.points[point]);
    const own = lines[cracks.crack_of_point[cracks.elements[first]]];
    const line = cut ? trace(corners, cut.axis, cut.level) : corners;
    if (own.at(-1)?.at(-1) === line[0]) own.at(-1)?.push(...line.slice(1));
    else if (line.length) own.push(line);
  }
  return cracks.names.map((name, index) => ({
    name,
    lines: lines[index],
    list: "cracks",
    anchors: [],
    produces: false,
  }));
}

export function edgeLines({ contents: { regions, dimension, mesh } }: Run, cut?: Cut): Point[][] {
  const { points = [], elements = [] } = regions ?? {};
  const lines: Point[][] = [];
  // The slice shows the cells above its level, so an edge that lies in it is not seen.
  const ends = mesh.lines[cut?.axis ?? 0];
  const nudge = 1e-10 * (ends[ends.length - 1] - ends[0]);
  const above = (corner: number): boolean => !!cut && points[elements[corner]][cut.axis] > cut.level + nudge;
  for (let first = 0; first < elements.length; first += dimension) {
    if (cut && above(first) === above(first + 1) && above(first) === above(first + 2)) continue;
    const corners = elements.slice(first, first + dimension).map((point) => points[point]);
    const line = cut ? trace(corners, cut.axis, cut.level + nudge) : corners;
    if (line.length === 2) lines.push(line);
  }
  return lines;
}
