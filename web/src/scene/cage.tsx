// The box around the scene: its far walls with a grid, and coordinates along its outermost edges.

import { greatest, ticks } from "d3-array";
import type { JSX } from "preact";
import { between, minus, type Point } from "../case/curves";
import type { Box } from "../case/layout";
import { AXES_ACROSS, AXIS_NAMES } from "../plane/view";
import { coordinate } from "../ui/format";
import { edgesAlong, type OrbitView } from "./orbit";

/** In pixels. A number nearer to a corner would run into one of the next edge. */
const CORNER = 10;
const SHORTEST_RULER = 36;
const MOST_TICKS = 60;

interface CageProps {
  view: OrbitView;
  box: Box;
  unit: string;
}

const written = (value: number, box: Box, axis: number): string =>
  coordinate(value, (box.max[axis] - box.min[axis]) / 1e3);

/** The closest round numbers that have room. They run along their edge, and map coordinates have seven digits. */
function ticksAlong(view: OrbitView, box: Box, axis: number): number[] {
  const [from, to] = edgesAlong(box, axis)[0].map((end) => view.pixel(end));
  const length = Math.hypot(...minus(to, from));
  if (length < SHORTEST_RULER) return [];
  const perPixel = (box.max[axis] - box.min[axis]) / length;
  const [low, high] = [box.min[axis] + CORNER * perPixel, box.max[axis] - CORNER * perPixel];
  for (let count = Math.min(MOST_TICKS, Math.ceil(length / 60) + 1); count > 0; count--) {
    const places = ticks(low, high, count);
    const room = 14 + 7 * Math.max(...places.map((value) => written(value, box, axis).length));
    if (places.length < 2 || places[1] - places[0] >= room * perPixel) return places;
  }
  return [];
}

function Ruler({ view, box, unit, axis, places }: CageProps & { axis: number; places: number[] }): JSX.Element | null {
  if (!places.length) return null;
  const edges = edgesAlong(box, axis);
  const [right, down] = minus(view.pixel(edges[0][1]), view.pixel(edges[0][0]));
  const upright = Math.abs(right) < 1e-6 * Math.abs(down);
  const angle = upright ? -Math.PI / 2 : Math.atan(down / right);
  // The numbers stand under the lowest edge, or to the left of the leftmost.
  const side = upright ? -1 : 1;
  const outwards = ([start]: Point[]): number => {
    const [x, y] = view.pixel(start);
    return side * (y * Math.cos(angle) - x * Math.sin(angle));
  };
  const [from, to] = greatest(edges, outwards) ?? edges[0];
  const at = (point: Point): string => `translate(${view.pixel(point)}) rotate(${(angle * 180) / Math.PI})`;
  return (
    <g>
      <path d={view.path([[from, to]])} />
      {places.map((value) => (
        <g key={value} transform={at(from.with(axis, value))}>
          <path d={`M0 0v${5 * side}`} />
          <text y={upright ? -9 : 17}>{written(value, box, axis)}</text>
        </g>
      ))}
      <text transform={at(between(from, to, 0.5))} y={upright ? -24 : 32}>
        {`${AXIS_NAMES[axis]} [${unit}]`}
      </text>
    </g>
  );
}

export function Cage({ view, box, unit }: CageProps): JSX.Element {
  const places = [0, 1, 2].map((axis) => ticksAlong(view, box, axis));
  const walls = AXES_ACROSS.map(([a, b], axis) => {
    const level = view.basis[2][axis] > 0 ? box.min[axis] : box.max[axis];
    const [low, high] = [box.min.with(axis, level), box.max.with(axis, level)];
    const across = (along: number): Point[][] =>
      places[along].map((value) => [low.with(along, value), high.with(along, value)]);
    return { outline: [low, low.with(a, high[a]), high, low.with(b, high[b]), low], grid: [a, b].flatMap(across) };
  });
  return (
    <svg class="rulers cage" aria-hidden="true">
      {walls.map(({ outline }, axis) => (
        <path key={axis} class="wall" d={view.path([outline])} />
      ))}
      <path class="grid" d={view.path(walls.flatMap(({ grid }) => grid))} />
      {places.map((own, axis) => (
        <Ruler key={axis} view={view} box={box} unit={unit} axis={axis} places={own} />
      ))}
    </svg>
  );
}
