// The wells and probes of a result. They come from `layout.json`, which also has those that a table gave.

import type { Site } from "../api/types";
import { between, type Point } from "../case/curves";
import type { Drawn } from "../plane/marks";
import { edgesAlong } from "../scene/orbit";
import type { Run } from "./run";

/** A well's `spot` is its highest point, or the middle of its box's top. */
export type Spotted = Drawn & { spot: Point };

export interface Well extends Spotted {
  path: Point[][];
}

export function wellsOf({ contents, summary, layout }: Run): Well[] {
  return contents.wells.map(({ name, points, radius }) => {
    const injected = summary?.wells[name]?.volume.at(-1);
    const written = layout?.items.find((item) => item.list === "wells" && item.name === name);
    const produces = written?.produces || (injected ?? 0) < 0;
    const well = { list: "wells" as const, name, anchors: [], produces };
    const [min, max] = points;
    return radius === null
      ? {
          ...well,
          spot: between(min, max, 0.5).with(2, max[2]),
          path: [0, 1, 2].flatMap((axis) => edgesAlong({ min, max }, axis)),
        }
      : { ...well, spot: points.reduce((top, point) => (point[2] > top[2] ? point : top)), path: [points] };
  });
}

/** As a map draws it: with its path, unless that is a point. */
export function inPlane(well: Well): Drawn {
  return well.path[0].length > 1 ? { ...well, lines: well.path } : well;
}

export function probeOf({ name, points: [spot] }: Site): Spotted {
  return { list: "probes", name, anchors: [], produces: false, spot };
}
