// A study's table, a page at a time: there may be a hundred thousand draws.

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { STATUSES, type Status, type Study } from "../api/types";
import { Badge, ToleranceBadge } from "../jobs/status";
import { type Clock, dateText } from "../ui/clock";
import { Button, Download, Select } from "../ui/controls";
import { count, number, withError } from "../ui/format";
import { Card } from "../ui/notices";
import { Table } from "../ui/table";
import { ERROR, FAILURE, groupsOf, PEAK, parametersOf, titleOf } from "./columns";

const PAGE = 20;

function cellText(row: Study["table"][0], column: string, clock?: Clock): string {
  const [value, error] = [row[column], row[column + ERROR]];
  if (typeof value === "string") return /(^|\.first_failure_)date$/.test(column) ? dateText(value) : value;
  if (column.endsWith(FAILURE)) {
    if (typeof value === "number" && clock?.instant) return clock.found(value, error as number);
    // No failure time means that the fault holds, but only where it was judged.
    const judged = [PEAK, ".max_coulomb_stress"].some((key) => typeof row[column.replace(FAILURE, key)] === "number");
    if (value === null && judged) return "holds";
  }
  return typeof error !== "number" && Number.isInteger(value) && Math.abs(Number(value)) < 1e9
    ? Number(value).toLocaleString("en")
    : withError(value as number, error as number);
}

function Outcome({ row }: { row: Study["table"][0] }): JSX.Element {
  return (
    <>
      <span class="badges">
        <Badge status={row.status as Status} />
        <ToleranceBadge {...row} />
      </span>
      {row.warnings ? <small class="muted">{count(Number(row.warnings), "warning")}</small> : null}
      {row.error ? <small class="bad-text">{String(row.error)}</small> : null}
    </>
  );
}

interface MembersProps {
  study: Study;
  /** Whether the rows are an uncertainty study's. */
  drawn?: boolean;
  /** Whose results show at first. */
  subject?: string;
  /** Only where all members have the same times. */
  clock?: Clock;
}

export function Members({ study, drawn, subject = "", clock }: MembersProps): JSX.Element {
  const { table, orders, counts } = study;
  const groups = groupsOf(study);
  const [picked, setPicked] = useState<{ group: string; subject: string }>();
  const [first, setFirst] = useState(0);
  const parameters = parametersOf(study);
  const names = [...groups.keys()].filter((name) => groups.get(name)?.length);
  // A sweep opens on its first fault or probe; a convergence study on its errors.
  const usual = parameters[0] === "cells" ? "" : (names.find((name) => name.startsWith("cracks.")) ?? names[1] ?? "");
  const group = picked?.subject === subject ? picked.group : subject && groups.has(subject) ? subject : usual;
  const columns = (groups.get(group) ?? []).filter((column) => !(clock && column.endsWith(".first_failure_date")));
  const parameterText = (value: unknown): string =>
    typeof value === "string" ? value : drawn ? number(value as number) : JSON.stringify(value);
  const rows = table.slice(first, first + PAGE).map((row, index): ComponentChildren[] => [
    <a key="job" href={`#/jobs/${row.job}`}>
      {drawn ? "Draw" : "Job"}&nbsp;{first + index + 1}
    </a>,
    <Outcome key="outcome" row={row} />,
    ...parameters.map((column) => parameterText(row[column])),
    ...columns.map((column) => {
      const order = orders?.[column]?.[first + index];
      return (
        <>
          {cellText(row, column, clock)}
          {typeof order === "number" && <small class="muted">order {number(order, 2)}</small>}
        </>
      );
    }),
  ]);
  const tools = (
    <div class="actions">
      {names.length > 0 && (
        <Select
          label="Columns"
          value={group}
          options={names.map((name) => [name, name || "Overview"])}
          onChange={(group) => setPicked({ group, subject })}
        />
      )}
      <Download path={`v1/studies/${study.id}/table.csv`} name="table.csv" />
    </div>
  );
  const title = drawn ? "Draws" : "Members";
  const tally = STATUSES.filter((status) => counts[status]).map((status) => `${counts[status]} ${status}`);
  return (
    <Card title={title} tools={tools}>
      <Table
        label={title}
        head={[
          drawn ? "Draw" : "Member",
          "Status",
          ...[...parameters, ...columns].map((key) => titleOf(study, key, clock)),
        ]}
        rows={rows}
        texts={2 + parameters.length}
      />
      <div class="hint actions spread">
        <p>
          {count(study.jobs.length, "job")}: {tally.join(", ")}.{" "}
          {study.jobs.length < table.length
            ? "All draws share its solve, and its own page shows the medians."
            : "Peaks are over the whole run, and other results at the last output."}
          {orders && " A mesh's error is its relative difference from the next finer one."}
        </p>
        {table.length > PAGE && (
          <div class="actions">
            {first + 1} to {first + rows.length} of {table.length.toLocaleString("en")}
            <Button disabled={first === 0} onClick={() => setFirst(first - PAGE)}>
              Previous
            </Button>
            <Button disabled={first + PAGE >= table.length} onClick={() => setFirst(first + PAGE)}>
              Next
            </Button>
          </div>
        )}
      </div>
    </Card>
  );
}
