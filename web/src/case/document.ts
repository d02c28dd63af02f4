// The text of a case as a tree that knows where each value stands, so that an edit leaves the rest as it was typed.

import { type Node, type ParseError, parseTree } from "jsonc-parser";

export interface Span {
  from: number;
  to: number;
}

export interface Change extends Span {
  insert: string;
}

export interface CaseDocument {
  text: string;
  /** Absent if the text is not well-formed. */
  root?: Node;
  /** The case itself, which in a study is under `case`. */
  body?: Node;
  isStudy: boolean;
}

export function parseDocument(text: string): CaseDocument {
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    // Nested deeper than the stack allows; the server says so.
  }
  if (errors.length || root?.type !== "object") return { text, isStudy: false };
  const inner = member(root, "case");
  return { text, root, body: inner ?? root, isStudy: inner !== undefined };
}

export function member(node: Node | undefined, key: string): Node | undefined {
  if (node?.type !== "object") return undefined;
  return node.children?.find((property) => property.children?.[0].value === key)?.children?.[1];
}

export function items(node: Node | undefined): Node[] {
  return node?.type === "array" ? (node.children ?? []) : [];
}

export function textOf(node: Node | undefined): string | undefined {
  return node?.type === "string" ? node.value : undefined;
}

export function spanOf(node: Node): Span {
  return { from: node.offset, to: node.offset + node.length };
}

/** What to underline for a JSON pointer: a short value itself, else its key; for a missing one, its parent's key. */
export function locate({ root, text }: CaseDocument, pointer: string): Span {
  if (!root) return { from: 0, to: 0 };
  let node = root;
  let found = true;
  for (const part of pointer.split("/").slice(1)) {
    const key = part.replaceAll("~1", "/").replaceAll("~0", "~");
    const child = node.type === "array" ? items(node)[Number(key)] : member(node, key);
    found = child !== undefined;
    if (!child) break;
    node = child;
  }
  const { from, to } = spanOf(node);
  const key = node.parent?.type === "property" ? node.parent.children?.[0] : undefined;
  const oneLine = !text.slice(from, to).includes("\n");
  if (key) return found && oneLine ? { from: key.offset, to } : spanOf(key);
  return { from, to: oneLine ? to : from + 1 };
}

/** The names of the data files that a case or a study mentions: each text under `file` or `reservoir`. */
export function namedFiles(node: Node | undefined, isName = false): string[] {
  if (node?.type === "property") {
    const [key, value] = node.children ?? [];
    return namedFiles(value, isName || ["file", "reservoir"].includes(key.value));
  }
  const own = isName && textOf(node);
  return own ? [own] : [...new Set(node?.children?.flatMap((child) => namedFiles(child, isName)))];
}

export function applyChanges(text: string, changes: Change[]): string {
  const backwards = [...changes].sort((a, b) => b.from - a.from);
  return backwards.reduce((result, { from, to, insert }) => result.slice(0, from) + insert + result.slice(to), text);
}
