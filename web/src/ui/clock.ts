// A run's times as people read them: dates in UTC if the case has a start, and otherwise numbers.

import type { Contents, Units } from "../api/types";
import { number, simulated } from "./format";

export const DAY = 86_400_000;

/** Down to the day, the minute or the second: the coarsest that tells it from a neighbour `step` milliseconds away. */
export function dateText(instant: number | string, step = 0): string {
  const full = new Date(instant).toISOString().replace("T", " ");
  return full.slice(0, step >= DAY ? 10 : step >= 60_000 ? 16 : 19).replace(/ 00:00(:00)?$|(?<=:\d\d):00$/, "");
}

type Timing = Pick<Contents, "units" | "steady" | "times" | "start" | "dates">;

export class Clock {
  readonly units: Units;
  readonly steady: boolean;
  readonly outputs: number[];
  /** The last of them. */
  readonly end: number;
  /** The instant of a time, in milliseconds. Absent if the case has no dates. */
  readonly instant?: (time: number) => number;

  constructor({ units, steady, times, start, dates }: Timing) {
    [this.units, this.steady, this.outputs, this.end] = [units, steady, times, times[times.length - 1]];
    if (!start || !dates?.length) return;
    // The last output has both a time and a date, which gives the size of any unit of time.
    const zero = Date.parse(start);
    const size = (Date.parse(dates[dates.length - 1]) - zero) / (this.end || 1);
    this.instant = (time) => Math.round(zero + time * size);
  }

  /** A time that was asked for, such as an output's. */
  exact(time: number): string {
    return this.instant ? dateText(this.instant(time)) : simulated(time, this.units);
  }

  /** A time that was found, such as a failure's. Two months into a run its hour means little. */
  found(time: number, error?: number): string {
    if (!this.instant) return simulated(time, this.units, error);
    const date = dateText(this.instant(time), (this.instant(time) - this.instant(0)) / 60);
    return error ? `${date} ± ${number(error, 2)} ${this.units.time}` : date;
  }

  /** The same, to follow a verb. */
  when(time: number, error?: number): string {
    return `${this.instant ? "on" : "at"} ${this.found(time, error)}`;
  }
}
