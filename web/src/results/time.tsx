// Curves against a run's time: smooth where they are known between the outputs, and against dates where it has them.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { route } from "../router";
import { useStore } from "../store";
import type { Clock } from "../ui/clock";
import { labelled, readableTime } from "../ui/format";
import { Chart, type Curve } from "./chart";

/** The output that the address names; at first the last. */
export function useOutput({ outputs }: Clock): number {
  const asked = Number(useStore(route).query.get("output") ?? Number.NaN);
  return asked in outputs ? asked : outputs.length - 1;
}

/** Its `values` are at the outputs. */
export interface Course extends Curve {
  between?: number[];
}

interface TimeChartProps {
  clock: Clock;
  /** Those of the curves' `between`. One comes twice where a load jumps. */
  times?: number[];
  curves: Course[];
  yLabel: string;
  level?: number;
  height?: number;
  /** Of the time since the start, even with dates. */
  logarithmic?: boolean;
}

export function TimeChart({ clock, times, curves, logarithmic, ...rest }: TimeChartProps): JSX.Element {
  const data = useMemo(() => {
    const { outputs, units } = clock;
    const dense = curves.every(({ between }) => between) ? times : undefined;
    const all = dense ?? outputs;
    const first = logarithmic ? all.findIndex((time) => time > 0) : 0;
    const shown = all.slice(first);
    const [unit, size] = readableTime(clock.end, units);
    const instant = logarithmic ? undefined : clock.instant;
    return {
      x: shown.map(instant ?? ((time) => time / size)),
      xLabel: instant ? "Date (UTC)" : labelled("Time", unit),
      dated: instant !== undefined,
      marks: outputs.map((time) => shown.lastIndexOf(time)).filter((index) => index >= 0),
      curves: curves.map((curve) => ({ ...curve, values: ((dense && curve.between) ?? curve.values).slice(first) })),
    };
  }, [clock, times, curves, logarithmic]);
  return <Chart {...data} {...rest} logarithmic={logarithmic} />;
}
