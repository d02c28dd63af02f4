import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { STATUSES, type Status, type Study } from "../api/types";
import { isActive } from "../api/work";
import { Frame } from "../jobs/frame";
import { Badge, ToleranceBadge } from "../jobs/status";
import { Plot } from "../results/plot";
import { Download, Select } from "../ui/controls";
import { count, labelled, number, quantity, withError, words } from "../ui/format";
import { Card, Warnings } from "../ui/notices";
import { Table } from "../ui/table";

const ESTIMATE = "_error_estimate";
/** After the name of a result on a chosen mesh. */
const ERROR = "_error";
const FAILURE = ".first_failure_time";
const isParameter = (column: string): boolean => column === "cells" || column.startsWith("/");
const parametersOf = ({ table }: Study): string[] => Object.keys(table[0] ?? {}).filter(isParameter);

/** The result columns by what they are about: `probes.a.pressure` is about `probes.a`. */
function groupsOf({ table }: Study): Map<string, string[]> {
  const groups = new Map<string, string[]>([["", []]]);
  for (const column of Object.keys(table[0] ?? {})) {
    if (
      ["member", "job", "status", "error", "warnings", "tolerance", "met"].includes(column) ||
      isParameter(column) ||
      column.endsWith(ESTIMATE) ||
      (column.endsWith(ERROR) && column.slice(0, -ERROR.length) in table[0])
    )
      continue;
    const group = column.slice(0, Math.max(0, column.lastIndexOf(".")));
    const others = groups.get(group) ?? [];
    groups.set(group, column.endsWith(FAILURE) ? [column, ...others] : [...others, column]);
  }
  return groups;
}

/** No failure time means that the fault holds, but only where it was judged. */
function shown(row: Record<string, unknown>, column: string): unknown {
  const judged = column.endsWith(FAILURE) && typeof row[column.replace(FAILURE, ".max_coulomb_stress")] === "number";
  return row[column] ?? (judged ? "holds" : null);
}

function Cell({ value, error, order }: { value: unknown; error: unknown; order?: number | null }): JSX.Element {
  const text =
    typeof error !== "number" && Number.isInteger(value) && Math.abs(Number(value)) < 1e9
      ? Number(value).toLocaleString("en")
      : withError(value as number, error as number);
  return (
    <>
      {typeof value === "string" ? value : text}
      {typeof order === "number" && <small class="muted">order {number(order, 2)}</small>}
    </>
  );
}

function Members({ study }: { study: Study }): JSX.Element {
  const groups = groupsOf(study);
  const [chosen, setChosen] = useState<string>();
  const parameters = parametersOf(study);
  const names = [...groups.keys()];
  // A sweep opens on its first fault or probe; a convergence study on its errors.
  const group =
    chosen ?? (parameters[0] === "cells" ? "" : (names.find((name) => name.startsWith("cracks.")) ?? names[1] ?? ""));
  const columns = groups.get(group) ?? [];
  const head = columns.map((column) =>
    labelled(words(column.slice(group ? group.length + 1 : 0)), study.units?.[column] ?? ""),
  );
  const rows = study.table.map((row, index): ComponentChildren[] => [
    <a key="job" href={`#/jobs/${study.jobs[index]}`}>
      Job&nbsp;{index + 1}
    </a>,
    <>
      <span class="badges">
        <Badge status={row.status as Status} />
        <ToleranceBadge {...row} />
      </span>
      {row.warnings ? <small class="muted">{count(Number(row.warnings), "warning")}</small> : null}
      {row.error ? <small class="bad-text">{String(row.error)}</small> : null}
    </>,
    ...parameters.map((column) => (typeof row[column] === "string" ? row[column] : JSON.stringify(row[column]))),
    ...columns.map((column) => (
      <Cell
        key={column}
        value={shown(row, column)}
        error={row[column + ERROR]}
        order={study.orders?.[column]?.[index]}
      />
    )),
  ]);
  const tools = (
    <div class="actions">
      <Select
        label="Columns"
        value={group}
        options={names.map((name) => [name, name || "Overview"])}
        onChange={setChosen}
      />
      <Download path={`v1/studies/${study.id}/table.csv`} name="table.csv" />
    </div>
  );
  const tally = STATUSES.filter((status) => study.counts[status]).map((status) => `${study.counts[status]} ${status}`);
  return (
    <Card title="Members" tools={tools}>
      <Table
        label="Members"
        head={["Member", "Status", ...parameters.map((column) => column.replace(/^cells$/, "Cells")), ...head]}
        rows={rows}
        texts={2 + parameters.length}
      />
      <p class="hint">
        {count(rows.length, "job")}: {tally.join(", ")}. Results are at the last output time.
        {study.orders && " A mesh's error is its relative difference from the next finer one."}
      </p>
    </Card>
  );
}

function ErrorLeft({ study: { table, units } }: { study: Study }): JSX.Element | null {
  const suffix = `.pressure${ESTIMATE}`;
  const estimated = Object.keys(table[0] ?? {}).filter((column) => column.endsWith(suffix));
  const finest = table.findLast((row) => typeof row[estimated[0]] === "number");
  if (!finest) return null;
  const rows = estimated.map((column) => {
    const probe = column.slice(0, -suffix.length);
    const cell = (key: string): string => quantity(finest[key] as number, units?.[key] ?? "", 2);
    return [probe.slice("probes.".length), cell(column), cell(`${probe}.displacement${ESTIMATE}`)];
  });
  return (
    <Card title={`Error left at ${finest.cells} cells`}>
      <Table label="Error left" head={["Probe", "Pressure", "Displacement"]} rows={rows} limit={12} />
      <p class="hint">An estimate of the largest error over the output times. If it is too large, refine the mesh.</p>
    </Card>
  );
}

function StudyPlot({ study }: { study: Study }): JSX.Element {
  const [column, setColumn] = useState("");
  const [rank, setRank] = useState(0);
  const swept = study.orders ? [] : parametersOf(study);
  const kind = study.orders ? "convergence" : "sweep";
  const name = rank ? `${kind}-${rank + 1}` : kind;
  const columns = [...groupsOf(study).values()]
    .flat()
    .filter((key) => study.table.some((row) => typeof row[key] === "number"));
  const options = ["", ...columns].map((key): [string, string] => [key, key || "Overview"]);
  const tools = (
    <div class="actions">
      <Select label="Quantity" value={column} options={options} onChange={setColumn} />
      {swept.length > 1 && (
        <Select
          label="Against"
          value={rank}
          options={swept.map((pointer, index) => [index, `against ${pointer}`])}
          onChange={setRank}
        />
      )}
    </div>
  );
  return (
    <Card title={words(kind)} tools={tools}>
      <Plot owner={`v1/studies/${study.id}`} name={name} query={column && `quantity=${encodeURIComponent(column)}`} />
    </Card>
  );
}

export function StudyPage({ id }: { id: string }): JSX.Element {
  return (
    <Frame<Study> kind="studies" id={id}>
      {(study) => (
        <>
          <Warnings warnings={study.warnings} />
          <Members study={study} />
          <div class={study.orders ? "columns wide-first" : "stack"}>
            {!isActive(study) && study.counts.succeeded > 0 && <StudyPlot study={study} />}
            <ErrorLeft study={study} />
          </div>
        </>
      )}
    </Frame>
  );
}
