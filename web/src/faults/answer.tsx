// What a result opens on: which faults fail, when, and how near the others come.

import { max } from "d3-array";
import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Verdict } from "../api/types";
import { ColourBar, colourOf } from "../results/colours";
import { errorOf } from "../results/errors";
import { TimeChart } from "../results/time";
import { labelled, number, withError } from "../ui/format";
import { Card } from "../ui/notices";
import { CHART_HEIGHT, leading, useChosen } from "./choice";
import { FaultMap } from "./map";
import { Mohr } from "./mohr";
import { Ranking } from "./ranking";
import { fails, failureText, type Judged, marginOf, marginScale, outcomeOf, peakText } from "./verdicts";

/** What the table has no room for. */
function Details({ run, summary, verdict }: Judged & { verdict: Verdict }): JSX.Element {
  const { crack, peak_coulomb_stress: peak } = verdict;
  const { slipping_fraction = [], max_slip, peak_slip_rate: rate } = summary.cracks[crack];
  const [share = 0, slip = 0] = [max(slipping_fraction), max(max_slip)];
  const [shareError, slipError] = ["slipping_fraction", "max_slip"].map((key) =>
    errorOf(summary, "cracks", crack, key),
  );
  const sentences = [
    !run.clock.steady && `Its Coulomb stress peaks ${run.clock.when(peak.time)}.`,
    share > 0 && `Up to ${withError(100 * share, shareError && 100 * shareError, 3)}% of it is at failure.`,
    // A locked fault slips by rounding errors, which are not worth a sentence.
    slip > 1e-12 * (run.domain.max[0] - run.domain.min[0]) &&
      `Its largest slip is ${withError(slip, slipError, 3)} ${summary.units.length}.`,
    rate &&
      `It slides fastest ${run.clock.when(rate.time)}, at ${number(rate.value, 2)} ${summary.units.length}/${summary.units.time}.`,
  ].filter(Boolean);
  return (
    <>
      {sentences.length > 0 && <strong>{crack}: </strong>}
      {sentences.join(" ")}
    </>
  );
}

function Margins({ run, summary, names, chosen }: Judged & { names: string[]; chosen?: string }): JSX.Element {
  const curves = useMemo(
    () =>
      leading(names, chosen).map((name) => ({
        name,
        values: summary.cracks[name].max_coulomb_stress ?? [],
        between: run.histories?.cracks[name]?.max_coulomb_stress,
        error: errorOf(summary, "cracks", name, "max_coulomb_stress"),
        bold: name === chosen,
      })),
    [run, chosen],
  );
  return (
    <Card title="Margin over time">
      <TimeChart
        clock={run.clock}
        times={run.histories?.times}
        curves={curves}
        yLabel={labelled("Largest Coulomb stress", summary.units.pressure)}
        level={0}
        height={CHART_HEIGHT}
      />
      <p class="hint">
        A fault fails at 0.
        {curves.length < names.length && " These are the first in rank, and the chosen one."}
      </p>
    </Card>
  );
}

/** In 3D the `scene` stands in for the map. */
export function Answer({ run, summary, scene }: Judged & { scene?: ComponentChildren }): JSX.Element {
  const { verdicts, histories } = run;
  const { pressure } = summary.units;
  const chosen = useChosen(verdicts[0].crack);
  const cracks = Object.values(summary.cracks);
  const hasSlipPressure = cracks.some((crack) => typeof crack.pressure_to_slip === "number");
  // The slip of a fault's springs has a moment too, which would read as an event on one that holds.
  const magnitudeOf = ({ magnitude = [], slipping_fraction = [] }: (typeof cracks)[number], hasFailed: boolean) =>
    hasFailed || slipping_fraction.some((share) => share > 0) ? max(magnitude, (value) => value) : undefined;
  const hasMagnitude = verdicts.some((it) => magnitudeOf(summary.cracks[it.crack], fails(it)) !== undefined);
  const scale = useMemo(() => marginScale(run), [run]);
  const faults = useMemo(
    () =>
      verdicts.map((verdict) => {
        const { crack: name } = verdict;
        const { pressure_to_slip } = summary.cracks[name];
        const [{ verb, tone }, when] = [outcomeOf(verdict), failureText({ run, summary }, verdict)];
        const peak = peakText({ run, summary }, verdict);
        return {
          name,
          colour: colourOf(scale, marginOf(verdict)),
          note: `${verb}, with a peak of ${peak} ${pressure}`,
          dot: fails(verdict) ? verdict.peak_coulomb_stress.position : undefined,
          cells: [
            <span key="verdict">
              <strong class={`toned ${tone}`}>{verb}</strong>{" "}
              {when.split(/ (?=[±(])/).flatMap((part) => [
                <span key={part} class="unbroken">
                  {part}
                </span>,
                " ",
              ])}
            </span>,
            peak,
            ...(hasSlipPressure ? [number(pressure_to_slip, 3)] : []),
            ...(hasMagnitude
              ? [magnitudeOf(summary.cracks[name], fails(verdict))?.toFixed(1).replace("-", "−") ?? "–"]
              : []),
          ],
        };
      }),
    [run],
  );
  const traced = useMemo(() => faults.filter(({ name }) => histories?.cracks[name]), [run]);
  const head = [
    "Verdict",
    labelled("Peak Coulomb stress", pressure),
    ...(hasSlipPressure ? [labelled("Pressure to slip", pressure)] : []),
    ...(hasMagnitude ? ["Magnitude"] : []),
  ];
  const verdict = verdicts.find(({ crack }) => crack === chosen) ?? verdicts[0];
  return (
    <div class="columns board">
      {scene ?? (
        <FaultMap run={run} faults={faults} chosen={chosen}>
          <ColourBar scale={scale} label={head[1]} remark="Red fails, with a dot at its peak" />
        </FaultMap>
      )}
      <Card title="Faults by rank">
        <Ranking faults={faults} head={head} texts={1} chosen={chosen} />
        <p class="hint">
          <Details run={run} summary={summary} verdict={verdict} />
          {hasMagnitude && " A magnitude counts all of a fault's slip as one event."}
          {!summary.verdicts?.length && " This older result has its peaks at the outputs only."}
        </p>
      </Card>
      {!summary.steady && (histories || summary.times.length > 1) && (
        <Margins run={run} summary={summary} names={faults.map(({ name }) => name)} chosen={chosen} />
      )}
      {histories && traced.length > 0 && (
        <Mohr faults={traced} histories={histories.cracks} unit={pressure} chosen={chosen} />
      )}
    </div>
  );
}
