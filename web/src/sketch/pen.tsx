// Draws a new crack, well or probe.

import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { between, type Point } from "../case/curves";
import { type CaseDocument, items, member } from "../case/document";
import { add, newCrack, newWell } from "../case/edits";
import type { Layout } from "../case/layout";
import { roundStep, snap } from "../case/lengths";
import { edit } from "../editor/draft";
import { drag, pixelOf } from "../plane/gestures";
import type { Pixel, View } from "../plane/view";
import { tell } from "../ui/notices";
import { resolutionOf } from "./movables";

export type Tool = "cracks" | "wells" | "probes";

interface PenProps {
  tool: Tool;
  document: CaseDocument;
  layout: Layout;
  view: View;
  depthAxis: number;
  /** With the new item's id, unless the drawing was given up. */
  onDone: (id?: string) => void;
}

export function Pen({ tool, document, layout, view, depthAxis, onDone }: PenProps): JSX.Element {
  const [points, setPoints] = useState<Point[]>([]);
  const [tip, setTip] = useState<Point>();
  const pad = useRef<SVGRectElement>(null);
  useLayoutEffect(() => pad.current?.focus({ preventScroll: true }), []);

  const { min, max } = layout.refine ?? layout.domain;
  const step = roundStep(resolutionOf(view));
  const at = (pixel: Pixel): Point =>
    view.lift(view.place(pixel), between(min, max, 0.5)).map((value) => snap(value, step));

  const finish = (drawn: Point[]): void => {
    const others = tool === "wells" ? newWell(drawn[0], layout) : { position: drawn[0] };
    edit(add(document, tool, tool === "cracks" ? newCrack(drawn, layout, depthAxis) : others));
    if (tool === "wells") tell("The new well is shut. Give it a rate in the text.");
    onDone(`${tool}/${items(member(document.body, tool)).length}`);
  };

  const press = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    event.stopPropagation();
    const [x, y] = pixelOf(event);
    const last = points.length ? view.pixel(points[points.length - 1]) : undefined;
    // A second click on the last point, which a double click is, ends the crack.
    const again = last && Math.hypot(last[0] - x, last[1] - y) < 6;
    const next = again ? points : [...points, at([x, y])];
    setPoints(next);
    drag(event, {
      end: (by) => {
        if (by && by[0] === 0 && by[1] === 0) onDone();
        else if (tool !== "cracks") finish(next);
        else if (by && Math.hypot(...by) > 8) finish([...next, at([x + by[0], y + by[1]])]);
        else if (next.length > 1 && (again || min.length === 3)) finish(next);
      },
    });
  };

  const key = (event: KeyboardEvent): void => {
    if (event.key === "Escape") onDone();
    if (event.key !== "Enter" || event.ctrlKey || event.metaKey) return;
    const reach = tool === "cracks" ? Math.min(view.width, view.height) / 6 : 0;
    finish(points.length > 1 ? points : [-reach, reach].map((x) => at([view.width / 2 + x, view.height / 2])));
  };

  return (
    <g>
      {points.length > 0 && <path class="stroke" d={view.path([tip ? [...points, tip] : points])} />}
      {/* biome-ignore lint/a11y/useSemanticElements: SVG has no <button>. */}
      <rect
        ref={pad}
        class="pad"
        width={view.width}
        height={view.height}
        role="button"
        tabindex={0}
        aria-label={`Place a ${tool.slice(0, -1)}`}
        onPointerDown={press}
        onPointerMove={(event) => setTip(at(pixelOf(event)))}
        onKeyDown={key}
      />
    </g>
  );
}
