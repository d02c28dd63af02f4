// A plane's worth of a result as triangles: all of a 2D mesh, or a cut through a 3D one.

import { between, type Point } from "../case/curves";
import { AXES_ACROSS } from "../plane/view";
import type { Grid } from "./vtu";

export interface Cut {
  axis: number;
  level: number;
}

export interface Section {
  /** Three coordinates per vertex. */
  points: Float64Array;
  triangles: Int32Array;
  cellOf: (triangle: number) => number;
  /** Carries values at the mesh's points, `width` to a point, over to the section's vertices. */
  sample: (values: Float64Array, width: number) => Float64Array;
}

export function wholeSection({ points, cells }: Grid): Section {
  const turn = (a: number, b: number, c: number): number =>
    (points[3 * b] - points[3 * a]) * (points[3 * c + 1] - points[3 * a + 1]) -
    (points[3 * c] - points[3 * a]) * (points[3 * b + 1] - points[3 * a + 1]);
  const triangles = new Int32Array((cells.length / 4) * 6);
  for (let cell = 0; cell < cells.length / 4; cell++) {
    const [a, b, c, d] = [cells[4 * cell], cells[4 * cell + 1], cells[4 * cell + 2], cells[4 * cell + 3]];
    // A cell that a crack has dented is cut along the diagonal that stays inside it.
    triangles.set(turn(a, b, c) >= 0 && turn(a, c, d) >= 0 ? [a, b, c, a, c, d] : [b, c, d, b, d, a], 6 * cell);
  }
  return { points, triangles, cellOf: (triangle) => triangle >> 1, sample: (values) => values };
}

/** Six tetrahedra around a hexahedron's long diagonal. Neighbours agree on their shared faces. */
const TETRAHEDRA = [1, 2, 3, 7, 4, 5].map((corner, index, ring) => [0, 6, corner, ring[(index + 1) % 6]]);

/** The cut where a coordinate has a value. It is exact for cells whose nodes have moved to a crack, too. */
export function cutSection({ points, cells }: Grid, axis: number, level: number): Section {
  const height = (point: number): number => points[3 * point + axis] - level;
  const edges: [low: number, high: number, share: number][] = [];
  const vertex = (low: number, high: number): number =>
    edges.push([low, high, height(low) / (height(low) - height(high))]) - 1;
  const triangles: number[] = [];
  const owners: number[] = [];
  for (let first = 0; first < cells.length; first += 8) {
    let under = 0;
    for (let corner = 0; corner < 8; corner++) under += Number(height(cells[first + corner]) <= 0);
    if (under === 0 || under === 8) continue;
    for (const tetrahedron of TETRAHEDRA) {
      const corners = tetrahedron.map((corner) => cells[first + corner]);
      const above = corners.filter((point) => height(point) > 0);
      const cut = corners
        .filter((point) => height(point) <= 0)
        .flatMap((low) => above.map((high) => vertex(low, high)));
      if (cut.length >= 3) triangles.push(cut[0], cut[1], cut[2]);
      if (cut.length === 4) triangles.push(cut[1], cut[3], cut[2]);
    }
    while (3 * owners.length < triangles.length) owners.push(first / 8);
  }
  const sample = (values: Float64Array, width: number): Float64Array =>
    new Float64Array(edges.length * width).map((_, index) => {
      const [low, high, share] = edges[Math.floor(index / width)];
      return (1 - share) * values[low * width + (index % width)] + share * values[high * width + (index % width)];
    });
  return {
    points: sample(points, 3),
    triangles: Int32Array.from(triangles),
    cellOf: (triangle) => owners[triangle],
    sample,
  };
}

/** The same triangles, each with vertices of its own, which take one value per cell. */
export function cellByCell({ points, triangles, cellOf }: Section): Section {
  return {
    points: new Float64Array(3 * triangles.length).map((_, at) => points[3 * triangles[Math.floor(at / 3)] + (at % 3)]),
    triangles: triangles.map((_, vertex) => vertex),
    cellOf,
    sample: (values) => new Float64Array(triangles.length).map((_, vertex) => values[cellOf(Math.floor(vertex / 3))]),
  };
}

/** Where a triangle meets the same plane: a segment, or its outline if it lies in the plane. */
export function trace(triangle: Point[], axis: number, level: number): Point[] {
  const size = Math.max(...AXES_ACROSS[axis].map((other) => Math.abs(triangle[0][other] - triangle[1][other])));
  if (triangle.every((corner) => Math.abs(corner[axis] - level) <= 1e-6 * size)) return [...triangle, triangle[0]];
  return triangle.flatMap((from, corner) => {
    const to = triangle[(corner + 1) % 3];
    return from[axis] <= level === to[axis] <= level
      ? []
      : [between(from, to, (level - from[axis]) / (to[axis] - from[axis]))];
  });
}
