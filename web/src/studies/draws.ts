// What the page works out from an uncertainty study's draws.

import { bisectRight } from "d3-array";
import type { Study } from "../api/types";
import { FAILURE, PEAK } from "./columns";

/** The likeliest first, and then the nearest to failure. The server's order is lost on names that are numbers. */
export function rankedFaults({ failure_probability: shares = {}, quantiles = {} }: Study): string[] {
  const peak = (name: string): number => quantiles[`cracks.${name}${PEAK}`]?.p90 ?? -Infinity;
  return Object.keys(shares).sort((a, b) => Number(shares[b].at(-1)) - Number(shares[a].at(-1)) || peak(b) - peak(a));
}

/** In percent, by each time. Absent if the rows had no room for this fault. */
export function failedBy(table: Study["table"], name: string, times: number[]): number[] | undefined {
  const solved = table.filter((row) => typeof row[`cracks.${name}${PEAK}`] === "number");
  const failures = Float64Array.from(solved, (row) => Number(row[`cracks.${name}${FAILURE}`] ?? Infinity)).sort();
  return solved.length ? times.map((time) => (100 * bisectRight(failures, time)) / solved.length) : undefined;
}
