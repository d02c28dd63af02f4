// How regions, cracks, wells and probes look, wherever they are drawn.

import type { JSX } from "preact";
import { between, minus, type Point } from "../case/curves";
import type { Item } from "../case/layout";
import type { View } from "./view";

export type Drawn = Omit<Item, "node" | "id">;

/** Turned the same way on the screen, so that faces which hide each other do not cancel out. */
function upright(face: Point[], view: View): Point[] {
  const pixels = face.map((corner) => view.pixel(corner));
  const area = pixels.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = pixels[(i + 1) % pixels.length];
    return sum + x * nextY - y * nextX;
  }, 0);
  return area < 0 ? face.toReversed() : face;
}

export function Mark({ item, view }: { item: Drawn; view: View }): JSX.Element {
  const { list, lines, faces, box, spot, radius = 0, produces } = item;
  const line = lines && view.path(lines);
  const reach = radius * view.camera.scale;
  return (
    <g class={`mark ${list} ${produces ? "produces" : ""}`}>
      {box && <rect class="face edged" {...view.rectangle(box)} />}
      {faces && <path class="face" d={view.path(faces.map((face) => upright(face, view)))} />}
      {line && reach > 0 && <path class="reach" d={line} stroke-width={2 * reach} />}
      {line && <path class="target" d={line} />}
      {line && <path class="halo" d={line} />}
      {line && <path class="line" d={line} />}
      {spot && (
        <g transform={`translate(${view.pixel(spot)})`}>
          {reach > 0 && <circle class="face edged" r={reach} />}
          {list === "probes" ? (
            <circle class="spot" r="3.5" />
          ) : (
            <path class="spot" d={produces ? "M0-9 8 6H-8Z" : "M0 9 8-6H-8Z"} />
          )}
        </g>
      )}
    </g>
  );
}

/** A crack's name runs along it, a little past the middle of its part in view. */
function alongLines(lines: Point[][], view: View): string | undefined {
  const pieces = lines.flatMap((line) => line.slice(1).map((end, i) => [view.pixel(line[i]), view.pixel(end)]));
  // A long straight piece is judged at several places.
  const shares = pieces.length > 8 ? [0.5] : [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
  const places = pieces
    .flatMap(([from, to]) => shares.map((share) => [...between(from, to, share), ...minus(to, from)]))
    .filter(([, , right, down]) => Math.hypot(right, down) > 1e-3)
    .filter(([x, y]) => x > 20 && x < view.width - 20 && y > 20 && y < view.height - 20);
  if (!places.length) return undefined;
  const [x, y, right, down] = places[Math.floor(places.length * 0.62)];
  const degrees = right === 0 ? -90 : (Math.atan(down / right) * 180) / Math.PI;
  return `translate(${x} ${y}) rotate(${degrees}) translate(0 -8)`;
}

export const shortened = (name: string): string => (name.length > 28 ? `${name.slice(0, 27)}…` : name);

export function Name({ item, view }: { item: Drawn; view: View }): JSX.Element | null {
  const text = shortened(item.name);
  if (item.lines) {
    const transform = alongLines(item.lines, view);
    return transform ? (
      <text class="name" transform={transform} text-anchor="middle">
        {text}
      </text>
    ) : null;
  }
  const place = item.spot ?? (item.box && between(item.box.min, item.box.max, 0.5));
  if (!place) return null;
  const [x, y] = view.pixel(place);
  return (
    <text class="name" x={x} y={item.list === "probes" ? y - 9 : y + 22} text-anchor="middle">
      {text}
    </text>
  );
}

/** The items whose names show unasked: more would hide the picture. */
export function worthNaming<T extends Drawn>(items: T[]): T[] {
  const [cracks, wells] = ["cracks", "wells"].map((wanted) => items.filter(({ list }) => list === wanted));
  return [[...cracks, ...wells], wells].find(({ length }) => length <= 12) ?? [];
}

export function Marks({ items, view }: { items: Drawn[]; view: View }): JSX.Element {
  return (
    <g>
      {items.map((item, index) => (
        <Mark key={index} item={item} view={view} />
      ))}
      {worthNaming(items).map((item, index) => (
        <Name key={index} item={item} view={view} />
      ))}
    </g>
  );
}
