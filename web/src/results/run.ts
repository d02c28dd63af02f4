// All that the result page reads about one job.

import { getJson, request } from "../api/client";
import type { Column, Contents, Histories, Job, StoredFile, Summary, Verdict } from "../api/types";
import { filePath, listFiles } from "../api/work";
import { member, parseDocument } from "../case/document";
import { type Box, type Layout, readLayout } from "../case/layout";
import { verdictsOf } from "../faults/verdicts";
import { Clock } from "../ui/clock";
import { words } from "../ui/format";
import { CrackTable, LARGEST_TABLE_BYTES } from "./table";
import { Series } from "./vtu";

export interface Run {
  id: string;
  files: StoredFile[];
  contents: Contents;
  /** Absent if the job failed, which may still leave the outputs that it reached. */
  summary?: Summary;
  verdicts: Verdict[];
  /** Absent if the job failed, or an older release ran it. */
  histories?: Histories;
  clock: Clock;
  layout?: Layout;
  domain: Box;
  /** False where a simulator gives the pressure. */
  solvesFlow: boolean;
  /** Absent if the case asked for no VTU files. */
  fields?: Series;
  /** Without VTU files, a 3D result reads them from its table. */
  cracks?: Pick<Series, "inTurn">;
}

/** Null if the job left nothing to show. The signal ends all later reading too. */
export async function loadRun({ id, status }: Pick<Job, "id" | "status">, signal: AbortSignal): Promise<Run | null> {
  const files = await listFiles(id, signal);
  const has = (name: string): boolean => files.some((file) => file.name === name);
  if (!has("layout.json")) return null;
  const [contents, text, summary, histories] = await Promise.all([
    getJson<Contents>(filePath(id, "layout.json"), signal),
    request(filePath(id, "case.json"), { signal }).then((response) => response.text()),
    status === "succeeded" ? getJson<Summary>(`v1/jobs/${id}/result`, signal) : undefined,
    has("histories.json") ? getJson<Histories>(filePath(id, "histories.json"), signal) : undefined,
  ]);
  if (!contents.times.length) return null;
  const [fields, series] = (["fields", "cracks"] as const).map((stem) =>
    has(`${stem}-0000.vtu`) ? new Series(id, stem, signal) : undefined,
  );
  const table = files.find(({ name }) => name === "cracks.csv");
  const readable = contents.dimension === 3 && (table?.bytes ?? Infinity) <= LARGEST_TABLE_BYTES;
  const cracks = series ?? (readable ? new CrackTable(id, contents, signal) : undefined);
  const { body } = parseDocument(text);
  const layout = readLayout(body);
  const { lines } = contents.mesh;
  const domain = layout?.domain ?? {
    min: lines.map((line) => line[0]),
    max: lines.map((line) => line[line.length - 1]),
  };
  const verdicts = summary ? verdictsOf(summary) : [];
  return {
    id,
    files,
    contents,
    summary,
    verdicts,
    histories,
    clock: new Clock(contents),
    layout,
    domain,
    solvesFlow: !member(body, "reservoir"),
    fields,
    cracks,
  };
}

/** The cracks at an output, and the first output that has the same mesh. */
export function meshAt(
  { cracks, earlier = [] }: Pick<Contents, "cracks" | "earlier">,
  output: number,
): { cracks: Contents["cracks"]; first: number } {
  const passed = earlier.filter(({ until }) => until <= output);
  return { cracks: earlier.at(passed.length)?.cracks ?? cracks, first: passed.at(-1)?.until ?? 0 };
}

/** Whether a column, a series or a norm of this name says anything in this run. */
export function applies({ solvesFlow }: Run, name: string): boolean {
  return solvesFlow || !/^(darcy_flux|flux|flow_across|permeability)/.test(name);
}

/** One number per point, or for the rock per cell: a scalar, a component, or a vector's magnitude. */
export interface Part {
  /** As in the CSV files, such as `stress_xy`. */
  key: string;
  label: string;
  column: Column;
  component: number | "magnitude";
  isRock?: boolean;
}

export function partsOf(columns: Column[], dimension: number): Part[] {
  return columns.flatMap((column) => {
    const { name, components } = column;
    const parts = components.flatMap((suffix, component): Part[] =>
      dimension === 2 && ["z", "yz", "xz"].includes(suffix)
        ? []
        : [{ key: suffix ? `${name}_${suffix}` : name, label: `${words(name)} ${suffix}`.trim(), column, component }],
    );
    const magnitude: Part = { key: name, label: `${words(name)} magnitude`, column, component: "magnitude" };
    return components.length === 3 ? [magnitude, ...parts] : parts;
  });
}

/** A permeability has no magnitude: its components are no vector's. */
export function rockParts({ rock_columns = [], dimension }: Contents): Part[] {
  return partsOf(rock_columns, dimension)
    .filter(({ component }) => component !== "magnitude")
    .map((part) => ({ ...part, isRock: true }));
}

export function pick({ column, component }: Part, array: Float64Array): Float64Array {
  const width = column.components.length;
  return new Float64Array(array.length / width).map((_, point) =>
    component === "magnitude"
      ? Math.hypot(array[3 * point], array[3 * point + 1], array[3 * point + 2])
      : array[width * point + component],
  );
}
