// The series of `result.json`: a chart in time, or a table where there is one time.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { CrackSummary, Peak, Summary } from "../api/types";
import { AXIS_NAMES } from "../plane/view";
import { Check, Select } from "../ui/controls";
import { labelled, withError, words } from "../ui/format";
import { Card } from "../ui/notices";
import { Table } from "../ui/table";
import { MOST_CURVES } from "./chart";
import { errorOf, peakError } from "./errors";
import { applies, type Run } from "./run";
import { type Course, TimeChart } from "./time";

interface Quantity {
  group: string;
  name: string;
  unit: string;
  curves: Course[];
}

function quantities(run: Run, summary: Summary): Quantity[] {
  const {
    contents: { dimension },
    histories,
  } = run;
  const { units, steady, probes, wells, cracks, mass_balance } = summary;
  const { length, pressure, time } = units;
  const bulk = `${length}${summary.thickness ? 3 : dimension}`;
  const rate = `${bulk}/${time}`;
  const volume = steady ? rate : bulk;
  const all: Quantity[] = [];
  const add = (group: string, name: string, unit: string, curves: Course[]): void => {
    if (curves.some(({ values }) => values.some(Number.isFinite))) all.push({ group, name, unit, curves });
  };
  /** A curve for each owner that has the result `key`. Its components share one error, and have a `column` each. */
  const across =
    <T,>(list: "probes" | "wells" | "cracks", owners: Record<string, T>) =>
    (key: string, series: (owner: T) => number[] | undefined, column = key): Course[] =>
      Object.entries(owners).flatMap(([name, owner]) => {
        const values = series(owner);
        const between = (histories?.[list][name] as Record<string, number[]> | undefined)?.[column];
        return values ? { name, values, between, error: errorOf(summary, list, name, key) } : [];
      });
  const [ofProbes, ofWells, ofCracks] = [across("probes", probes), across("wells", wells), across("cracks", cracks)];

  add(
    "Probes",
    "Pressure",
    pressure,
    ofProbes("pressure", (probe) => probe.pressure),
  );
  AXIS_NAMES.slice(0, dimension).forEach((name, axis) => {
    const curves = ofProbes("displacement", (probe) => probe.displacement.map((u) => u[axis]), `displacement_${name}`);
    add("Probes", `Displacement ${name}`, length, curves);
  });
  for (const part of Object.keys(Object.values(probes)[0]?.stress[0] ?? {})) {
    const curves = ofProbes("stress", (probe) => probe.stress.map((stress) => stress[part]), `stress_${part}`);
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
    length,
    max_coulomb_stress: pressure,
    slipping_fraction: "",
    seismic_moment: `${pressure} ${bulk}`,
    magnitude: "",
    max_slip: length,
    mean_slip: length,
    max_opening: length,
    mean_opening: length,
    mean_normal_traction: pressure,
    mean_shear_traction: pressure,
    flow_across: rate,
  } satisfies Partial<Record<keyof CrackSummary, string>>;
  for (const [key, unit] of Object.entries(crackUnits).filter(([key]) => applies(run, key))) {
    add(
      "Cracks",
      words(key),
      unit,
      ofCracks(key, (crack) => crack[key as keyof typeof crackUnits]?.map((value) => value ?? Number.NaN)),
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
  const terms = run.solvesFlow ? (["injected", "boundary_outflow", "stored"] as const) : [];
  add(
    "Mass balance",
    steady ? "Rate" : "Volume",
    volume,
    terms.map((key) => ({ name: words(key), values: mass_balance[key] })),
  );
  return all;
}

/** The largest in size first. Older results have none. */
function Peaks({ run, summary, list }: { run: Run; summary: Summary; list: "wells" | "probes" }): JSX.Element | null {
  const peaks = Object.entries<{ peak_pressure?: Peak }>(summary[list]).flatMap(([name, { peak_pressure }]) =>
    peak_pressure ? { name, ...peak_pressure } : [],
  );
  if (!peaks.length) return null;
  const rows = peaks
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
    .map(({ name, value, time }) => [name, withError(value, peakError(summary, list, name)), run.clock.found(time)]);
  const head = [words(list), labelled("Peak pressure", summary.units.pressure), "When"];
  return <Table label="Peaks" head={head} rows={rows} limit={6} />;
}

export function Histories({ run, summary }: { run: Run; summary: Summary }): JSX.Element | null {
  const { times, steady } = summary;
  const all = useMemo(() => quantities(run, summary), [run]);
  const [chosen, setChosen] = useState(0);
  const [filter, setFilter] = useState("");
  const uneven = times[0] > 0 && times[times.length - 1] > 20 * times.length * times[0];
  const [logarithmic, setLogarithmic] = useState(uneven && !run.clock.instant);
  const shown = useMemo(() => {
    const { curves = [] } = all[chosen] ?? {};
    return curves.filter((curve) => curves.length <= MOST_CURVES || curve.name.includes(filter)).slice(0, MOST_CURVES);
  }, [all, chosen, filter]);
  // A reservoir with no cracks and no probes has none of these series.
  if (!all.length) return null;
  const { group, name, unit, curves } = all[chosen];
  const charted = times.length > 1 || (!steady && curves.every(({ between }) => between));
  const crowded = charted && curves.length > MOST_CURVES;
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
        <TimeChart
          clock={run.clock}
          times={run.histories?.times}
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
      {charted && name === "Pressure" && (
        <Peaks run={run} summary={summary} list={group === "Wells" ? "wells" : "probes"} />
      )}
      {name === "Magnitude" && <p class="hint">A magnitude counts all of a fault's slip so far as one event.</p>}
      {charted && shown.some(({ error }) => error !== undefined) && (
        <p class="hint">Each band, and the number after ±, is the largest estimated error over all times.</p>
      )}
    </Card>
  );
}
