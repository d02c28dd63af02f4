// The case's items, which the pointer and the keyboard move by editing the text.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Point } from "../case/curves";
import { spanOf } from "../case/document";
import { move, remove } from "../case/edits";
import type { Item } from "../case/layout";
import { roundStep } from "../case/lengths";
import { edit, reveal, startGesture } from "../editor/draft";
import { ARROWS, drag } from "../plane/gestures";
import { Mark, Name, worthNaming } from "../plane/marks";
import type { Pixel, View } from "../plane/view";

const MOST_HANDLES = 80;

interface MovablesProps {
  items: Item[];
  view: View;
  /** The items are those of an earlier text, so they cannot edit the present one. */
  frozen: boolean;
  selected?: string;
  onSelect: (id?: string) => void;
}

/** The finest step that a gesture writes. */
export function resolutionOf(view: View): number {
  return 2.5 / view.camera.scale;
}

export function Movables({ items, view, frozen, selected, onSelect }: MovablesProps): JSX.Element {
  const [hovered, setHovered] = useState<string>();
  const resolution = resolutionOf(view);
  const way = ([right, down]: Pixel, length: number): Point => view.lift([right * length, -down * length], [0, 0, 0]);

  /** The handlers of a whole item, or of one of its anchors. */
  const grip = (item: Item, anchor?: number): JSX.IntrinsicElements["g"] => ({
    role: "button",
    tabindex: 0,
    "aria-label": `${anchor === undefined ? "" : `Point ${anchor + 1} of `}${item.list.slice(0, -1)} ${item.name}`,
    onPointerEnter: () => setHovered(item.id),
    onPointerLeave: () => setHovered(undefined),
    onFocusIn: () => {
      onSelect(item.id);
      reveal(spanOf((anchor === undefined ? undefined : item.anchors[anchor][0].node.parent) ?? item.node));
    },
    onPointerDown: (event) => {
      // A region may fill the view, so it moves only once it is selected; until then a drag on it pans.
      if (event.button !== 0 || (item.list === "regions" && selected !== item.id)) return;
      event.stopPropagation();
      onSelect(item.id);
      const apply = startGesture();
      drag(event, { move: (by) => apply(move(item, anchor, way(by, 1 / view.camera.scale), resolution)) });
    },
    onKeyDown: (event) => {
      const arrow = ARROWS[event.key];
      if (arrow) {
        edit(move(item, anchor, way(arrow, roundStep(4 * resolution) * (event.shiftKey ? 10 : 1)), resolution));
      } else if ((event.key === "Delete" || event.key === "Backspace") && anchor === undefined) {
        event.currentTarget.ownerSVGElement?.focus();
        onSelect(undefined);
        edit(remove(item.node));
      } else return;
      event.preventDefault();
    },
  });

  const handles = (item: Item): JSX.Element[] =>
    item.anchors.map((anchor, index) => (
      <g
        key={index}
        class="handle"
        {...grip(item, index)}
        transform={`translate(${view.pixel(anchor.map(({ value }) => value))})`}
      >
        <circle class="target" r="9" />
        <circle r="4.5" />
      </g>
    ));
  const hasHandles = ({ id, list, pliable, anchors }: Item): boolean =>
    !!pliable &&
    anchors.length <= MOST_HANDLES &&
    (id === selected || (list === "cracks" && anchors.length === 2 && items.length < 60));
  const named = new Set([...worthNaming(items), ...items.filter(({ id }) => id === selected || id === hovered)]);

  // Probes lie under cracks and wells, which they often sit on and would otherwise shield from the pointer.
  const layers = ["regions", "probes", "cracks", "wells"].flatMap((list) => items.filter((item) => item.list === list));
  return (
    <g>
      {layers.map((item) => (
        <g key={item.id} class={item.id === selected ? "selected" : ""}>
          <g class="movable" {...(frozen ? {} : grip(item))}>
            <Mark item={item} view={view} />
          </g>
          {!frozen && hasHandles(item) && handles(item)}
        </g>
      ))}
      {[...named].map((item) => (
        <Name key={item.id} item={item} view={view} />
      ))}
    </g>
  );
}
