// A quantity along one crack of a 2D case, at the chosen time.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { choose } from "../faults/choice";
import { Select } from "../ui/controls";
import { labelled, words } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Card, Empty, Notice } from "../ui/notices";
import { Chart } from "./chart";
import { meshAt, type Part, partsOf, pick, type Run } from "./run";
import type { Series } from "./vtu";

/** The two sides of one quantity share a chart. */
function grouped(parts: Part[]): Map<string, Part[]> {
  const groups = new Map<string, Part[]>();
  for (const part of parts) {
    const name = words(part.key.replace(/_(plus|minus)(?=_|$)/, ""));
    groups.set(name, [...(groups.get(name) ?? []), part]);
  }
  return groups;
}

export function Along({
  run,
  series,
  output,
  crack,
}: {
  run: Run;
  series: Pick<Series, "inTurn">;
  output: number;
  crack: number;
}): JSX.Element {
  const { cracks } = meshAt(run.contents, output);
  const groups = useMemo(() => grouped(partsOf(run.contents.crack_columns, 2)), [run]);
  const [name, setName] = useState(groups.has("Coulomb stress") ? "Coulomb stress" : [...groups.keys()][0]);
  const { value, error } = useLoad(
    async (signal) => {
      const parts = groups.get(name) ?? [];
      const own = cracks.crack_of_point.flatMap((owner, point) => (owner === crack ? point : []));
      const curves = await Promise.all(
        parts.map(async (part) => {
          const values = pick(part, await series.inTurn(output, part.column.name, signal));
          return { name: part.label, values: own.map((point) => values[point]) };
        }),
      );
      return { x: own.map((point) => cracks.along[point]), yLabel: labelled(name, parts[0].column.unit), curves };
    },
    [crack, name, output],
  );

  const tools = (
    <div class="actions">
      <Select
        label="Crack"
        value={crack}
        options={[...cracks.names.entries()]}
        onChange={(index) => choose(cracks.names[index])}
      />
      <Select
        label="Quantity along the crack"
        value={name}
        options={[...groups.keys()].map((key) => [key, key])}
        onChange={setName}
      />
    </div>
  );
  const absent = value?.curves.every(({ values }) => values.every(Number.isNaN));
  return (
    <Card title="Along a crack" tools={tools}>
      {error && <Notice tone="bad" title={error.message} />}
      {absent && <Empty title="This does not apply to this crack" />}
      {value && !absent && <Chart {...value} xLabel="Fraction of the length" />}
    </Card>
  );
}
