// The crack that the address names. Every view of a result or a study follows it.

import { route, setQuery } from "../router";
import { useStore } from "../store";

/** A fault as the views show it. They take them in order of rank. */
export interface Fault {
  name: string;
  colour: string;
  /** What its colour stands for, in words. */
  note: string;
}

/** Until one is chosen, it is the first in rank. */
export function useChosen(first?: string): string | undefined {
  return useStore(route).query.get("crack") ?? first;
}

export function choose(crack: string): void {
  setQuery({ crack });
}

/** More curves are hard to tell apart. */
const MOST_LEADING = 6;

/** The faults that get a curve: the first in rank, and the chosen one. */
export function leading(names: string[], chosen?: string): string[] {
  return names.filter((name, rank) => rank < MOST_LEADING || name === chosen);
}

/** Of their chart, which stands beside a taller card than most. */
export const CHART_HEIGHT = 270;
