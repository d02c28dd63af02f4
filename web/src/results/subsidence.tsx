// How far the ground moves above a reservoir: in a sentence, on a map and in time.

import { max, maxIndex } from "d3-array";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Summary } from "../api/types";
import type { Judged } from "../faults/verdicts";
import { labelled, withError } from "../ui/format";
import { Card, Notice } from "../ui/notices";
import { errorOf } from "./errors";
import { Plot } from "./plot";
import { type Course, TimeChart } from "./time";

/** The larger of subsidence and uplift, and then the other unless it is lost in its error or beside the first. */
function movements(summary: Summary): Course[] {
  const peak = ({ values }: Course): number => max(values) ?? 0;
  const [larger, smaller] = (["subsidence", "uplift"] as const)
    .map((name) => ({
      name,
      values: summary.reservoir?.[`max_${name}`] ?? [],
      error: errorOf(summary, "reservoir", `max_${name}`),
    }))
    .sort((a, b) => peak(b) - peak(a));
  return peak(smaller) > (smaller.error ?? 0.01 * peak(larger)) ? [larger, smaller] : [larger];
}

export function SubsidenceHeadline({ run: { clock }, summary }: Judged): JSX.Element {
  const [first, second] = movements(summary).map(({ name, values, error }) => {
    const output = maxIndex(values);
    const size = `${withError(values[output], error, 3)} ${summary.units.length}`;
    return `The largest ${name} is ${size}, ${clock.when(summary.times[output])}`;
  });
  return (
    <Notice tone="plain" title={first}>
      {second && `${second}.`}
    </Notice>
  );
}

export function Subsidence({ run: { id, clock }, summary, output }: Judged & { output: number }): JSX.Element {
  const curves = useMemo(() => movements(summary), [summary]);
  return (
    <div class="columns subsidence">
      <Card title="Subsidence">
        <Plot owner={`v1/jobs/${id}`} name="subsidence" query={`time=${clock.outputs[output]}`} />
      </Card>
      {clock.outputs.length > 1 && (
        <Card title="The ground over time">
          <TimeChart
            clock={clock}
            curves={curves}
            height={400}
            yLabel={labelled("Largest movement", summary.units.length)}
          />
        </Card>
      )}
    </div>
  );
}
