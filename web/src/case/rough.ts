// A copy of a 2D draft that solves quickly, for the live preview.

import { applyChanges, type CaseDocument, items, member, parseDocument, spanOf } from "./document";
import { put } from "./edits";

const CHOSEN_MESH = { tolerance: 0.1, max_unknowns: 15_000 };
/** Along an axis of a given mesh. */
const MOST_CELLS = 64;

export function roughCopy({ text, body }: CaseDocument): string {
  let copy = body ? text.slice(body.offset, spanOf(body).to) : text;
  const set = (parent: string | null, key: string, value: unknown): void => {
    const { root } = parseDocument(copy);
    const object = parent ? member(root, parent) : root;
    if (object) copy = applyChanges(copy, [put(copy, object, key, value)]);
  };
  // The published schemes take only a given mesh.
  if (member(member(body, "method"), "enforcement")) {
    const cells = items(member(member(body, "mesh"), "cells")).map(({ value }) => Number(value));
    const share = Math.min(1, MOST_CELLS / Math.max(...cells));
    const coarse = cells.map((amount) => Math.max(Math.min(amount, 8), Math.round(amount * share)));
    set("mesh", "cells", coarse);
  } else {
    set(null, "mesh", CHOSEN_MESH);
  }
  set(null, "name", "Live preview");
  set(null, "output", { fields: ["vtu"] });
  if (member(member(body, "time"), "outputs")) set("time", "outputs", 1);
  return copy;
}
