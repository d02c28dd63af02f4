// Turning, panning and zooming the scene by mouse and by touch.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { between, minus } from "../case/curves";
import { pixelOf } from "../plane/gestures";
import type { Pixel } from "../plane/view";
import { type Orbit, OrbitView } from "./orbit";

interface Gesture {
  /** The view and the pointers when the last of them came or went. */
  view: OrbitView;
  starts: Pixel[];
  pans: boolean;
  moved: boolean;
}

/** One pointer turns or pans. Two keep hold of what is between them. */
export function orbitAfter({ view, starts, pans }: Omit<Gesture, "moved">, ends: Pixel[]): Orbit {
  if (ends.length === 1) {
    const way = minus(ends[0], starts[0]) as Pixel;
    return pans ? view.following(view.panned(way)) : view.turned(way);
  }
  const [from, to] = [starts, ends].map(([a, b]) => between(a, b, 0.5) as Pixel);
  const [before, after] = [starts, ends].map(([a, b]) => Math.max(1, Math.hypot(...minus(a, b))));
  const zoomed = new OrbitView(
    view.following(view.zoomed(after / before, from)),
    view.exaggeration,
    view.width,
    view.height,
  );
  return zoomed.following(zoomed.panned(minus(to, from) as Pixel));
}

/** A finger wanders further than a mouse during a click. */
const tremor = (event: PointerEvent): number => (event.pointerType === "touch" ? 8 : 3);

/** The handlers for the element that lies over the scene. */
export function useGestures(
  view: OrbitView,
  look: (orbit: Orbit) => void,
  click: (at: Pixel) => void,
): JSX.IntrinsicElements["div"] {
  const pointers = useRef(new Map<number, Pixel>()).current;
  const gesture = useRef<Gesture>(undefined);
  const begin = (pans: boolean, moved: boolean): void => {
    gesture.current = pointers.size ? { view, starts: [...pointers.values()], pans, moved } : undefined;
  };
  const release = (event: PointerEvent): void => {
    if (!pointers.delete(event.pointerId) || !gesture.current) return;
    const { view: start, moved } = gesture.current;
    // The browser has taken the finger to scroll the page.
    if (event.type === "pointercancel") look(start.orbit);
    else if (!moved && event.button === 0) click(pixelOf(event));
    // The finger that is left of a pinch goes on panning.
    begin(true, true);
  };
  return {
    onPointerDown: (event) => {
      event.currentTarget.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pixelOf(event));
      begin(event.shiftKey || event.button !== 0, pointers.size > 1);
    },
    onPointerMove: (event) => {
      const now = gesture.current;
      if (!now || !pointers.has(event.pointerId)) return;
      pointers.set(event.pointerId, pixelOf(event));
      now.moved ||= Math.hypot(...minus(pixelOf(event), now.starts[0])) >= tremor(event);
      if (now.moved) look(orbitAfter(now, [...pointers.values()]));
    },
    onPointerUp: release,
    onPointerCancel: release,
    onContextMenu: (event) => event.preventDefault(),
  };
}
