// Solves a coarse copy of the draft after each change, as a job that is deleted once its field is read.

import type { JSX } from "preact";
import { getJson, request } from "../api/client";
import type { Contents } from "../api/types";
import { filePath, follow, freshKey, type Input, submit } from "../api/work";
import type { CaseDocument } from "../case/document";
import { roughCopy } from "../case/rough";
import type { Check } from "../editor/check";
import { ColourBar, type Scale, scaleOf } from "../results/colours";
import type { Section } from "../results/section";
import { wholeSection } from "../results/section";
import { Series } from "../results/vtu";
import { count, labelled, simulated } from "../ui/format";
import { useLoad } from "../ui/hooks";

interface Solved {
  field: { section: Section; values: Float64Array; scale: Scale };
  label: string;
  note: string;
}

export interface Preview extends Partial<Solved> {
  stale: boolean;
  error?: Error;
}

async function solve(input: Input, signal: AbortSignal): Promise<Solved> {
  const { id } = await submit("jobs", input, freshKey());
  const discard = (): void => void request(`v1/jobs/${id}`, { method: "DELETE", keepalive: true }).catch(() => {});
  addEventListener("pagehide", discard);
  try {
    const { status, error } = await follow(`v1/jobs/${id}`, signal);
    if (status !== "succeeded") throw new Error(error ?? `The preview was ${status}.`);
    const { units, times, steady } = await getJson<Contents>(filePath(id, "layout.json"), signal);
    const fields = new Series(id, "fields", signal);
    const [grid, values] = await Promise.all([
      fields.grid(times.length - 1),
      fields.reals(times.length - 1, "pressure"),
    ]);
    const end = times[times.length - 1];
    return {
      field: { section: wholeSection(grid), values, scale: scaleOf(values, false) },
      label: labelled("Pressure change", units.pressure),
      note: `A rough preview on ${count(grid.cells.length / 4, "cell")}, ${steady ? "steady" : `at ${simulated(end, units)}`}.`,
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
    (signal) => (ready ? solve({ ...input, text: roughCopy(document) }, signal) : new Promise<Solved>(() => {})),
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
