// The columns of a study's table.

import { sort } from "d3-array";
import type { Study } from "../api/types";
import type { Clock } from "../ui/clock";
import { labelled, words } from "../ui/format";

export const ESTIMATE = "_error_estimate";
/** After the name of a result on a chosen mesh. */
export const ERROR = "_error";
export const FAILURE = ".first_failure_time";
export const PEAK = ".peak_coulomb_stress";

export const isParameter = (column: string): boolean => column === "cells" || column.startsWith("/");
export const parametersOf = ({ table }: Study): string[] => Object.keys(table[0] ?? {}).filter(isParameter);

/** What a result is about: `probes.a.pressure` is about `probes.a`. */
export const subjectOf = (column: string): string => column.slice(0, Math.max(0, column.lastIndexOf(".")));

/** Without its subject. With dates, a failure time is shown as one. */
export function titleOf({ units }: Study, column: string, clock?: Clock): string {
  if (column.endsWith(FAILURE) && clock?.instant) return "First failure";
  const name = isParameter(column) && column !== "cells" ? column : words(column.slice(column.lastIndexOf(".") + 1));
  return labelled(name, units?.[column] ?? "");
}

/** Whether and when a fault fails, then the peaks, then the rest. */
export function answersFirst(columns: string[]): string[] {
  return sort(columns, (column) => (/\.first_failure_\w+$/.test(column) ? 0 : /\.peak_\w+$/.test(column) ? 1 : 2));
}

/** The result columns by their subjects. */
export function groupsOf({ table }: Study): Map<string, string[]> {
  const groups = new Map<string, string[]>([["", []]]);
  for (const column of Object.keys(table[0] ?? {})) {
    if (
      ["member", "job", "status", "error", "warnings", "tolerance", "met"].includes(column) ||
      isParameter(column) ||
      column.endsWith(ESTIMATE) ||
      (column.endsWith(ERROR) && column.slice(0, -ERROR.length) in table[0])
    )
      continue;
    groups.set(subjectOf(column), answersFirst([...(groups.get(subjectOf(column)) ?? []), column]));
  }
  return groups;
}
