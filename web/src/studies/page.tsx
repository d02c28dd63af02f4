import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { getJson } from "../api/client";
import type { Study } from "../api/types";
import { isActive } from "../api/work";
import { Frame } from "../jobs/frame";
import { Plot } from "../results/plot";
import { Select } from "../ui/controls";
import { quantity, words } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Card, Warnings } from "../ui/notices";
import { Table } from "../ui/table";
import { ESTIMATE, groupsOf, parametersOf } from "./columns";
import { Members } from "./members";
import { Uncertainty } from "./uncertainty";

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

function Figures({ id }: Study): JSX.Element | null {
  const owner = `v1/studies/${id}`;
  const { value } = useLoad((signal) => getJson<{ plots: string[] }>(`${owner}/plots`, signal), [id]);
  const [chosen, setChosen] = useState<string>();
  if (!value?.plots.length) return null;
  const name = chosen ?? value.plots[0];
  const options = value.plots.map((name): [string, string] => [name, words(name)]);
  return (
    <Card title="Figures" tools={<Select label="Figure" value={name} options={options} onChange={setChosen} />}>
      <Plot owner={owner} name={name} />
    </Card>
  );
}

function Report({ study }: { study: Study }): JSX.Element {
  const plotted = !isActive(study) && study.counts.succeeded > 0;
  // Draws have no quantiles until one is solved, but may show that they share a job.
  if (study.quantiles || study.jobs.length < study.table.length) {
    return <Uncertainty study={study} figures={plotted && <Figures {...study} />} />;
  }
  return (
    <>
      <Members study={study} />
      <div class={study.orders ? "columns wide-first" : "stack"}>
        {plotted && <StudyPlot study={study} />}
        <ErrorLeft study={study} />
      </div>
    </>
  );
}

export function StudyPage({ id }: { id: string }): JSX.Element {
  return (
    <Frame<Study> kind="studies" id={id}>
      {(study) => (
        <>
          <Warnings warnings={study.warnings} />
          <Report study={study} />
        </>
      )}
    </Frame>
  );
}
