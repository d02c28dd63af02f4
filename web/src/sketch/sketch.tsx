// The live sketch beside the text.

import { redo, undo } from "@codemirror/commands";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Outline } from "../api/types";
import type { Input } from "../api/work";
import { type CaseDocument, member } from "../case/document";
import { type Box, focusOf, type Layout, readLayout, triangulated } from "../case/layout";
import type { Check as Checked } from "../editor/check";
import { editor } from "../editor/draft";
import { type Drawn, Marks } from "../plane/marks";
import { Plane } from "../plane/plane";
import { AXES_ACROSS, type View } from "../plane/view";
import { Picture } from "../results/picture";
import { boundsOf, padded, sizeOf } from "../scene/framing";
import { Check, Segments } from "../ui/controls";
import { Card, Empty } from "../ui/notices";
import { Movables } from "./movables";
import { Pen, type Tool } from "./pen";
import { PreviewNote, usePreview } from "./preview";
import { OutlinedRegions } from "./regions";

const TOOLS: [Tool | "move", string][] = [
  ["move", "Move"],
  ["cracks", "+ Crack"],
  ["wells", "+ Well"],
  ["probes", "+ Probe"],
];

const DIRECTIONS: [number, string][] = [
  [2, "x–y"],
  [1, "x–z"],
  [0, "y–z"],
];

function hint(tool: Tool | "move", solid: boolean): string {
  if (tool === "move") return "Drag a crack, well or probe, or Tab to it and use the arrow keys. Delete removes it.";
  if (tool !== "cracks") return "Click to place it, or press Enter for the middle. Esc cancels.";
  if (solid) return "Drag the crack's trace. It extends along the line of sight. Esc cancels.";
  return "Drag a straight crack, or click its points and press Enter. Esc cancels.";
}

function fromFile({ name, points, elements }: Outline): Drawn {
  const flat = points[0]?.length === 2;
  const shape = flat ? { lines: elements.map((ends) => ends.map((i) => points[i])) } : triangulated(points, elements);
  return { ...shape, name, list: "cracks", anchors: [], produces: false };
}

/** There may be thousands, so they are not drawn again at each step of a drag. */
function FromFiles({ outlines, view }: { outlines?: Outline[]; view: View }): JSX.Element {
  return useMemo(() => <Marks items={outlines?.map(fromFile) ?? []} view={view} />, [outlines, view]);
}

function frameAround(outlines: Outline[] = []): Box | undefined {
  const tight = boundsOf(outlines.flatMap(({ points }) => points));
  return outlines.length ? padded(tight, 0.25 * sizeOf(tight)) : undefined;
}

/** The domain, and its even cells where they are large enough to see. */
function Ground({ layout, view, filled }: { layout: Layout; view: View; filled: boolean }): JSX.Element {
  const box = view.rectangle(layout.refine ?? layout.domain);
  const [across, up] = view.axes.map((axis) => layout.cells[axis]);
  const [width, height] = [box.width / across, box.height / up];
  const lines = (start: number, step: number, cells: number, room: number): number[] => {
    const first = Math.max(0, Math.ceil(-start / step));
    const last = Math.min(cells, Math.floor((room - start) / step));
    return Array.from({ length: last - first + 1 }, (_, index) => start + (first + index) * step);
  };
  const grid = (): string =>
    lines(box.x, width, across, view.width)
      .map((x) => `M${x} ${box.y}v${box.height}`)
      .join("") +
    lines(box.y, height, up, view.height)
      .map((y) => `M${box.x} ${y}h${box.width}`)
      .join("");
  return (
    <>
      <rect class={filled ? "domain" : "domain hollow"} {...view.rectangle(layout.domain)} />
      {filled && Math.min(width, height) >= 3 && <path class="grid" d={grid()} />}
      {layout.refine && <rect class="refine" {...box} />}
    </>
  );
}

function undoKeys(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? redo : undo)(editor);
}

