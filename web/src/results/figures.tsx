// The server's figures of a job, which follow the field, the time and the slice on the screen.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { getJson } from "../api/client";
import { choose } from "../faults/choice";
import { AXIS_NAMES } from "../plane/view";
import { setQuery } from "../router";
import { Check, Select } from "../ui/controls";
import { words } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Card } from "../ui/notices";
import type { CrackChoice } from "./cracks";
import { Plot } from "./plot";
import type { Part, Run } from "./run";
import type { Cut } from "./section";

interface FiguresProps {
  run: Run;
  part?: Part;
  output: number;
  cut?: Cut;
}

/** Stands for whichever field is on the screen. */
const FIELD = "field";

export function Figures({ run: { id, contents, solvesFlow }, part, output, cut }: FiguresProps): JSX.Element {
  const owner = `v1/jobs/${id}`;
  const { value } = useLoad((signal) => getJson<{ plots: string[] }>(`${owner}/plots`, signal), [id]);
  const columns = [...contents.field_columns, ...(contents.rock_columns ?? [])];
  const isField = (name: string): boolean => columns.some((column) => name.startsWith(column.name));
  // The map of subsidence has a card of its own.
  const plots = value?.plots.filter((name) => name !== "subsidence");
  const names = new Set(plots?.map((name) => (isField(name) ? FIELD : name)));
  const [chosen, setChosen] = useState("mesh");
  const [deformed, setDeformed] = useState(false);
  const [streamlines, setStreamlines] = useState(solvesFlow);

  const query = new URLSearchParams();
  if (!contents.steady && (chosen === FIELD || chosen.startsWith("crack-")))
    query.set("time", String(contents.times[output]));
  if (cut && (chosen === FIELD || chosen === "mesh")) {
    query.set("slice", AXIS_NAMES[cut.axis]);
    query.set("at", String(cut.level));
  }
  if (chosen === FIELD && deformed) query.set("deformed", "true");
  if (chosen === FIELD && streamlines) query.set("streamlines", "true");
  const label = (name: string): string => (name.startsWith("crack-") ? name.replace("crack-", "Crack: ") : words(name));
  const tools = (
    <div class="actions">
      {chosen === FIELD && solvesFlow && <Check label="Streamlines" value={streamlines} onChange={setStreamlines} />}
      {chosen === FIELD && <Check label="Deformed" value={deformed} onChange={setDeformed} />}
      <Select
        label="Figure"
        value={chosen}
        options={[...names].map((name) => [name, label(name)])}
        onChange={setChosen}
      />
    </div>
  );
  return (
    <Card title="Figures" tools={tools}>
      <Plot owner={owner} name={chosen === FIELD && part ? part.key : chosen} query={String(query)} />
    </Card>
  );
}

/** One quantity on one crack of a 3D case. */
export function CrackFigure({
  run: { id, contents },
  output,
  choice,
}: FiguresProps & { choice: CrackChoice }): JSX.Element {
  const { names } = contents.cracks;
  const crack = names[choice.crack] ?? names[0];
  const query = new URLSearchParams({ quantity: choice.part?.key ?? "" });
  if (!contents.steady) query.set("time", String(contents.times[output]));
  const tools = (
    <div class="actions">
      <Select label="Crack" value={crack} options={names.map((name) => [name, name])} onChange={choose} />
      <Select
        label="Quantity on the crack"
        value={choice.part?.key ?? ""}
        options={choice.parts.map(({ key, label }) => [key, label])}
        onChange={(quantity) => setQuery({ quantity })}
      />
    </div>
  );
  return (
    <Card title="On a crack" tools={tools}>
      <Plot owner={`v1/jobs/${id}`} name={`crack-${crack}`} query={String(query)} />
    </Card>
  );
}
