// What an uncertainty study opens on: how likely each fault is to fail, and by when.

import { range, sort } from "d3-array";
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Study } from "../api/types";
import { CHART_HEIGHT, leading } from "../faults/choice";
import { FaultMap } from "../faults/map";
import { Ranking } from "../faults/ranking";
import { ColourBar, colourOf, type Scale } from "../results/colours";
import type { Run } from "../results/run";
import { TimeChart, useOutput } from "../results/time";
import { setQuery } from "../router";
import { Select } from "../ui/controls";
import { count, labelled, number } from "../ui/format";
import { Card, Notice } from "../ui/notices";
import { PEAK } from "./columns";
import { failedBy, rankedFaults } from "./draws";

/** In percent. It is logarithmic, since one chance in ten is a risk that an even scale would paint as none. */
const SCALE: Scale = { low: 1, high: 100, least: 0, most: 100, diverging: false, logarithmic: true, ramp: "risk" };
/** The curves are drawn at the ends of so many even parts of the run, and at the outputs. */
const PARTS = 200;

interface Drawn {
  study: Study;
  /** One of its jobs, for the places and the times. */
  run: Run;
  chosen?: string;
}

function OverTime({
  study: { table, failure_probability: shares = {} },
  run: { clock },
  names,
  chosen,
}: Drawn & { names: string[] }): JSX.Element {
  const [times, curves] = useMemo(() => {
    const times = sort([...range(PARTS).map((part) => (clock.end * part) / PARTS), ...clock.outputs]);
    const curves = leading(names, chosen).map((name) => ({
      name,
      values: shares[name].map((share) => 100 * share),
      between: failedBy(table, name, times),
      bold: name === chosen,
    }));
    return [times, curves] as const;
  }, [table, names, chosen]);
  return (
    <Card title="Probability over time">
      <TimeChart
        clock={clock}
        times={times}
        curves={curves}
        yLabel="Probability of failure [%]"
        level={0}
        height={CHART_HEIGHT}
      />
      <p class="hint">
        The share of the draws in which a fault has failed by then.
        {curves.length < names.length && " These are the first in rank, and the chosen one."}
      </p>
    </Card>
  );
}

/** `children` take the last place on the board. */
export function Probabilities({ study, run, chosen, children }: Drawn & { children: ComponentChildren }): JSX.Element {
  const { failure_probability: shares = {}, failure_probability_error: errors = {}, quantiles = {}, table } = study;
  const { clock } = run;
  const output = useOutput(clock);
  const names = useMemo(() => rankedFaults(study), [study]);
  const faults = useMemo(
    () =>
      sort(names, (name) => -shares[name][output]).map((name) => {
        const [percent, error] = [shares, errors].map((all) => 100 * all[name][output]);
        const decimals = table.length > 20_000 ? 2 : 1;
        const note = `${percent.toFixed(decimals)} ± ${error.toFixed(decimals)}%`;
        const { p10, p50, p90 } = quantiles[`cracks.${name}${PEAK}`] ?? {};
        const cells = [note, ...[p10, p50, p90].map((peak) => number(peak, 3))];
        return { name, percent, colour: colourOf(SCALE, percent), note, cells };
      }),
    [study, output],
  );
  const by = clock.steady ? "under the steady load" : `by ${clock.exact(clock.outputs[output])}`;
  const failing = faults.filter(({ percent }) => percent > 0).length;
  const draws = count(table.filter(({ status }) => status === "succeeded").length, "draw");
  const [first] = faults;
  const picker = clock.outputs.length > 1 && (
    <Select
      label="Time"
      value={output}
      options={clock.outputs.map((time, index) => [index, `by ${clock.exact(time)}`])}
      onChange={(output) => setQuery({ output: String(output) })}
    />
  );
  return (
    <>
      <Notice
        tone={first.percent >= 50 ? "bad" : failing ? "warn" : "good"}
        title={failing ? `“${first.name}” fails ${by} with a probability of ${first.note}` : `No fault fails ${by}`}
      >
        {!failing
          ? `That is so in all ${draws}, which leaves each a probability of ${first.note}.`
          : faults.length === 1
            ? `That is over ${draws}.`
            : `Of ${faults.length} faults, ${failing} ${failing === 1 ? "fails" : "fail"} in at least one of ${draws}.`}
      </Notice>
      <div class="columns board">
        <FaultMap run={run} faults={faults} chosen={chosen}>
          <ColourBar scale={SCALE} label="Probability of failure [%]" remark={by} />
        </FaultMap>
        <Card title="Faults by rank" tools={picker}>
          <Ranking
            faults={faults}
            head={[
              "Probability of failure",
              ...["P10", "P50", "P90"].map((key) => labelled(`Peak, ${key}`, clock.units.pressure)),
            ]}
            texts={0}
            chosen={chosen}
          />
          <p class="hint">
            After ± is the sampling error, at 95% confidence. The peak is that of the Coulomb stress over the whole run.
          </p>
        </Card>
        {!clock.steady && <OverTime study={study} run={run} names={names} chosen={chosen} />}
        {children}
      </div>
    </>
  );
}
