// A result's answer in a sentence or two.

import type { JSX } from "preact";
import { count } from "../ui/format";
import { Notice } from "../ui/notices";
import { decisive, fails, failureText, type Judged, outcomeOf, peakText, runsAway } from "./verdicts";

function Unjudged({ summary: { cracks } }: Judged): JSX.Element | null {
  const names = Object.keys(cracks).filter((name) => !cracks[name].max_coulomb_stress && !cracks[name].length);
  if (!names.length) return null;
  return (
    <p class="muted">
      No verdict on slip for {names.length > 4 ? count(names.length, "crack") : `“${names.join("”, “")}”`}: that takes{" "}
      <code>friction</code> on the crack, and the <code>in_situ</code> stress.
    </p>
  );
}

export function Headline(judged: Judged): JSX.Element {
  const { verdicts, clock } = judged.run;
  if (!verdicts.length) return <Unjudged {...judged} />;
  const first = decisive(verdicts);
  const { verb, tone } = outcomeOf(first);
  const allHold = tone === "good" && verdicts.length > 1;
  const claim = allHold
    ? `${verdicts.length === 2 ? "Both" : `All ${verdicts.length}`} faults hold`
    : `“${first.crack}” ${verb}`;
  const when = fails(first) ? failureText(judged, first) : `to the end, ${clock.when(clock.end)}`;
  const failing = verdicts.filter((one) => fails(one) && !one.marginal).length;
  const unsure = verdicts.filter((one) => one.marginal).length;
  const tally = [
    failing > 0 && `${failing} ${failing === 1 ? "fails" : "fail"}`,
    unsure > 0 && `${unsure} may or may not fail`,
  ].filter(Boolean);
  const sentences = [
    allHold && `“${first.crack}” comes nearest.`,
    runsAway(first) && !clock.steady && `It first fails ${failureText(judged, first, "first_failure_time")}.`,
    tone !== "bad" &&
      (judged.summary.cracks[first.crack].peak_slip_rate
        ? "Under rate and state it fails once it has slid by the law's distance."
        : `Its Coulomb stress peaks at ${peakText(judged, first)} ${clock.units.pressure}, and failure is at 0.`),
    verdicts.length > 1 && !allHold && `Of ${verdicts.length} faults, ${tally.join(" and ")}.`,
  ].filter(Boolean);
  return (
    <>
      <Notice tone={tone} title={`${claim} ${clock.steady ? "under the steady load" : when}`}>
        {sentences.join(" ") || undefined}
      </Notice>
      <Unjudged {...judged} />
    </>
  );
}
