// Which files a simulator's deck includes. It reads what it can: judging a deck is the server's job.

import type { Node } from "jsonc-parser";
import { member, namedFiles } from "./document";

/** An INCLUDE with its path, the records of PATHS, or a section after the faults, where the server stops reading. */
const KEYWORDS =
  /^[ \t]*(?:INCLUDE\s+(?:'([^']*)'|"([^"]*)"|(\S+))|PATHS\s([\s\S]*?)^[ \t]*\/|(PROPS|REGIONS|SOLUTION|SUMMARY|SCHEDULE|END)[ \t]*$)/gim;

/** The files of a case that may be decks. */
export function decksOf(body: Node | undefined): string[] {
  return member(body, "reservoir") ? namedFiles(member(body, "cracks")) : [];
}

/** From the case's folder. A deck's paths start at its own. */
function besideDeck(deck: string, path: string): string {
  const steps: string[] = [];
  for (const step of [...deck.split(/[/\\]/).slice(0, -1), ...path.trim().split(/[/\\]/)]) {
    if (step === "..") steps.pop();
    else if (step && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

/** The paths of what a deck includes, at any depth. `read` gives no text for a file that is not at hand. */
export async function includesOf(deck: string, read: (path: string) => Promise<string>): Promise<string[]> {
  const [found, aliases] = [new Set<string>(), new Map<string, string>()];
  const goesOnAfter = async (file: string): Promise<boolean> => {
    const text = (await read(file)).replace(/--.*/g, "");
    for (const [, single, double, bare, paths = "", end] of text.matchAll(KEYWORDS)) {
      if (end) return false;
      for (const [, alias, folder] of paths.matchAll(/^\s*'?(\w+)'?\s+'?([^'\s]+)/gm)) aliases.set(alias, folder);
      const given = (single ?? double ?? bare)?.replace(/^\$(\w+)/, (whole, alias) => aliases.get(alias) ?? whole);
      const path = given && besideDeck(deck, given);
      if (!path || found.has(path)) continue;
      found.add(path);
      if (!(await goesOnAfter(path))) return false;
    }
    return true;
  };
  await goesOnAfter(deck);
  return [...found];
}