export function Sketch({
  document,
  input,
  check,
}: {
  document: CaseDocument;
  input: Input;
  check: Checked;
}): JSX.Element {
  const [tool, setTool] = useState<Tool | "move">("move");
  const [direction, setDirection] = useState(2);
  const [selected, setSelected] = useState<string>();
  const [live, setLive] = useState(false);
  const drawing = useRef<SVGSVGElement>(null);
  const lastTool = useRef(tool);
  useLayoutEffect(() => {
    // The new item takes over the keyboard from the pen.
    if (tool === "move" && lastTool.current !== "move") {
      (drawing.current?.querySelector<SVGElement>(".selected .movable") ?? drawing.current)?.focus();
    }
    lastTool.current = tool;
  }, [tool]);
  const hasReservoir = member(document.body, "reservoir") !== undefined;
  const outlines = check.estimate?.outlines;
  const frame = useMemo(() => (hasReservoir ? frameAround(outlines) : undefined), [hasReservoir, outlines]);
  const fresh = useMemo(() => readLayout(document.body, frame), [document, frame]);
  // While the text is half typed, the last picture stays, faded.
  const last = useRef(fresh);
  last.current = fresh ?? (hasReservoir ? undefined : last.current);
  const layout = last.current;
  const solid = layout?.domain.min.length === 3;
  const preview = usePreview(live && !solid && !hasReservoir, document, input, check);
  if (!layout) {
    return (
      <Card title="Sketch">
        {hasReservoir ? (
          <Empty title="The reservoir's grid is not drawn">
            This case needs no domain: the server lays one around the reservoir. Faults from data files show here once
            the case is ready to run.
          </Empty>
        ) : (
          <Empty title="Nothing to draw yet">The sketch needs well-formed JSON with a domain or a reservoir.</Empty>
        )}
      </Card>
    );
  }

  const depthAxis = solid ? direction : 2;
  const offered = TOOLS.filter(([name]) => name !== "wells" || !hasReservoir);
  const tools = (
    <div class="actions">
      {solid ? (
        <Segments label="Plane of view" value={direction} options={DIRECTIONS} onChange={setDirection} />
      ) : (
        <Check label="Live pressure" value={live} onChange={setLive} />
      )}
      <Segments label="Tool" value={tool} options={offered} onChange={setTool} />
    </div>
  );
  const drawn = (id?: string): void => {
    setTool("move");
    setSelected(id);
  };
  return (
    <Card title="Sketch" tools={tools}>
      <Plane
        label="Sketch of the case"
        unit={layout.unit}
        axes={AXES_ACROSS[depthAxis]}
        domain={layout.domain}
        focus={focusOf(layout)}
      >
        {(view) => (
          <>
            {preview.field && <Picture view={view} {...preview.field} stale={preview.stale} />}
            <svg
              ref={drawing}
              class={`drawing ${preview.field ? "on-field" : ""} ${fresh ? "" : "stale"}`}
              aria-label="Domain. The arrow keys pan, plus and minus zoom."
              tabindex={0}
              onKeyDown={undoKeys}
              onPointerDown={() => setSelected(undefined)}
            >
              {!layout.isFrame && <Ground layout={layout} view={view} filled={!preview.field} />}
              <OutlinedRegions body={document.body} outlines={check.estimate?.region_outlines} view={view} />
              <FromFiles outlines={outlines} view={view} />
              <Movables items={layout.items} view={view} frozen={!fresh} selected={selected} onSelect={setSelected} />
              {tool !== "move" && fresh && (
                <Pen
                  key={tool}
                  tool={tool}
                  document={document}
                  layout={layout}
                  view={view}
                  depthAxis={depthAxis}
                  onDone={drawn}
                />
              )}
            </svg>
          </>
        )}
      </Plane>
      {live && !solid && <PreviewNote preview={preview} />}
      <p class="hint">
        {layout.isFrame && "The reservoir's grid, and the domain that the server lays around it, are not drawn. "}
        {fresh ? hint(tool, solid) : `The sketch waits for well-formed JSON${layout.isFrame ? "" : " with a domain"}.`}
      </p>
    </Card>
  );
}
