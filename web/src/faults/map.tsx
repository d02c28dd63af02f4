// The faults from above, each in one colour, with the wells.

import { mean } from "d3-array";
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Point } from "../case/curves";
import { Names } from "../plane/labels";
import { Mark } from "../plane/marks";
import { Plane } from "../plane/plane";
import { AXES_ACROSS } from "../plane/view";
import type { Run } from "../results/run";
import { inPlane, wellsOf } from "../results/sites";
import { crackLines } from "../results/traces";
import { boundsOf, padded, sizeOf } from "../scene/framing";
import { rimsOf } from "../scene/shapes";
import { Card } from "../ui/notices";
import type { Fault } from "./choice";
import { STEERING_HELP, Strokes } from "./strokes";

/** By name: each crack itself in 2D, and in 3D its rim. */
function outlinesOf(run: Run): Map<string, Point[][]> {
  const { cracks, dimension } = run.contents;
  const outlines = dimension === 3 ? rimsOf(cracks) : crackLines(run).map(({ lines = [] }) => lines);
  return new Map(cracks.names.map((name, index) => [name, outlines[index]]));
}

const middleOf = (lines: Point[][]): Point => [0, 1].map((axis) => mean(lines.flat(), (point) => point[axis]) ?? 0);

/** Of more faults only the first in rank are named, or the names would hide them. */
const MOST_NAMES = 40;

interface MapProps {
  run: Run;
  faults: (Fault & { dot?: Point })[];
  chosen?: string;
  /** The key to the colours. */
  children: ComponentChildren;
}

export function FaultMap({ run, faults, chosen, children }: MapProps): JSX.Element {
  const [outlines, wells] = useMemo(() => [outlinesOf(run), wellsOf(run)] as const, [run]);
  const { strokes, others, labels, focus } = useMemo(() => {
    const strokes = faults.flatMap((fault) => {
      const lines = outlines.get(fault.name);
      return lines?.length ? { ...fault, lines } : [];
    });
    const judged = new Set(faults.map(({ name }) => name));
    const tight = boundsOf([...strokes.flatMap(({ lines }) => lines.flat()), ...wells.map(({ spot }) => spot)]);
    return {
      strokes,
      others: [...outlines].flatMap(([name, lines]) => (judged.has(name) ? [] : lines)),
      labels: strokes.map(({ name, lines }) => ({ name, spot: middleOf(lines), list: "cracks" })),
      focus: strokes.length ? padded(tight, 0.04 * sizeOf(tight)) : run.domain,
    };
  }, [run, faults]);
  const named = [
    ...labels.filter(({ name }) => name === chosen),
    ...wells,
    ...labels.slice(0, labels.length > MOST_NAMES ? 5 : undefined),
  ];
  return (
    <Card title="Map">
      <Plane
        label="Map of the faults"
        unit={run.contents.units.length}
        axes={AXES_ACROSS[2]}
        domain={run.domain}
        focus={focus}
      >
        {(view) => (
          <svg class="drawing" aria-label={STEERING_HELP} tabindex={0}>
            <rect class="domain" {...view.rectangle(run.domain)} />
            <path class="unjudged" d={view.path(others)} />
            <Strokes strokes={strokes} chosen={chosen} view={view} />
            {wells.map((well) => (
              <Mark key={well.name} item={inPlane(well)} view={view} />
            ))}
            <Names labels={named} view={view} />
          </svg>
        )}
      </Plane>
      {children}
    </Card>
  );
}
