// Where the slice of a 3D result lies, and the control that moves it.

import { mean } from "d3-array";
import type { JSX } from "preact";
import { AXIS_NAMES } from "../plane/view";
import { setQuery } from "../router";
import { Segments } from "../ui/controls";
import { coordinate } from "../ui/format";
import type { Run } from "./run";
import type { Cut } from "./section";

/** A tree has few roots, so the slice takes this many steps through each. */
const STEPS_PER_ROOT = 16;

function slicePlaces({ lines, levels }: Run["contents"]["mesh"], axis: number): number[] {
  const steps = levels ? STEPS_PER_ROOT : 1;
  const within = (low: number, high: number): number[] =>
    Array.from({ length: steps }, (_, step) => high - ((high - low) * (steps - 1 - step)) / steps);
  return lines[axis].flatMap((line, index) => (index ? within(lines[axis][index - 1], line) : line));
}

/** The slice that the address names; at first, the one through the middle of a well, of the cracks, or of the domain. */
export function cutOf({ contents, solvesFlow }: Run, query: URLSearchParams): (Cut & { line: number }) | undefined {
  if (contents.dimension === 2) return undefined;
  // A level slice misses a thin reservoir, or covers its faults.
  const axis = (AXIS_NAMES.indexOf(query.get("slice") ?? (solvesFlow ? "z" : "y")) + 3) % 3;
  const lines = slicePlaces(contents.mesh, axis);
  const site = mean(contents.wells.at(0)?.points ?? contents.cracks.points, (point) => point[axis]);
  const wanted = Number(query.get("at") ?? site ?? lines[lines.length >> 1]);
  const line = lines.reduce(
    (best, value, index) => (Math.abs(value - wanted) < Math.abs(lines[best] - wanted) ? index : best),
    0,
  );
  // The cut takes the cells above its level, and at the top there are none.
  const level = line === lines.length - 1 ? lines[line] - 1e-6 * (lines[line] - lines[line - 1]) : lines[line];
  return { axis, line, level };
}

export function SliceControl({ run, cut }: { run: Run; cut: Cut & { line: number } }): JSX.Element {
  const lines = slicePlaces(run.contents.mesh, cut.axis);
  const name = AXIS_NAMES[cut.axis];
  const place = `${name} = ${coordinate(lines[cut.line], (lines[lines.length - 1] - lines[0]) / 1e4)} ${run.contents.units.length}`;
  return (
    <div class="card slider">
      <span>Slice</span>
      <Segments
        label="Slice across"
        value={name}
        options={AXIS_NAMES.map((axis) => [axis, axis])}
        onChange={(slice) => setQuery({ slice, at: "" })}
      />
      <input
        type="range"
        aria-label="Place of the slice"
        aria-valuetext={place}
        max={lines.length - 1}
        value={cut.line}
        onInput={(event) => setQuery({ at: String(lines[event.currentTarget.valueAsNumber]) })}
      />
      <output>{place}</output>
    </div>
  );
}
