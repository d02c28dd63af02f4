// The regions whose shapes only the server can work out: layers, and those that a crack cuts off.

import type { Node } from "jsonc-parser";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { RegionOutline } from "../api/types";
import { between, minus, type Point } from "../case/curves";
import { items, member } from "../case/document";
import { Mark } from "../plane/marks";
import type { Pixel, View } from "../plane/view";

/** More names would hide the picture. */
const MOST_NAMES = 12;

/** The centroid of the segments on the screen, which for a layer lies between its horizons. */
function centroid(segments: Point[][], view: View): Pixel | undefined {
  let [x, y, total] = [0, 0, 0];
  for (const [from, to] of segments.map((ends) => ends.map((end) => view.pixel(end)))) {
    const [length, middle] = [Math.hypot(...minus(to, from)), between(from, to, 0.5)];
    [x, y, total] = [x + length * middle[0], y + length * middle[1], total + length];
  }
  return total > 0 ? [x / total, y / total] : undefined;
}

interface RegionsProps {
  body?: Node;
  outlines?: RegionOutline[];
  view: View;
}

export function OutlinedRegions({ body, outlines = [], view }: RegionsProps): JSX.Element {
  const wanted = items(member(body, "regions")).map((node) => Boolean(member(node, "layer") ?? member(node, "beside")));
  return useMemo(() => {
    const shown = outlines.filter((_, index) => wanted[index]);
    return (
      <g class="outlined">
        {shown.map(({ name, segments, triangles }, index) => {
          const place = shown.length <= MOST_NAMES ? centroid(segments, view) : undefined;
          return (
            <g key={index}>
              <Mark
                item={{ name, list: "regions", lines: segments, faces: triangles, anchors: [], produces: false }}
                view={view}
              />
              {place && (
                <text class="name" x={place[0]} y={place[1] + 4} text-anchor="middle">
                  {name}
                </text>
              )}
            </g>
          );
        })}
      </g>
    );
  }, [outlines, String(wanted), view]);
}
