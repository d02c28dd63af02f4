// Where east, north and up are.

import type { JSX } from "preact";
import type { Point } from "../case/curves";
import type { OrbitView } from "./orbit";

const RADIUS = 22;

export function Compass({ view: { basis, orbit, height } }: { view: OrbitView }): JSX.Element {
  const [right, up] = basis;
  const trend = Math.round(orbit.trend) % 360;
  const plunge = `${Math.abs(Math.round(orbit.plunge))}° ${orbit.plunge < 0 ? "up" : "down"}`;
  const arms = ["E", "N", "Up"].map((name, axis): [string, Point] => [name, [right[axis], -up[axis]]]);
  return (
    <g class="compass" transform={`translate(42 ${height - 40})`}>
      <title>{`Looking towards ${trend}°, ${plunge}`}</title>
      <ellipse rx={RADIUS} ry={RADIUS * Math.abs(basis[2][2])} />
      {arms.map(([name, [x, y]]) => {
        const length = Math.hypot(x, y);
        // An arm that points at the viewer has no direction on the screen.
        if (length < 0.15) return null;
        const [tip, beyond] = [RADIUS * length, RADIUS + 9 / length];
        return (
          <g key={name} class={name === "N" ? "north" : undefined}>
            <path transform={`rotate(${(Math.atan2(y, x) * 180) / Math.PI})`} d={`M0 0H${tip}l-5-2v4l5-2`} />
            <text class="name" x={x * beyond} y={y * beyond + 4}>
              {name}
            </text>
          </g>
        );
      })}
    </g>
  );
}
