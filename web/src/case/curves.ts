// Curved shapes as polylines.

export type Point = number[];

export const minus = (a: Point, b: Point): Point => a.map((value, axis) => value - b[axis]);
export const between = (a: Point, b: Point, share: number): Point => a.map((v, axis) => v + share * (b[axis] - v));

const steps = (count: number): number[] => Array.from({ length: count + 1 }, (_, index) => index / count);

export function arc(center: Point, radius: number, startDegrees: number, endDegrees: number): Point[] {
  return steps(96).map((share) => {
    const angle = ((startDegrees + share * (endDegrees - startDegrees)) * Math.PI) / 180;
    return [center[0] + radius * Math.cos(angle), center[1] + radius * Math.sin(angle)];
  });
}

export function cross(a: Point, b: Point): Point {
  return [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
}

function unitCross(a: Point, b: Point): Point {
  const product = cross(a, b);
  return product.map((value) => value / Math.hypot(...product));
}

export function discRim(center: Point, normal: Point, radius: number): Point[] {
  const first = unitCross(normal, Math.abs(normal[0]) < Math.abs(normal[1]) ? [1, 0, 0] : [0, 1, 0]);
  const second = unitCross(normal, first);
  return arc([0, 0], radius, 0, 360).map(([a, b]) => center.map((value, i) => value + a * first[i] + b * second[i]));
}

/** The corners of one that dips to the right of its strike, the lower two first. The angles are in degrees. */
export function rectangle(center: Point, strike: number, dip: number, length: number, width: number): Point[] {
  const [[east, north], [rise, run]] = [strike, dip].map((degrees) =>
    [Math.sin, Math.cos].map((part) => part((degrees * Math.PI) / 180)),
  );
  const [along, up] = [
    [east, north, 0],
    [-north * run, east * run, rise],
  ];
  const corner = (a: number, b: number): Point =>
    center.map((at, i) => at + (a * length * along[i] + b * width * up[i]) / 2);
  return [corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)];
}

/** The natural cubic spline through the points, by chord length. */
export function spline(points: Point[]): Point[] {
  const chords = points.slice(1).map((point, i) => Math.hypot(...minus(point, points[i])));
  if (points.length < 3 || chords.includes(0)) return points;
  const slopes = chords.map((chord, i) => minus(points[i + 1], points[i]).map((value) => value / chord));
  // The second derivatives, 0 at both ends, by Thomas's algorithm.
  const bends = points.map((point) => point.map(() => 0));
  const upper = [0];
  for (let i = 1; i < chords.length; i++) {
    const pivot = 2 * (chords[i - 1] + chords[i]) - chords[i - 1] * upper[i - 1];
    upper[i] = chords[i] / pivot;
    bends[i] = minus(slopes[i], slopes[i - 1]).map((turn, a) => (6 * turn - chords[i - 1] * bends[i - 1][a]) / pivot);
  }
  for (let i = chords.length - 1; i > 0; i--) bends[i] = bends[i].map((value, a) => value - upper[i] * bends[i + 1][a]);

  const shares = steps(Math.ceil(200 / chords.length)).slice(1);
  const piece = (chord: number, i: number): Point[] =>
    shares.map((t) =>
      between(points[i], points[i + 1], t).map(
        (line, a) => line - ((chord * chord) / 6) * t * (1 - t) * ((2 - t) * bends[i][a] + (1 + t) * bends[i + 1][a]),
      ),
    );
  return [points[0], ...chords.flatMap(piece)];
}

/** The edges that only one triangle has. */
export function rim(vertices: Point[], triangles: number[][]): Point[][] {
  const edges = new Map<string, Point[]>();
  for (const triangle of triangles) {
    triangle.forEach((a, corner) => {
      const b = triangle[(corner + 1) % 3];
      const key = a < b ? `${a} ${b}` : `${b} ${a}`;
      if (!edges.delete(key)) edges.set(key, [vertices[a], vertices[b]]);
    });
  }
  return [...edges.values()];
}
