// What lies over the field: the true cracks and edges, the wells and probes, and the value under the pointer.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { minus } from "../case/curves";
import type { Item, List } from "../case/layout";
import { pixelOf } from "../plane/gestures";
import { type Drawn, Marks, Name } from "../plane/marks";
import { AXIS_NAMES, type Pixel, type View } from "../plane/view";
import { coordinate } from "../ui/format";
import { valueAt } from "./raster";
import type { Run } from "./run";
import type { Cut, Section } from "./section";
import { crackLines, edgeLines } from "./traces";

/** Whether a well or probe lies in the slice. */
function reaches({ anchors, radius = 0 }: Item, { axis, level }: Cut, slack: number): boolean {
  const levels = anchors.map((point) => point[axis].value);
  return Math.min(...levels) - radius - slack <= level && level <= Math.max(...levels) + radius + slack;
}

interface OverlayProps {
  run: Run;
  view: View;
  cut?: Cut;
  section: Section;
  values: Float64Array;
  /** Words for a value. */
  describe: (value: number) => string;
}

export function Overlay({ run, view, cut, section, values, describe }: OverlayProps): JSX.Element {
  const [pointer, setPointer] = useState<Pixel>();
  const [keyboard, setKeyboard] = useState(false);
  const edges = useMemo(() => edgeLines(run, cut), [run, cut?.axis, cut?.level]);
  const edgePath = useMemo(() => view.path(edges), [edges, view]);
  const [probes, marks] = useMemo(() => {
    const sites = (wanted: List): Drawn[] =>
      (run.layout?.items ?? [])
        .filter((item) => item.list === wanted && (!cut || reaches(item, cut, 2 / view.camera.scale)))
        .map((item) => ({ ...item, radius: 0 }));
    const items = [...crackLines(run, cut), ...sites("probes"), ...sites("wells")];
    return [sites("probes"), <Marks key="marks" items={items} view={view} />];
  }, [run, view, cut?.axis, cut?.level]);

  // The keyboard reads the middle of the view, and moves the field under it.
  const middle: Pixel = [view.width / 2, view.height / 2];
  const spot = keyboard ? middle : pointer;
  const value = spot ? valueAt(section, values, view, spot) : Number.NaN;
  const place =
    spot && view.place(spot).map((at, i) => `${AXIS_NAMES[view.axes[i]]} ${coordinate(at, 1 / view.camera.scale)}`);
  const distance = (probe: Drawn): number =>
    spot && probe.spot ? Math.hypot(...minus(view.pixel(probe.spot), spot)) : Infinity;
  const [probe] = probes.filter((probe) => distance(probe) < 8).sort((a, b) => distance(a) - distance(b));
  const point = (event: PointerEvent): void => {
    setKeyboard(false);
    setPointer(pixelOf(event));
  };
  return (
    <>
      <svg
        class="drawing on-field reading"
        aria-label="The arrow keys move the point that is read, plus and minus zoom."
        tabindex={0}
        onPointerDown={point}
        onPointerMove={point}
        onPointerLeave={(event) => event.pointerType === "mouse" && setPointer(undefined)}
        onKeyUp={() => setKeyboard(true)}
        onBlur={() => setKeyboard(false)}
      >
        {run.layout && <rect class="domain hollow" {...view.rectangle(run.layout.domain)} />}
        {edgePath && <path class="edge pale" d={edgePath} />}
        {edgePath && <path class="edge" d={edgePath} />}
        {marks}
        {probe && <Name item={probe} view={view} />}
        {keyboard && <path class="crosshair" d={`M${middle}m-9 0h18m-9-9v18`} />}
      </svg>
      <output class="readout" aria-label="Value under the pointer" hidden={Number.isNaN(value)}>
        <strong>{describe(value)}</strong>
        <span class="muted">{place?.join(", ")}</span>
      </output>
    </>
  );
}
