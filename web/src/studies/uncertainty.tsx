// The page of an uncertainty study.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Study } from "../api/types";
import { useChosen } from "../faults/choice";
import { loadRun } from "../results/run";
import type { Clock } from "../ui/clock";
import { Select } from "../ui/controls";
import { number } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Card, Empty, Loading, Notice } from "../ui/notices";
import { Table } from "../ui/table";
import { answersFirst, FAILURE, isParameter, subjectOf, titleOf } from "./columns";
import { rankedFaults } from "./draws";
import { Members } from "./members";
import { Probabilities } from "./probability";

/** A weaker correlation has no direction worth naming: the result may peak within the parameter's range. */
const LEAST_CORRELATION = 0.1;

function Sensitivity({ study, subject, picker }: { study: Study; subject: string; picker: JSX.Element }): JSX.Element {
  const [column, influences] =
    Object.entries(study.sensitivity ?? {}).find(([key]) => subjectOf(key) === subject) ?? [];
  const rows = influences?.map(({ parameter, share, correlation }) => [
    parameter,
    Math.abs(correlation) < LEAST_CORRELATION ? "" : correlation > 0 ? "raises" : "lowers",
    <span key="share" class="share">
      <meter value={share} aria-hidden="true" /> {Math.round(100 * Math.max(0, share))}%
    </span>,
  ]);
  return (
    <Card title="Which parameter matters" tools={picker}>
      {column && rows ? (
        <>
          <Table label="Sensitivity" head={["Parameter", "Effect", "Share"]} rows={rows} texts={2} limit={8} />
          <p class="hint">
            The share of the variance of its {column.endsWith("pressure") ? "peak pressure" : "peak Coulomb stress"}{" "}
            that each parameter explains alone, and whether a higher value raises or lowers it.
          </p>
        </>
      ) : (
        <Empty title="Nothing to rank">That takes a peak that varies, over at least 16 solved draws.</Empty>
      )}
    </Card>
  );
}

function Quantiles({ study, subject, clock }: { study: Study; subject: string; clock?: Clock }): JSX.Element {
  const { quantiles = {} } = study;
  const all = Object.keys(quantiles);
  const text = (column: string, value: number | null): string => {
    if (!column.endsWith(FAILURE)) return number(value);
    return value === null ? "holds" : clock?.steady ? "fails" : clock?.instant ? clock.found(value) : number(value);
  };
  const columns = [...answersFirst(all.filter((key) => subjectOf(key) === subject)), ...all.filter(isParameter)];
  const rows = columns.map((column) => {
    const { p10, p50, p90 } = quantiles[column];
    return [titleOf(study, column, clock), ...[p10, p50, p90].map((value) => text(column, value))];
  });
  return (
    <Card title="Quantiles">
      <Table label="Quantiles" head={[subject || "Parameter", "P10", "P50", "P90"]} rows={rows} limit={9} />
      <p class="hint">A tenth of the draws lie below P10, half below P50, and nine tenths below P90.</p>
    </Card>
  );
}

export function Uncertainty({ study, figures }: { study: Study; figures: JSX.Element | false }): JSX.Element {
  const job = study.table.find(({ status }) => status === "succeeded")?.job;
  const {
    value: run,
    error,
    loading,
  } = useLoad(
    async (signal) => (typeof job === "string" ? loadRun({ id: job, status: "succeeded" }, signal) : null),
    [job],
  );
  const names = useMemo(() => rankedFaults(study), [study]);
  const chosen = useChosen(names[0]);
  // Wells and probes can be picked too, until another fault is chosen.
  const [picked, setPicked] = useState<{ subject: string; chosen?: string }>();
  const results = Object.keys(study.quantiles ?? {}).filter((column) => !isParameter(column));
  const subjects = [...new Set(results.map(subjectOf))];
  const wanted = picked && picked.chosen === chosen ? picked.subject : `cracks.${chosen}`;
  const subject = subjects.includes(wanted) ? wanted : (subjects[0] ?? "");
  const picker = (
    <Select
      label="Results of"
      value={subject}
      options={subjects.map((name) => [name, name])}
      onChange={(subject) => setPicked({ subject, chosen })}
    />
  );
  const sensitivity = subjects.length > 0 && <Sensitivity study={study} subject={subject} picker={picker} />;
  if (loading && !run) return <Loading />;
  return (
    <>
      {error && <Notice tone="bad" title={error.message} />}
      {run && names.length ? (
        <Probabilities study={study} run={run} chosen={chosen}>
          {sensitivity}
        </Probabilities>
      ) : (
        sensitivity
      )}
      <div class="columns">
        {study.quantiles && <Quantiles study={study} subject={subject} clock={run?.clock} />}
        {figures}
      </div>
      <Members study={study} drawn subject={subject} clock={run?.clock} />
    </>
  );
}
