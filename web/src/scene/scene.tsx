// The card of the 3D scene: what colours the cracks, what else shows, and the colour bars.

import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { between } from "../case/curves";
import type { Box } from "../case/layout";
import { choose } from "../faults/choice";
import { AXES_ACROSS, View } from "../plane/view";
import { RangeSelect } from "../results/colouring";
import { ColourBar } from "../results/colours";
import { type CrackChoice, PEAK_LABEL, useCrackValues } from "../results/cracks";
import type { Run } from "../results/run";
import type { Cut } from "../results/section";
import { probeOf, wellsOf } from "../results/sites";
import { describe, type Slice, SliceKey, useSliceScale } from "../results/slice";
import { setQuery } from "../router";
import { Check, Segments, Select } from "../ui/controls";
import { labelled } from "../ui/format";
import { useSize } from "../ui/hooks";
import { Card, Notice } from "../ui/notices";
import { useCamera } from "./camera";
import { framesOf, openingOf } from "./framing";
import { crackLabels, Labels } from "./labels";
import { useLayers } from "./layers";
import type { Direction } from "./orbit";
import type { Hit } from "./painter";
import { Stage } from "./stage";

/** Each shows the axes as the map of a slice does. */
const SIDES: Record<string, Direction> = {
  "From above": { trend: 0, plunge: 90 },
  South: { trend: 0, plunge: 0 },
  East: { trend: 270, plunge: 0 },
};

const EXAGGERATIONS = [1, 2, 5, 10, 20].map((factor): [number, string] => [factor, `Heights × ${factor}`]);

/** The map of a slice that just holds the box. */
function mapOf({ min, max }: Box, axis: number): View {
  const [a, b] = AXES_ACROSS[axis];
  const middle = between(min, max, 0.5);
  return new View({ center: [middle[a], middle[b]], scale: 1 }, [a, b], max[a] - min[a], max[b] - min[b]);
}

interface SceneProps {
  run: Run;
  output: number;
  choice: CrackChoice;
  cut: Cut;
  slice?: Slice;
}

export function Scene({ run, output, choice, cut, slice }: SceneProps): JSX.Element {
  const { contents } = run;
  const [horizons, setHorizons] = useState(true);
  const [sliceShown, setSliceShown] = useState(true);
  const [cutAway, setCutAway] = useState(false);
  const [named, setNamed] = useState(true);
  const [exaggeration, setExaggeration] = useState(1);
  const frames = useMemo(() => framesOf(contents, run.domain), [run]);
  const opening = useMemo(() => openingOf(contents.cracks), [run]);
  const [wells, probes] = useMemo(() => [wellsOf(run), contents.probes.map(probeOf)] as const, [run]);
  const room = useRef<HTMLDivElement>(null);
  const camera = useCamera(frames, opening, exaggeration, useSize(room));
  const { view, box } = camera;

  const painted = useCrackValues(run, choice, output);
  const map = useMemo(() => mapOf(box, cut.axis), [box, cut.axis]);
  const scaleIn = useSliceScale(slice);
  const sliced = slice && sliceShown ? { slice, scale: scaleIn(map), cut } : undefined;
  const removed = cutAway ? (view.basis[2][cut.axis] < 0 ? -1 : 1) : 0;
  const { layers, cracks, kept } = useLayers(run, {
    box,
    removed,
    horizons,
    wells,
    cracks: { ...painted, chosen: choice.crack },
    sliced,
  });
  const { names, crack_of_point } = contents.cracks;
  const labels = useMemo(
    () => crackLabels(contents.cracks, kept, choice.crack, painted.values),
    [run, kept, choice.crack, painted.values],
  );

  const crackAt = (hit?: Hit): string | undefined =>
    hit?.surface === cracks ? names[crack_of_point[hit.corners[0]]] : undefined;
  const read = (hit: Hit): [string, string] => {
    const crack = crackAt(hit);
    const { part, values, regions }: Partial<Slice> = (crack === undefined ? slice : painted) ?? {};
    if (!part || !values) return [crack ?? "", ""];
    const value = hit.corners.reduce((total, vertex, corner) => total + hit.weights[corner] * values[vertex], 0);
    return [crack ?? "Slice", Number.isNaN(value) ? "does not apply" : describe({ part, regions }, value)];
  };

  const quantities = choice.parts.map(({ key, label }): [string, string] => [key, label]);
  const tools = run.cracks && (
    <div class="actions">
      <Select
        label="Colour of the cracks"
        value={choice.byPeak ? "" : (choice.part?.key ?? "")}
        options={run.verdicts.length ? [["", PEAK_LABEL], ...quantities] : quantities}
        onChange={(quantity) => setQuery({ quantity })}
      />
      {!choice.byPeak && <RangeSelect label="Range on the cracks" colouring={painted.colouring} />}
    </div>
  );
  const side = Object.entries(SIDES).find(
    ([, { trend, plunge }]) => trend === view.orbit.trend && plunge === view.orbit.plunge,
  );
  return (
    <Card title="In 3D" tools={tools}>
      {painted.error && <Notice tone="bad" title={painted.error.message} />}
      <div class="scene" ref={room}>
        {view.width > 0 && view.height > 0 && (
          <Stage
            camera={camera}
            unit={contents.units.length}
            layers={layers}
            stale={painted.loading || (sliced?.slice.stale ?? false)}
            read={read}
            choose={(hit) => choose(crackAt(hit) ?? "")}
          >
            <Labels view={view} box={box} wells={wells} probes={probes} cracks={labels} named={named} />
          </Stage>
        )}
      </div>
      <div class="keys">
        {painted.part && (
          <ColourBar
            scope="on cracks"
            scale={painted.scale}
            label={labelled(painted.part.label, painted.part.column.unit)}
          />
        )}
        {sliced && <SliceKey slice={sliced.slice} scale={sliced.scale} scope="on the slice" />}
      </div>
      <div class="actions switches">
        <Segments
          label="Seen from"
          value={side?.[0] ?? ""}
          options={Object.keys(SIDES).map((name) => [name, name])}
          onChange={(name) => camera.face(SIDES[name])}
        />
        <Select label="Vertical exaggeration" value={exaggeration} options={EXAGGERATIONS} onChange={setExaggeration} />
        <div class="actions">
          {!!contents.regions?.elements.length && <Check label="Horizons" value={horizons} onChange={setHorizons} />}
          {run.fields && <Check label="Slice" value={sliceShown} onChange={setSliceShown} />}
          {sliced && <Check label="Cut away" value={cutAway} onChange={setCutAway} />}
          <Check label="Names" value={named} onChange={setNamed} />
        </div>
      </div>
      {names.length > 0 && !run.cracks && (
        <p class="hint">
          The cracks are grey: their table is too large to read here. Add <code>"vtu"</code> to the case's{" "}
          <code>output.fields</code> to colour them.
        </p>
      )}
    </Card>
  );
}
