// Solves a coarse copy of the draft after each change, as a job that is deleted once its field is read.

import type { JSX } from "preact";
import { getJson, request } from "../api/client";
import type { Contents } from "../api/types";
import { filePath, follow, freshKey, type Input, submit } from "../api/work";
import { applyChanges, type CaseDocument, items, member, parseDocument, spanOf } from "../case/document";
import { put } from "../case/edits";
import type { Check } from "../editor/check";
import { ColourBar, type Scale, scaleOf } from "../results/colours";
import type { Section } from "../results/section";
import { wholeSection } from "../results/section";
import { Series } from "../results/vtu";
import { labelled, simulated } from "../ui/format";
import { useLoad } from "../ui/hooks";

const MOST_CELLS = 64;

interface Solved {
  field: { section: Section; values: Float64Array; scale: Scale };
  label: string;
  note: string;
}

export interface Preview extends Partial<Solved> {
  stale: boolean;
  error?: Error;
}

function coarsened({ text, body }: CaseDocument): string {
  let copy = body ? text.slice(body.offset, spanOf(body).to) : text;
  const cells = items(member(member(body, "mesh"), "cells")).map(({ value }) => Number(value));
  const share = Math.min(1, MOST_CELLS / Math.max(...cells));
  const set = (parent: string | null, key: string, value: unknown): void => {
    const { root } = parseDocument(copy);
    const object = parent ? member(root, parent) : root;
    if (object) copy = applyChanges(copy, [put(copy, object, key, value)]);
  };
  set(
    "mesh",
    "cells",
    cells.map((amount) => Math.max(Math.min(amount, 8), Math.round(amount * share))),
  );
  set(null, "name", "Live preview");
  set(null, "output", { fields: ["vtu"] });
  if (member(member(body, "time"), "outputs")) set("time", "outputs", 1);
  return copy;
}

async function solve(input: Input, signal: AbortSignal): Promise<Solved> {
  const { id } = await submit("jobs", input, freshKey());
  const discard = (): void => void request(`v1/jobs/${id}`, { method: "DELETE", keepalive: true }).catch(() => {});
  addEventListener("pagehide", discard);
  try {
    const { status, error } = await follow(`v1/jobs/${id}`, signal);
    if (status !== "succeeded") throw new Error(error ?? `The preview was ${status}.`);
    const { units, times, mesh, steady } = await getJson<Contents>(filePath(id, "layout.json"), signal);
    const fields = new Series(id, "fields", signal);
    const [grid, values] = await Promise.all([fields.grid(), fields.reals(times.length - 1, "pressure")]);
    const end = times[times.length - 1];
    const cells = mesh.lines.map((line) => line.length - 1).join(" × ");
    return {
      field: { section: wholeSection(grid), values, scale: scaleOf(values, false) },
      label: labelled("Pressure change", units.pressure),
      note: `A rough preview on ${cells} cells, ${steady ? "steady" : `at ${simulated(end, units)}`}.`,
    };
  } finally {
    removeEventListener("pagehide", discard);
    discard();
  }
}

export function usePreview(on: boolean, document: CaseDocument, input: Input, check: Check): Preview {
  const ready = on && !check.stale && check.estimate !== undefined;
  const { value, error, loading } = useLoad(
    // Until the draft is fit to run nothing resolves, and the last picture stays.
    (signal) => (ready ? solve({ ...input, text: coarsened(document) }, signal) : new Promise<Solved>(() => {})),
    [ready, input],
  );
  return on ? { ...value, error, stale: loading } : { stale: false };
}

export function PreviewNote({ preview }: { preview: Preview }): JSX.Element {
  const { field, label, note, stale, error } = preview;
  const text = error ? `No preview: ${error.message}` : stale ? "Solving once the case is ready…" : note;
  return (
    <div class="preview">
      {field && label && <ColourBar scope="overall" scale={field.scale} label={label} />}
      <p class={error ? "bad-text" : "muted"} role="status">
        {text}
      </p>
    </div>
  );
}
