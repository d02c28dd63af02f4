import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { CrackSummary, Summary } from "../api/types";
import { Button } from "../ui/controls";
import { count, simulated, withError } from "../ui/format";
import { errorOf } from "./errors";

interface Verdict {
  name: string;
  /** Infinite if it holds. */
  failsAt: number;
  /** Whether its peak Coulomb stress is within its error of 0. */
  isUnsure?: boolean;
  verdict: string;
  reason: string;
}

const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** `width` is the domain's. */
export function verdictOf(name: string, crack: CrackSummary, summary: Summary, width: number): Verdict | undefined {
  const { max_coulomb_stress: stress, slipping_fraction: fraction = [], first_failure_time: time } = crack;
  if (!stress) return undefined;
  const { steady, times, units } = summary;
  const error = (key: keyof CrackSummary): number | undefined => errorOf(summary, "cracks", name, key);
  if (typeof time !== "number") {
    const verdict = steady ? "holds" : `holds to the end, at ${simulated(times[times.length - 1], units)}`;
    const margin = error("max_coulomb_stress");
    const peak = `${withError(largest(stress), margin, 3)} ${units.pressure}`;
    const isUnsure = margin !== undefined && largest(stress) + margin >= 0;
    return {
      name,
      failsAt: Infinity,
      isUnsure,
      verdict: isUnsure ? "is within its error of failing" : verdict,
      reason: `Its Coulomb stress${steady ? "" : " at the outputs"} is at most ${peak}; it would fail at 0.`,
    };
  }
  const when = time === 0 ? "from the start" : `at ${simulated(time, units, error("first_failure_time"))}`;
  const shareError = error("slipping_fraction");
  const share = largest(fraction);
  const extent =
    share > 0
      ? `Up to ${withError(100 * share, shareError && 100 * shareError, 3)}% of it is at failure.`
      : "No output time catches it at failure.";
  // A locked fault slips by rounding errors, which are not worth a sentence.
  const slid = largest(crack.max_slip);
  const slip =
    slid > 1e-12 * width ? ` Its largest slip is ${withError(slid, error("max_slip"), 3)} ${units.length}.` : "";
  return {
    name,
    failsAt: time,
    verdict: steady ? "fails under the steady load" : `fails ${when}`,
    reason: extent + slip,
  };
}

const SHOWN = 6;

export function Verdicts({ summary, width }: { summary: Summary; width: number }): JSX.Element | null {
  const [all, setAll] = useState(false);
  const cracks = Object.entries(summary.cracks);
  if (!cracks.length) return null;
  const verdicts = cracks.flatMap(([name, crack]) => verdictOf(name, crack, summary, width) ?? []);
  verdicts.sort((a, b) => Number(a.failsAt > b.failsAt) - Number(a.failsAt < b.failsAt));
  const failing = verdicts.filter(({ failsAt }) => failsAt < Infinity).length;
  const unjudged = cracks.filter(([, crack]) => !crack.max_coulomb_stress).map(([name]) => name);
  return (
    <section class="verdicts" aria-label="Fault stability">
      {(all ? verdicts : verdicts.slice(0, SHOWN)).map(({ name, failsAt, isUnsure, verdict, reason }) => (
        <p key={name} class={`notice ${failsAt < Infinity ? "bad" : isUnsure ? "warn" : "good"}`}>
          <strong>
            “{name}” {verdict}
          </strong>
          <span>{reason}</span>
        </p>
      ))}
      {!all && verdicts.length > SHOWN && (
        <Button onClick={() => setAll(true)}>
          Show all {verdicts.length} faults, of which {failing} fail
        </Button>
      )}
      {unjudged.length > 0 && (
        <p class="muted unjudged">
          No verdict on slip for {unjudged.length > 4 ? count(unjudged.length, "crack") : `“${unjudged.join("”, “")}”`}:
          that takes <code>friction</code> on the crack, and the <code>in_situ</code> stress.
        </p>
      )}
    </section>
  );
}
