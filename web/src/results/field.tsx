// The field: its picker, the slice in 3D, and the colours.

import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { focusOf } from "../case/layout";
import { Plane } from "../plane/plane";
import { AXES_ACROSS, AXIS_NAMES, type View } from "../plane/view";
import { setQuery } from "../router";
import { Check, Segments, Select } from "../ui/controls";
import { coordinate, labelled, quantity, raised } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Card, Loading, Notice } from "../ui/notices";
import { ColourBar, RegionKey, regionName, regionScale, type Scale, scaleOf, suitedToDecades } from "./colours";
import { CellOutlines } from "./outlines";
import { type Cut, Overlay } from "./overlay";
import { Picture } from "./picture";
import { valuesInView } from "./raster";
import { type Part, pick, type Run } from "./run";
import { cellByCell, cutSection, type Section, wholeSection } from "./section";
import type { Series } from "./vtu";

type Colouring = "auto" | "full" | "trimmed" | "held";

/** A tree has few roots, so the slice takes this many steps through each. */
const STEPS_PER_ROOT = 16;

function slicePlaces({ lines, levels }: Run["contents"]["mesh"], axis: number): number[] {
  const steps = levels ? STEPS_PER_ROOT : 1;
  const within = (low: number, high: number): number[] =>
    Array.from({ length: steps }, (_, step) => high - ((high - low) * (steps - 1 - step)) / steps);
  return lines[axis].flatMap((line, index) => (index ? within(lines[axis][index - 1], line) : line));
}

/** The slice that the address names; at first, the one through a well, or the middle. */
export function cutOf({ contents, layout }: Run, query: URLSearchParams): (Cut & { line: number }) | undefined {
  if (contents.dimension === 2) return undefined;
  const axis = (AXIS_NAMES.indexOf(query.get("slice") ?? "") + 3) % 3;
  const lines = slicePlaces(contents.mesh, axis);
  const well = layout?.items.find(({ list }) => list === "wells")?.anchors.at(-1)?.[axis].value;
  const wanted = Number(query.get("at") ?? well ?? lines[lines.length >> 1]);
  const line = lines.reduce(
    (best, value, index) => (Math.abs(value - wanted) < Math.abs(lines[best] - wanted) ? index : best),
    0,
  );
  // The cut takes the cells above its level, and at the top there are none.
  const level = line === lines.length - 1 ? lines[line] - 1e-6 * (lines[line] - lines[line - 1]) : lines[line];
  return { axis, line, level };
}

function SliceControl({ run, cut }: { run: Run; cut: Cut & { line: number } }): JSX.Element {
  const lines = slicePlaces(run.contents.mesh, cut.axis);
  const name = AXIS_NAMES[cut.axis];
  const place = `${name} = ${coordinate(lines[cut.line], (lines[lines.length - 1] - lines[0]) / 1e4)} ${run.contents.units.length}`;
  return (
    <div class="slider inset">
      <span>Slice</span>
      <Segments
        label="Slice across"
        value={name}
        options={AXIS_NAMES.map((axis) => [axis, axis])}
        onChange={(slice) => setQuery({ slice, at: "" })}
      />
      <input
        type="range"
        aria-label="Place of the slice"
        aria-valuetext={place}
        max={lines.length - 1}
        value={cut.line}
        onInput={(event) => setQuery({ at: String(lines[event.currentTarget.valueAsNumber]) })}
      />
      <output>{place}</output>
    </div>
  );
}

interface Coloured {
  section?: Section;
  values?: Float64Array;
  part: Part;
  trimmed: boolean;
  held: boolean;
}

/** The colours follow what is in view, unless they are held. Another field always gets its own. */
function useScale({ section, values, part, trimmed, held }: Coloured): (view: View) => Scale {
  const last = useRef<{ scale: Scale; part: Part }>(undefined);
  return useMemo(() => {
    let scaled: View | undefined;
    return (view) => {
      if (last.current && view === scaled) return last.current.scale;
      const even = scaleOf(section && values ? valuesInView(section, values, view) : new Float64Array(), trimmed);
      const own = part.column.name === "permeability" ? suitedToDecades(even) : even;
      const kept = held && last.current?.part === part ? last.current.scale : own;
      last.current = { scale: { ...kept, least: own.least, most: own.most }, part };
      scaled = view;
      return last.current.scale;
    };
  }, [values, trimmed, held]);
}

