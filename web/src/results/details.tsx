// How well the run solved its equations, and its files.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Summary } from "../api/types";
import { filePath } from "../api/work";
import { Download, Select } from "../ui/controls";
import { bytes, duration, number, percent, raised, words } from "../ui/format";
import { Card } from "../ui/notices";
import { Table } from "../ui/table";
import { applies, type Run } from "./run";

export function Residuals({ run, summary }: { run: Run; summary: Summary }): JSX.Element | null {
  const [trim, setTrim] = useState("");
  const cracks = Object.entries(summary.cracks);
  if (!cracks.length) return null;
  const [, first] = cracks[0];
  const norms = Object.keys(first.residuals).filter((norm) => applies(run, norm));
  const trims = Object.keys(first.trimmed_residuals).map((share): [string, string] => [
    share,
    `Without ${share}% at each end`,
  ]);
  const rows = cracks.map(([name, crack]) => [
    name,
    ...norms.map((norm) => number((trim ? crack.trimmed_residuals[trim] : crack.residuals)[norm], 3)),
  ]);
  const { length, pressure, time } = summary.units;
  const measure = run.contents.dimension === 2 ? `√${length}` : length;
  const fluxes = run.solvesFlow ? `fluxes in ${raised(`${length}/${time}`)} · ${measure}, ` : "";
  return (
    <Card
      title="Residual norms"
      tools={<Select label="Trimming" value={trim} options={[["", "Whole crack"], ...trims]} onChange={setTrim} />}
    >
      <Table label="Residual norms" head={["Crack", ...norms.map(words)]} rows={rows} limit={10} />
      <p class="hint">
        L² norms on the true crack at the last time: {fluxes}tractions in {pressure} · {measure}. They are no error
        bars.{" "}
        {summary.accuracy
          ? "Those stand beside each result, after ±."
          : "To learn whether the mesh is fine enough, copy the case and make a convergence study of it."}
      </p>
    </Card>
  );
}

export function Facts({ summary: { solver, mass_balance, accuracy, reservoir } }: { summary: Summary }): JSX.Element {
  const fieldError = (name: string): string => {
    const error = accuracy?.errors[`/fields/${name}`];
    return typeof error === "number" ? `± ${number(100 * error, 2)}%` : "–";
  };
  const facts = {
    ...(accuracy && {
      Tolerance: `${percent(accuracy.tolerance)}, ${accuracy.met ? "met" : "not met"}`,
      Passes: String(accuracy.passes),
      "Pressure field": fieldError("pressure"),
      "Displacement field": fieldError("displacement"),
    }),
    Unknowns: solver.unknowns.toLocaleString("en"),
    Integrator: solver.integrator,
    "Linear solves": String(solver.solves),
    "Linear residual": number(solver.linear_residual, 2),
    ...(!reservoir && { "Mass balance error": number(mass_balance.relative_error, 2) }),
    "Solver time": duration(solver.seconds.total),
  };
  return (
    <Card title="Solver">
      <dl class="facts">
        {Object.entries(facts).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}

export function Downloads({ run: { id, files, fields }, output }: { run: Run; output: number }): JSX.Element {
  // Of the files that each output time has, those of the time on the screen. The server makes its CSV on request.
  const serial = String(output).padStart(4, "0");
  const listed = files.filter(({ name }) => [undefined, serial].includes(/^(?:fields|cracks)-(\d+)\./.exec(name)?.[1]));
  const table = `fields-${serial}.csv`;
  if (fields && !listed.some(({ name }) => name === table)) listed.push({ name: table, bytes: null });
  listed.sort((a, b) => a.name.localeCompare(b.name));
  const zip = (
    <Download path={`v1/jobs/${id}/files.zip`} name={`${id}.zip`}>
      All files and times as zip
    </Download>
  );
  return (
    <Card title="Downloads" tools={zip}>
      <ul class="files">
        {listed.map(({ name, bytes: size }) => (
          <li key={name}>
            <Download path={filePath(id, name)} name={name} />
            <span class="muted">{size === null ? "on request" : bytes(size)}</span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
