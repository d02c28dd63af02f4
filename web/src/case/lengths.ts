// Lengths as a case writes them: a bare number in the case's unit, or a text with its own.

import type { Node } from "jsonc-parser";
import { type Change, spanOf } from "./document";
import lengths from "./lengths.json" with { type: "json" };

// A test in src/model/unit.rs holds this table to the server's.
const SPELLINGS = lengths as [names: string, metres: number][];
const METRES = new Map(SPELLINGS.flatMap(([names, size]) => names.split(" ").map((name) => [name, size] as const)));

export interface Length {
  /** In the case's unit. */
  value: number;
  /** The number as it is written, and how many of the case's units one of it makes. */
  written: number;
  factor: number;
  node: Node;
}

export const QUANTITY = /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(\S+)\s*$/;

export function readLength(node: Node | undefined, caseUnit: string): Length | undefined {
  if (node?.type === "number" && Number.isFinite(node.value)) {
    return { value: node.value, written: node.value, factor: 1, node };
  }
  const match = node?.type === "string" ? QUANTITY.exec(node.value) : null;
  if (!node || !match) return undefined;
  const factor =
    match[2] === caseUnit ? 1 : (METRES.get(match[2]) ?? Number.NaN) / (METRES.get(caseUnit) ?? Number.NaN);
  const written = Number(match[1]);
  return Number.isFinite(written * factor) ? { value: written * factor, written, factor, node } : undefined;
}

function decimals(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Math.min(100, Math.max(0, (digits.split(".")[1]?.length ?? 0) - Number(exponent)));
}

/** The largest power of ten that is no larger. */
export function roundStep(size: number): number {
  return Number(`1e${Math.floor(Math.log10(size) + 1e-9)}`);
}

/** The nearest multiple of `step`, free of rounding dust. */
export function snap(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toFixed(decimals(step))) + 0;
}

/** Moves a length by a round amount near `distance`, and keeps its unit. `resolution` is the finest step that matters. */
export function shift({ written, factor, node }: Length, distance: number, resolution: number): Change[] {
  const step = roundStep(resolution / factor);
  const amount = snap(distance / factor, step);
  if (amount === 0) return [];
  const moved = String(Number((written + amount).toFixed(Math.max(decimals(written), decimals(step)))));
  const number = QUANTITY.exec(node.value)?.[1] ?? "";
  return [
    { ...spanOf(node), insert: node.type === "string" ? JSON.stringify(node.value.replace(number, moved)) : moved },
  ];
}
