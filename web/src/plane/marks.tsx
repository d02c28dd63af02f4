// How regions, cracks, wells and probes look, wherever they are drawn.

import type { JSX } from "preact";
import { between, type Point } from "../case/curves";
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

export function Name({ item, view }: { item: Drawn; view: View }): JSX.Element | null {
  const line = item.lines?.[0];
  const corner = item.box && view.lift([item.box.min[view.axes[0]], item.box.max[view.axes[1]]], item.box.min);
  const index = line ? 0.8 * (line.length - 1) : 0;
  const place = item.spot ?? corner ?? (line && between(line[Math.floor(index)], line[Math.ceil(index)], index % 1));
  if (!place) return null;
  const [x, y] = view.pixel(place);
  const flipped = x > view.width - 90;
  return (
    <text
      class="name"
      x={x + (flipped ? -11 : 11)}
      y={y + (item.list === "wells" ? -8 : 16)}
      text-anchor={flipped ? "end" : "start"}
    >
      {item.name.length > 28 ? `${item.name.slice(0, 27)}…` : item.name}
    </text>
  );
}

/** The items whose names show unasked: more would hide the picture. */
export function worthNaming<T extends Drawn>(items: T[]): T[] {
  const named = items.filter(({ list }) => list === "cracks" || list === "wells");
  return named.length <= 12 ? named : [];
}