interface FieldProps {
  run: Run;
  fields: Series;
  parts: Part[];
  part: Part;
  output: number;
  cut?: Cut & { line: number };
}

export function Field({ run, fields, parts, part, output, cut }: FieldProps): JSX.Element {
  const [colouring, setColouring] = useState<Colouring>("auto");
  const [outlined, setOutlined] = useState(false);
  const grid = useLoad(() => fields.grid(), [fields]);
  // The rock is the same at every output.
  const source = part.isRock ? 0 : output;
  const frame = useLoad(
    async (signal) => ({ part, all: pick(part, await fields.inTurn(source, part.column.name, signal)) }),
    [fields, part, source],
  );
  const shown = frame.value?.part ?? part;
  const joined = useMemo(
    () => grid.value && (cut ? cutSection(grid.value, cut.axis, cut.level) : wholeSection(grid.value)),
    [grid.value, cut?.axis, cut?.level],
  );
  const section = useMemo(() => (joined && shown.isRock ? cellByCell(joined) : joined), [joined, shown.isRock]);
  const values = useMemo(() => frame.value && section?.sample(frame.value.all, 1), [frame.value, section]);

  // Stress and flux are singular at a crack's tips, where a few points would take up all the colours.
  const singular =
    !shown.isRock && run.contents.cracks.names.length > 0 && !["pressure", "displacement"].includes(shown.column.name);
  const trimmed = colouring === "trimmed" || (colouring !== "full" && singular);
  const fitted = useScale({ section, values, part: shown, trimmed, held: colouring === "held" });
  const regions = shown.key === "region" ? run.contents.regions?.names : undefined;
  const scaleIn = useMemo(() => {
    const fixed = regions && regionScale(regions);
    return fixed ? () => fixed : fitted;
  }, [regions, fitted]);
  const describe = (value: number): string =>
    regions ? regionName(regions, value) : quantity(value, raised(shown.column.unit));

  const domain = useMemo(() => {
    const { lines } = run.contents.mesh;
    return run.layout?.domain ?? { min: lines.map((line) => line[0]), max: lines.map((line) => line[line.length - 1]) };
  }, [run]);
  const colourings: [Colouring, string][] = [
    ["full", "Colours: full range"],
    ["trimmed", "Colours: middle 99%"],
    ["held", "Colours: hold"],
  ];
  const tools = (
    <div class="actions">
      {!cut && <Check label="Mesh" value={outlined} onChange={setOutlined} />}
      <Select
        label="Field"
        value={part.key}
        options={parts.map(({ key, label }) => [key, label])}
        onChange={(field) => setQuery({ field })}
      />
      {!regions && (
        <Select
          label="Colour range"
          value={colouring === "auto" ? (trimmed ? "trimmed" : "full") : colouring}
          options={colourings}
          onChange={setColouring}
        />
      )}
    </div>
  );
  const error = grid.error ?? frame.error;
  return (
    <Card title={shown.isRock ? "Rock" : "Change from in situ"} tools={tools}>
      {cut && <SliceControl run={run} cut={cut} />}
      {error && <Notice tone="bad" title={error.message} />}
      {section && values ? (
        <Plane
          legend={(view) =>
            regions ? (
              <RegionKey names={regions} values={values} />
            ) : (
              <ColourBar scope="in view" scale={scaleIn(view)} label={labelled(shown.label, shown.column.unit)} />
            )
          }
          label={`Map of ${shown.label}`}
          unit={run.contents.units.length}
          axes={AXES_ACROSS[cut?.axis ?? 2]}
          domain={domain}
          focus={run.layout ? focusOf(run.layout) : domain}
        >
          {(view) => (
            <>
              <Picture view={view} section={section} values={values} scale={scaleIn(view)} stale={frame.loading} />
              {outlined && grid.value && <CellOutlines view={view} grid={grid.value} />}
              <Overlay run={run} view={view} cut={cut} section={section} values={values} describe={describe} />
            </>
          )}
        </Plane>
      ) : (
        !error && (
          <div class="plane">
            <Loading />
          </div>
        )
      )}
    </Card>
  );
}
