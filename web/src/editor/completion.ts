// Offers the keys that the server's JSON Schema allows at the cursor.

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { getLocation, type Segment } from "jsonc-parser";
import { getJson } from "../api/client";

interface Schema {
  $ref?: string;
  description?: string;
  properties?: Record<string, Schema>;
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
}

let loading: Promise<Schema> | undefined;

/** A schema and all that it refers to or offers as alternatives. */
function forms(root: Schema, schema: Schema | undefined): Schema[] {
  if (!schema) return [];
  const target = schema.$ref
    ?.split("/")
    .slice(1)
    .reduce<unknown>((parent, key) => (parent as Record<string, unknown> | undefined)?.[key], root);
  const others = [target as Schema | undefined, schema.anyOf, schema.oneOf, schema.allOf].flat();
  return [schema, ...others.flatMap((other) => forms(root, other))];
}

function keysAt(root: Schema, path: Segment[]): Map<string, string | undefined> {
  const step = (schemas: Schema[], key: Segment): Schema[] =>
    schemas.flatMap((schema) => forms(root, typeof key === "number" ? schema.items : schema.properties?.[key]));
  const entries = path.reduce(step, forms(root, root)).flatMap((schema) => Object.entries(schema.properties ?? {}));
  return new Map(
    entries.map(([key, schema]) => [key, forms(root, schema).find((form) => form.description)?.description]),
  );
}

export async function completeKey(context: CompletionContext): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/"\w*/);
  if (!typed && !context.explicit) return null;
  const text = context.state.doc.toString();
  const { isAtPropertyKey, path, previousNode } = getLocation(text, context.pos);
  if (!isAtPropertyKey || (typed && previousNode && previousNode.offset !== typed.from)) return null;

  loading ??= getJson<Schema>("v1/schema", new AbortController().signal).catch(() => ({}));
  const keys = keysAt(await loading, path.slice(path[0] === "case" ? 1 : 0, -1));
  return {
    from: typed ? typed.from + 1 : context.pos,
    validFor: /^\w*$/,
    options: [...keys].map(([label, info]) => ({
      label,
      info,
      apply: (view, _completion, from, to) => {
        const rest = typed ? (/^\w*"(\s*:\s?)?/.exec(view.state.sliceDoc(to, to + 80))?.[0] ?? "") : "";
        const insert = `${typed ? "" : '"'}${label}": `;
        view.dispatch({ changes: { from, to: to + rest.length, insert }, selection: { anchor: from + insert.length } });
      },
    })),
  };
}
