// Faults as coloured lines that a click chooses, on the map and in Mohr's diagram.

import type { JSX } from "preact";
import type { Point } from "../case/curves";
import { drag } from "../plane/gestures";
import type { View } from "../plane/view";
import { choose, type Fault } from "./choice";

export interface Stroke extends Fault {
  lines: Point[][];
  dot?: Point;
}

export function Strokes({ strokes, chosen, view }: { strokes: Stroke[]; chosen?: string; view: View }): JSX.Element {
  // The chosen one lies on top, and then those that come first in rank.
  const layered = strokes.toReversed().sort((a, b) => Number(a.name === chosen) - Number(b.name === chosen));
  return (
    <g class={strokes.length > 100 ? "crowd" : undefined}>
      {layered.map(({ name, colour, note, lines, dot }) => {
        const path = view.path(lines);
        const [cx, cy] = dot ? view.pixel(dot) : [];
        return (
          <g
            key={name}
            class={name === chosen ? "fault chosen" : "fault"}
            style={{ color: colour }}
            onPointerDown={(event) => event.button === 0 && drag(event, { end: (by) => by || choose(name) })}
          >
            <title>{`${name}: ${note}`}</title>
            <path class="target" d={path} />
            <path class="casing" d={path} />
            <path class="core" d={path} />
            {dot && <circle cx={cx} cy={cy} />}
          </g>
        );
      })}
    </g>
  );
}

export const STEERING_HELP = "The arrow keys pan, plus and minus zoom. The table of faults chooses one.";
