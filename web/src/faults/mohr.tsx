// Mohr's diagram: each fault's path of stress, and for the chosen one the state in situ and the line of failure.

import { maxIndex } from "d3-array";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { FaultHistory } from "../api/types";
import { arc, minus, type Point } from "../case/curves";
import { Names } from "../plane/labels";
import { Plane } from "../plane/plane";
import { AXES_ACROSS } from "../plane/view";
import { boundsOf, sizeOf } from "../scene/framing";
import { number, quantity } from "../ui/format";
import { Card } from "../ui/notices";
import { type Fault, leading } from "./choice";
import { STEERING_HELP, type Stroke, Strokes } from "./strokes";

/** Compression is positive here, as the diagram is always drawn. */
function strokeOf(fault: Fault, history: FaultHistory): Stroke & { dot: Point } {
  const path = history.shear_stress.map((shear, time) => [-history.effective_normal_stress[time], shear]);
  // Hundreds of paths are drawn at each step of a pan, so each keeps only the points that shape it.
  const least = sizeOf(boundsOf(path)) / 50;
  const dot = path[maxIndex(history.max_coulomb_stress)];
  const kept = [path[0]];
  for (const point of path) {
    if (point === dot || Math.hypot(...minus(point, kept[kept.length - 1])) > least) kept.push(point);
  }
  return { ...fault, lines: [[...kept, path[path.length - 1]]], dot };
}

function circlesOf({ principal_stresses: stresses }: FaultHistory): Point[][] {
  return stresses.flatMap((one, index) =>
    stresses.slice(0, index).map((other) => arc([-(one + other) / 2, 0], Math.abs(one - other) / 2, 0, 180)),
  );
}

interface MohrProps {
  /** Each has a history. */
  faults: Fault[];
  histories: Record<string, FaultHistory>;
  unit: string;
  chosen?: string;
}

export function Mohr({ faults, histories, unit, chosen }: MohrProps): JSX.Element {
  const strokes = useMemo(() => faults.map((fault) => strokeOf(fault, histories[fault.name])), [faults]);
  const own = strokes.find(({ name }) => name === chosen) ?? strokes[0];
  const { coefficient, cohesion } = histories[own.name];
  const circles = circlesOf(histories[own.name]);
  const strength = (compression: number): Point => [compression, cohesion + coefficient * compression];
  const box = useMemo(() => {
    const drawn = strokes.flatMap(({ name, lines }) => [...lines, ...circlesOf(histories[name])].flat());
    const { min, max } = boundsOf([[0, cohesion], [0, 0], ...drawn]);
    const width = max[0] - min[0] || 1;
    return { min, max: [min[0] + width, Math.max(1.15 * max[1], 0.3 * width)] };
  }, [strokes]);
  const named = new Set(leading(strokes.map(({ name }) => name)));
  const labels = [own, ...strokes.filter(({ name }) => named.has(name))];
  return (
    <Card title="Mohr diagram">
      <Plane
        label="Mohr diagram"
        unit={unit}
        titles={["Effective compression", "Shear stress"]}
        axes={AXES_ACROSS[2]}
        domain={box}
        focus={box}
      >
        {(view) => {
          const [[left, top], [right]] = [view.place([0, 0]), view.place([view.width, 0])];
          const line = [strength(Math.max(left, -cohesion / coefficient || 0)), strength(right)];
          const beyond = [[left, 0], [line[0][0], 0], ...line, [right, Math.max(top, line[1][1])], [left, top]];
          return (
            <svg class="drawing mohr" aria-label={STEERING_HELP} tabindex={0}>
              <path class="beyond" d={view.path([beyond])} />
              <path class="circles" d={`${view.path(circles)}M0 ${view.y(0)}h${view.width}`} />
              <path class="strength" d={view.path([line])} />
              <Strokes strokes={strokes} chosen={own.name} view={view} />
              <Names labels={labels.map(({ name, dot }) => ({ name, spot: dot, list: "cracks" }))} view={view} />
            </svg>
          );
        }}
      </Plane>
      <p class="hint">
        Each path follows the point of a fault that is nearest to failure, and a dot marks its peak. The circles are the
        state in situ at “{own.name}”, which fails on the red line: friction {number(coefficient, 3)}
        {cohesion > 0 && `, cohesion ${quantity(cohesion, unit, 3)}`}.
      </p>
    </Card>
  );
}
