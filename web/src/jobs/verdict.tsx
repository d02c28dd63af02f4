import type { JSX } from "preact";
import type { Job } from "../api/types";
import { decisive, fails, outcomeOf, runsAway } from "../faults/verdicts";
import { shortened } from "../plane/marks";
import { DAY, dateText } from "../ui/clock";
import { quantity, simulated } from "../ui/format";

/** A job carries only the first so many of its result's verdicts. */
const MOST_VERDICTS = 10;

/** Nothing until it has succeeded, or without friction. */
export function JobVerdict({ verdicts, units }: Job): JSX.Element | null {
  if (!verdicts?.length || !units) return null;
  const first = decisive(verdicts);
  const { verb, tone } = outcomeOf(first);
  const [time, date] = runsAway(first)
    ? [first.instability_time, first.instability_date]
    : [first.first_failure_time, first.first_failure_date];
  // A steady case fails at time 0 too, and a job does not say whether it is steady.
  const when = !time ? "" : date ? `on ${dateText(date, DAY)}` : `at ${simulated(time, units)}`;
  const others = verdicts.filter((other) => other !== first && fails(other)).length;
  const more = others > 0 && `and ${others + 1 === MOST_VERDICTS ? "at least " : ""}${others} more`;
  return (
    <>
      <strong class={`toned ${tone}`}>
        {tone === "good" && verdicts.length > 1 ? "All hold" : `“${shortened(first.crack)}” ${verb}`}
      </strong>
      <small class="muted">
        {fails(first)
          ? [when, more].filter(Boolean).join(", ")
          : `peak ${quantity(first.peak_coulomb_stress.value, units.pressure, 3)}`}
      </small>
    </>
  );
}
