// Interpolates values over triangles, pixel by pixel. The picture and the value under the pointer both come from here.

import type { Pixel, View } from "../plane/view";
import type { Section } from "./section";

/**
 * The values on a window of samples, `density` to a pixel, whose top left corner is at `origin`.
 * NaN where there is no rock.
 */
export function rasterize(
  { points, triangles }: Section,
  values: Float64Array,
  view: View,
  { origin, columns, rows, density }: { origin: Pixel; columns: number; rows: number; density: number },
): Float64Array {
  // In these coordinates the samples stand at whole numbers.
  const xs = values.map((_, point) => (view.x(points[3 * point + view.axes[0]]) - origin[0]) * density - 0.5);
  const ys = values.map((_, point) => (view.y(points[3 * point + view.axes[1]]) - origin[1]) * density - 0.5);
  const samples = new Float64Array(columns * rows).fill(Number.NaN);
  const slack = 1e-9;
  for (let first = 0; first < triangles.length; first += 3) {
    const a = triangles[first];
    const b = triangles[first + 1];
    const c = triangles[first + 2];
    const left = Math.max(0, Math.ceil(Math.min(xs[a], xs[b], xs[c]) - slack));
    const right = Math.min(columns - 1, Math.floor(Math.max(xs[a], xs[b], xs[c]) + slack));
    const top = Math.max(0, Math.ceil(Math.min(ys[a], ys[b], ys[c]) - slack));
    const bottom = Math.min(rows - 1, Math.floor(Math.max(ys[a], ys[b], ys[c]) + slack));
    const area = (xs[b] - xs[a]) * (ys[c] - ys[a]) - (xs[c] - xs[a]) * (ys[b] - ys[a]);
    if (left > right || area === 0) continue;
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - xs[a]) * (ys[c] - ys[a]) - (xs[c] - xs[a]) * (y - ys[a])) / area;
        const v = ((xs[b] - xs[a]) * (y - ys[a]) - (x - xs[a]) * (ys[b] - ys[a])) / area;
        if (u < -slack || v < -slack || u + v > 1 + slack) continue;
        samples[y * columns + x] = values[a] + u * (values[b] - values[a]) + v * (values[c] - values[a]);
      }
    }
  }
  return samples;
}

export function valueAt(section: Section, values: Float64Array, view: View, [x, y]: Pixel): number {
  return rasterize(section, values, view, { origin: [x - 0.5, y - 0.5], columns: 1, rows: 1, density: 1 })[0];
}

/** The values at the corners of the triangles that reach into the view; all of them if none does. */
export function valuesInView({ points, triangles }: Section, values: Float64Array, view: View): Float64Array {
  // One bit for each edge of the view that a point lies beyond. Corners that share one put their triangle outside.
  const beyond = new Uint8Array(values.length).map((_, point) => {
    const [x, y] = [view.x(points[3 * point + view.axes[0]]), view.y(points[3 * point + view.axes[1]])];
    return Number(x < 0) | (Number(x > view.width) << 1) | (Number(y < 0) << 2) | (Number(y > view.height) << 3);
  });
  if (!beyond.some(Boolean)) return values;
  const seen = new Uint8Array(values.length);
  for (let first = 0; first < triangles.length; first += 3) {
    if (beyond[triangles[first]] & beyond[triangles[first + 1]] & beyond[triangles[first + 2]]) continue;
    for (let corner = first; corner < first + 3; corner++) seen[triangles[corner]] = 1;
  }
  return seen.includes(1) ? values.filter((_, point) => seen[point]) : values;
}
