// The series of `result.json`: a chart in time, or a table where there is one time.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { CrackSummary, Summary } from "../api/types";
import { AXIS_NAMES } from "../plane/view";
import { Check, Select } from "../ui/controls";
import { labelled, readableTime, withError, words } from "../ui/format";
import { Card } from "../ui/notices";
import { Table } from "../ui/table";
import { Chart, type Curve, MOST_CURVES } from "./chart";
import { errorOf } from "./errors";

interface Quantity {
  group: string;
  name: string;
  unit: string;
  curves: Curve[];
}

function quantities(summary: Summary, dimension: number): Quantity[] {
  const { units, steady, probes, wells, cracks, mass_balance } = summary;
  const { length, pressure, time } = units;
  const rate = `${length}${dimension}/${time}`;
  const volume = steady ? rate : `${length}${dimension}`;
  const all: Quantity[] = [];
  const add = (group: string, name: string, unit: string, curves: Curve[]): void => {
    if (curves.length) all.push({ group, name, unit, curves });
  };
  /** A curve for each owner that has the result `key`. Its components share one error. */
  const across =
    <T,>(list: string, owners: Record<string, T>) =>
    (key: string, series: (owner: T) => number[] | undefined): Curve[] =>
      Object.entries(owners).flatMap(([name, owner]) => {
        const values = series(owner);
        return values ? { name, values, error: errorOf(summary, list, name, key) } : [];
      });
  const [ofProbes, ofWells, ofCracks] = [across("probes", probes), across("wells", wells), across("cracks", cracks)];

  add(
    "Probes",
    "Pressure",
    pressure,
    ofProbes("pressure", (probe) => probe.pressure),
  );
  AXIS_NAMES.slice(0, dimension).forEach((name, axis) => {
    const curves = ofProbes("displacement", (probe) => probe.displacement.map((u) => u[axis]));
    add("Probes", `Displacement ${name}`, length, curves);
  });
  for (const part of Object.keys(Object.values(probes)[0]?.stress[0] ?? {})) {
    const curves = ofProbes("stress", (probe) => probe.stress.map((stress) => stress[part]));
    add("Probes", `Stress ${part}`, pressure, curves);
  }
  add(
    "Wells",
    "Pressure",
    pressure,
    ofWells("pressure", (well) => well.pressure),
  );
  add(
    "Wells",
    steady ? "Rate" : "Volume",
    volume,
    ofWells("volume", (well) => well.volume),
  );
  const rates = steady ? [] : ofWells("rate", (well) => well.rate);
  add("Wells", "Rate", rate, rates);

  const crackUnits = {
    max_coulomb_stress: pressure,
    slipping_fraction: "",
    seismic_moment: `${pressure} ${length}${dimension}`,
    max_slip: length,
    mean_slip: length,
    max_opening: length,
    mean_opening: length,
    mean_normal_traction: pressure,
    mean_shear_traction: pressure,
    flow_across: rate,
  } satisfies Partial<Record<keyof CrackSummary, string>>;
  for (const [key, unit] of Object.entries(crackUnits)) {
    add(
      "Cracks",
      words(key),
      unit,
      ofCracks(key, (crack) => crack[key as keyof typeof crackUnits]),
    );
  }
  for (const [key, name] of [
    ["k_i", "K I"],
    ["k_ii", "K II"],
  ] as const) {
    const tips = Object.entries(cracks).flatMap(([crack, { tips = [] }]) =>
      tips.map((tip, index) => ({
        name: `${crack}, tip ${index + 1}`,
        values: tip[key],
        error: errorOf(summary, "cracks", crack, "tips", index, key),
      })),
    );
    add("Tips", name, `${pressure} √${length}`, tips);
  }
  const terms = ["injected", "boundary_outflow", "stored"] as const;
  add(
    "Mass balance",
    steady ? "Rate" : "Volume",
    volume,
    terms.map((key) => ({ name: words(key), values: mass_balance[key] })),
  );
  return all;
}

export function Histories({ summary, dimension }: { summary: Summary; dimension: number }): JSX.Element {
  const { times, units } = summary;
  const [timeUnit, size] = readableTime(times[times.length - 1], units);
  const x = useMemo(() => times.map((time) => time / size), [times]);
  const all = useMemo(() => quantities(summary, dimension), [summary]);
  const [chosen, setChosen] = useState(
    Math.max(
      0,
      all.findIndex(({ name }) => name === "Max Coulomb stress"),
    ),
  );
  const [filter, setFilter] = useState("");
  const uneven = times[0] > 0 && times[times.length - 1] > 20 * times.length * times[0];
  const [logarithmic, setLogarithmic] = useState(uneven);
  const { group, name, unit, curves } = all[chosen];
  const charted = times.length > 1;
  const crowded = charted && curves.length > MOST_CURVES;
  const shown = useMemo(
    () => curves.filter((curve) => !crowded || curve.name.includes(filter)).slice(0, MOST_CURVES),
    [curves, filter],
  );
  const options = all.map((quantity, index): [number, string] => [index, `${quantity.group}: ${quantity.name}`]);
  const tools = (
    <div class="actions">
      {charted && times[0] > 0 && <Check label="Log time" value={logarithmic} onChange={setLogarithmic} />}
      <Select label="Quantity" value={chosen} options={options} onChange={setChosen} />
    </div>
  );
  return (
    <Card title={charted ? "In time" : "Values"} tools={tools}>
      {crowded && (
        <label class="slider inset">
          <span class="muted">
            {shown.length} of {curves.length} shown
          </span>
          <input
            type="search"
            placeholder="Filter by name"
            value={filter}
            onInput={(event) => setFilter(event.currentTarget.value)}
          />
        </label>
      )}
      {charted ? (
        <Chart
          x={x}
          xLabel={labelled("Time", timeUnit)}
          yLabel={labelled(name, unit)}
          curves={shown}
          logarithmic={logarithmic}
        />
      ) : (
        <Table
          label={group}
          head={[group, labelled(name, unit)]}
          rows={curves.map((curve) => [curve.name, withError(curve.values[0], curve.error)])}
          limit={5}
        />
      )}
      {charted && shown.some(({ error }) => error !== undefined) && (
        <p class="hint">Each band, and the number after ±, is the largest estimated error over all times.</p>
      )}
    </Card>
  );
}
