// Whether and when each fault fails, in words and in colours.

import { ascending, extent, least, maxIndex } from "d3-array";
import type { Summary, Verdict } from "../api/types";
import type { Scale } from "../results/colours";
import { errorOf, peakError } from "../results/errors";
import type { Run } from "../results/run";
import { withError } from "../ui/format";

export const fails = (verdict: Verdict): boolean => verdict.first_failure_time !== null;
export const runsAway = (verdict: Verdict): boolean => verdict.instability_time !== undefined;

/** Results of older releases have none. Theirs are made here, from the outputs alone. */
export function verdictsOf(summary: Summary): Verdict[] {
  if (summary.verdicts?.length) return summary.verdicts;
  const verdicts = Object.entries(summary.cracks).flatMap(([crack, own]) => {
    const { max_coulomb_stress: stress, first_failure_time = null } = own;
    if (!stress) return [];
    const output = maxIndex(stress);
    const error = errorOf(summary, "cracks", crack, "max_coulomb_stress");
    return {
      crack,
      first_failure_time,
      peak_coulomb_stress: { value: stress[output], time: summary.times[output] },
      marginal: first_failure_time === null && error !== undefined && stress[output] + error >= 0,
    };
  });
  return verdicts.sort(
    (a, b) =>
      ascending(a.first_failure_time ?? Infinity, b.first_failure_time ?? Infinity) ||
      b.peak_coulomb_stress.value - a.peak_coulomb_stress.value,
  );
}

/** One within its error of failure is not said to fail, nor to hold. */
export function outcomeOf(verdict: Verdict): { verb: string; tone: "bad" | "warn" | "good" } {
  if (runsAway(verdict)) return { verb: "runs away", tone: "bad" };
  if (verdict.marginal) return { verb: fails(verdict) ? "may fail" : "may hold", tone: "warn" };
  return fails(verdict) ? { verb: "fails", tone: "bad" } : { verb: "holds", tone: "good" };
}

/** The one that speaks for a run: the first that runs away, surely fails or is in doubt, else the nearest to failure. */
export function decisive(verdicts: Verdict[]): Verdict {
  const worst = least(verdicts.filter(runsAway), (one) => one.instability_time);
  return (
    worst ?? verdicts.find((one) => fails(one) && !one.marginal) ?? verdicts.find((one) => one.marginal) ?? verdicts[0]
  );
}

/** What its colour stands for. A fault that slips stays at 0, give or take a rounding error. */
export function marginOf(verdict: Verdict): number {
  return Math.max(verdict.peak_coulomb_stress.value, fails(verdict) ? 0 : -Infinity);
}

/** It reaches back to the margins in situ, or a lone fault would look safe however near it came. */
export function marginScale({ verdicts, histories }: Pick<Run, "verdicts" | "histories">): Scale {
  const [lowest = 0, most = 0] = extent(verdicts, marginOf);
  const low = Math.min(lowest, ...Object.values(histories?.cracks ?? {}).map((fault) => fault.max_coulomb_stress[0]));
  return { low: low < 0 ? low : -most || -1, high: 0, diverging: false, ramp: "margin", least: lowest, most };
}

/** A run that has succeeded. */
export interface Judged {
  run: Run;
  summary: Summary;
}

/** When it does what its outcome says, or else the event of `key`. Empty if it holds, or if the case is steady. */
export function failureText(
  { run: { clock }, summary }: Judged,
  verdict: Verdict,
  key: "instability_time" | "first_failure_time" = runsAway(verdict) ? "instability_time" : "first_failure_time",
): string {
  const time = verdict[key] ?? null;
  if (time === null || clock.steady) return "";
  return time === 0 ? "from the start" : clock.when(time, errorOf(summary, "cracks", verdict.crack, key));
}

export function peakText({ summary }: Judged, { crack, peak_coulomb_stress }: Verdict): string {
  return withError(peak_coulomb_stress.value, peakError(summary, "cracks", crack), 3);
}
