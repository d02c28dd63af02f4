// Whether each crack that may grow has done so, and how far.

import type { JSX } from "preact";
import type { Summary } from "../api/types";
import { withError } from "../ui/format";
import { Notice } from "../ui/notices";
import { errorOf } from "./errors";
import type { Run } from "./run";

const MOST_SHOWN = 3;

export function GrowthHeadline({ run: { clock }, summary }: { run: Run; summary: Summary }): JSX.Element {
  const cracks = Object.entries(summary.cracks).flatMap(([name, { length, first_growth_time, instability_time }]) =>
    length ? { name, length, onset: first_growth_time ?? Infinity, runaway: instability_time ?? Infinity } : [],
  );
  const at = (time: number): string => (clock.steady ? "under the steady load" : clock.when(time));
  cracks.sort((a, b) => a.onset - b.onset);
  return (
    <>
      {cracks.slice(0, MOST_SHOWN).map(({ name, length, onset, runaway }) => {
        const last = withError(length[length.length - 1], errorOf(summary, "cracks", name, "length"));
        return Number.isFinite(onset) ? (
          <Notice key={name} tone="plain" title={`“${name}” grows ${at(onset)}`}>
            {Number.isFinite(runaway) && `It runs away ${at(runaway)}. `}
            At the last output it is {last} {summary.units.length} long.
          </Notice>
        ) : (
          <Notice key={name} tone="good" title={`“${name}” does not grow`} />
        );
      })}
    </>
  );
}
