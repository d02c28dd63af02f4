// What lies over the field: the true cracks and edges, the wells and probes, and the value under the pointer.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Site } from "../api/types";
import { minus } from "../case/curves";
import { pixelOf } from "../plane/gestures";
import { type Drawn, Marks, Name } from "../plane/marks";
import { AXIS_NAMES, type Pixel, type View } from "../plane/view";
import { coordinate } from "../ui/format";
import { valueAt } from "./raster";
import type { Run } from "./run";
import type { Cut, Section } from "./section";
import { inPlane, probeOf, wellsOf } from "./sites";
import { crackLines, edgeLines } from "./traces";

/** Whether a well or probe lies in the slice. */
function reaches({ points, radius }: Site, { axis, level }: Cut, slack: number): boolean {
  const levels = points.map((point) => point[axis]);
  const reach = (radius ?? 0) + slack;
  return Math.min(...levels) - reach <= level && level <= Math.max(...levels) + reach;
}

interface OverlayProps {
  run: Run;
  view: View;
  cut?: Cut;
  meshOutput: number;
  section: Section;
  values: Float64Array;
  /** Words for a value. */
  describe: (value: number) => string;
}

export function Overlay({ run, view, cut, meshOutput, section, values, describe }: OverlayProps): JSX.Element {
  const [pointer, setPointer] = useState<Pixel>();
  const [keyboard, setKeyboard] = useState(false);
  const edges = useMemo(() => edgeLines(run, cut), [run, cut?.axis, cut?.level]);
  const edgePath = useMemo(() => view.path(edges), [edges, view]);
  const [probes, marks] = useMemo(() => {
    const shows = (site: Site): boolean => !cut || reaches(site, cut, 2 / view.camera.scale);
    const probes = run.contents.probes.filter(shows).map(probeOf);
    const wells = wellsOf(run).filter((_, index) => shows(run.contents.wells[index]));
    const items = [...crackLines(run, cut, meshOutput), ...probes, ...wells.map(inPlane)];
    return [probes, <Marks key="marks" items={items} view={view} />];
  }, [run, view, meshOutput, cut?.axis, cut?.level]);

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
