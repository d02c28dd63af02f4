// The sketch's gestures as small changes to the text.

import type { Node } from "jsonc-parser";
import type { Point } from "./curves";
import { type CaseDocument, type Change, items, member, spanOf, textOf } from "./document";
import type { Item, Layout, List } from "./layout";
import { QUANTITY, roundStep, shift, snap } from "./lengths";

/** Moves a whole item, or one of its anchors. The two ends of a closed line stay together. */
export function move(item: Item, anchor: number | undefined, by: Point, resolution: number): Change[] {
  const held = anchor === undefined ? undefined : item.anchors[anchor];
  const moved = item.anchors.filter((point) => !held || point.every(({ value }, axis) => value === held[axis].value));
  return moved.flatMap((point) => point.flatMap((length, axis) => shift(length, by[axis], resolution)));
}

/** The line break and indentation before a node, or a space if it does not start its line. */
function gapBefore(text: string, node: Node): string {
  const lineStart = text.lastIndexOf("\n", node.offset);
  const gap = text.slice(lineStart, node.offset);
  return lineStart >= 0 && gap.trim() === "" ? gap : " ";
}

function append(text: string, parent: Node, entry: string): Change {
  const last = parent.children?.at(-1);
  const at = last ? spanOf(last).to : parent.offset + 1;
  return { from: at, to: at, insert: last ? `,${gapBefore(text, last)}${entry}` : entry };
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, entry]) => `${JSON.stringify(key)}: ${inline(entry)}`);
  return `{ ${entries.join(", ")} }`;
}

/** Sets a key of an object, or adds it. */
export function put(text: string, object: Node, key: string, value: unknown): Change {
  const old = member(object, key);
  return old ? { ...spanOf(old), insert: inline(value) } : append(text, object, `"${key}": ${inline(value)}`);
}

/** Adds an entry to one of the case's lists, under a name that is free. */
export function add({ text, body }: CaseDocument, list: List, entry: object): Change[] {
  if (!body) return [];
  const array = member(body, list);
  const taken = new Set(items(array).map((item) => textOf(member(item, "name"))));
  let serial = taken.size + 1;
  while (taken.has(`${list.slice(0, -1)}-${serial}`)) serial++;
  const named = { name: `${list.slice(0, -1)}-${serial}`, ...entry };
  if (array?.children?.length && array.type === "array") return [append(text, array, inline(named))];

  const sibling = body.children?.at(-1);
  const gap = sibling ? gapBefore(text, sibling) : " ";
  const fresh = gap === " " ? inline([named]) : `[${gap}  ${inline(named)}${gap}]`;
  return [array ? { ...spanOf(array), insert: fresh } : append(text, body, `"${list}": ${fresh}`)];
}

/** Takes an entry out of its list, with its comma. */
export function remove(node: Node): Change[] {
  const siblings = items(node.parent);
  const index = siblings.indexOf(node);
  if (!node.parent || index < 0) return [];
  if (siblings.length === 1) return [{ ...spanOf(node.parent), insert: "[]" }];
  if (index === 0) return [{ from: node.offset, to: siblings[1].offset, insert: "" }];
  return [{ from: spanOf(siblings[index - 1]).to, to: spanOf(node).to, insert: "" }];
}

/** A sealing crack through the points. In 3D it runs along the axis of view, through the middle half of the box. */
export function newCrack(points: Point[], { domain, refine }: Layout, depthAxis: number): object {
  if (domain.min.length === 2) return { points, transmissivity: 0 };
  const { min, max } = refine ?? domain;
  const size = max[depthAxis] - min[depthAxis];
  const at = (point: Point, share: number): Point =>
    point.with(depthAxis, snap(min[depthAxis] + share * size, roundStep(size / 100)));
  const [first, last] = [points[0], points[points.length - 1]];
  return { polygon: [at(first, 0.25), at(last, 0.25), at(last, 0.75), at(first, 0.75)], transmissivity: 0 };
}

/** A well three cells in radius. It is shut until the user gives it a rate: no guess would suit every rock. */
export function newWell(position: Point, { domain, refine, cells }: Layout): object {
  const { min, max } = refine ?? domain;
  const radius = (3 * (max[0] - min[0])) / (cells[0] >= 10 ? cells[0] : 30);
  return { position, radius: Number(radius.toPrecision(2)), rate: 0 };
}

/** Draws of a number or a quantity within a tenth of itself, or from 0 to 1 if it is 0. The times cannot be drawn. */
export function uncertaintyOf({ text }: CaseDocument, pointer: string, value: unknown): object | undefined {
  const [, digits, unit = ""] = (typeof value === "string" && QUANTITY.exec(value)) || [];
  const middle = typeof value === "number" ? value : /^(1\/)?\p{L}/u.test(unit) ? Number(digits) : Number.NaN;
  if (Number.isNaN(middle) || /^\/(time|units)\//.test(pointer)) return undefined;
  const ends = middle ? [-0.1, 0.1].map((share) => Number((middle + share * Math.abs(middle)).toPrecision(6))) : [0, 1];
  // Draws of the stress or the friction share one solve, unless a fault slips. Others each take their own.
  const shared = /^\/in_situ\/|\/friction\//.test(pointer) && !/"slips"\s*:\s*true/.test(text);
  const uniform = ends.map((end) => (unit ? `${end} ${unit}` : end));
  return { samples: shared ? 1000 : 50, parameters: { [pointer]: { uniform } } };
}

/** Wraps a case in a study. */
export function asStudy({ text }: CaseDocument, study: object): string {
  return `{\n  ${inline(study).slice(2, -2)},\n  "case": ${text.trim().replaceAll("\n", "\n  ")}\n}\n`;
}
