// The marks of wells and probes in the scene, and the names.

import { greatest, groups, max, mean, range, sort } from "d3-array";
import type { JSX } from "preact";
import type { Contents } from "../api/types";
import type { Box } from "../case/layout";
import { type Label, Names } from "../plane/labels";
import { Mark } from "../plane/marks";
import type { Spotted } from "../results/sites";
import { holds } from "./framing";
import type { OrbitView } from "./orbit";

/** Each at the middle of the top of what a box holds of its crack. The chosen one is first, then those of high values. */
export function crackLabels(cracks: Contents["cracks"], within: Box, chosen: number, values?: Float64Array): Label[] {
  const { names, points, crack_of_point } = cracks;
  const inside = range(points.length).filter((point) => holds(within, points[point]));
  const owned = groups(inside, (point) => crack_of_point[point]);
  const peak = (own: number[]): number => max(own, (point) => values?.[point]) ?? -Number.MAX_VALUE;
  return sort(owned, ([crack, own]) => (crack === chosen ? -Infinity : -peak(own))).map(([crack, own]) => {
    const places = own.map((point) => points[point]);
    const [x, y] = [0, 1].map((axis) => mean(places, (place) => place[axis]) ?? 0);
    const spot = greatest(places, (place) => place[2] - 0.1 * Math.hypot(place[0] - x, place[1] - y)) ?? places[0];
    return { name: names[crack], spot, list: "cracks" };
  });
}

interface LabelsProps {
  view: OrbitView;
  box: Box;
  wells: Spotted[];
  probes: Spotted[];
  cracks: Label[];
  named: boolean;
}

export function Labels({ view, box, wells, probes, cracks, named }: LabelsProps): JSX.Element {
  // A line up to the top of the box shows where a well is on the map, and lifts its name clear of the cracks.
  const heads = wells.map((well) => ({ ...well, spot: well.spot.with(2, box.max[2]) }));
  const inside = probes.filter(({ spot }) => holds(box, spot));
  return (
    <g>
      <path class="leader" d={view.path(wells.map(({ spot }, index) => [spot, heads[index].spot]))} />
      {[...inside, ...wells].map((item, index) => (
        <Mark key={index} item={item} view={view} />
      ))}
      {named && <Names labels={[...heads, ...cracks, ...inside]} view={view} />}
    </g>
  );
}
