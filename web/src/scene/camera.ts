// Where the scene is seen from, and the ways to change that.

import { useMemo, useState } from "preact/hooks";
import type { Box } from "../case/layout";
import type { Steering } from "../plane/zoom";
import { type Direction, fitted, type Orbit, OrbitView } from "./orbit";

export interface SceneCamera {
  view: OrbitView;
  /** What is framed: the focus, or the whole domain. */
  box: Box;
  look: (orbit: Orbit) => void;
  /** Frames the box again, from this direction. */
  face: (direction: Direction) => void;
  steering: Steering;
}

/** In pixels of a drag. */
const KEY_STRIDE = 25;

export function useCamera(
  { focus, whole }: { focus: Box; whole: Box },
  opening: Direction,
  exaggeration: number,
  [width, height]: [number, number],
): SceneCamera {
  const [box, setBox] = useState(focus);
  const [direction, setDirection] = useState(opening);
  // A camera that the user has moved holds until what is framed changes its shape. Its direction holds for longer.
  const subject = JSON.stringify([box, exaggeration, width]);
  const [moved, setMoved] = useState<{ orbit: Orbit; subject: string }>();
  const framing = useMemo(() => fitted(box, direction, exaggeration, width, height), [subject, direction, height]);
  const orbit = moved?.subject === subject ? moved.orbit : framing;
  const view = useMemo(() => new OrbitView(orbit, exaggeration, width, height), [orbit, exaggeration, width, height]);

  const look = (orbit: Orbit): void => {
    const magnification = orbit.scale / framing.scale;
    if (orbit.scale !== view.orbit.scale && !(magnification > 0.1 && magnification < 1e3)) return;
    setMoved({ orbit, subject });
    setDirection({ trend: orbit.trend, plunge: orbit.plunge });
  };
  const face = (direction: Direction): void => {
    setMoved(undefined);
    setDirection(direction);
  };
  const frame = (box: Box, direction: Direction): void => {
    setBox(box);
    face(direction);
  };
  const steering: Steering = {
    zoom: (factor, about = [width / 2, height / 2]) => look(view.following(view.zoomed(factor, about))),
    arrow: ([right, down], shifted) =>
      look(
        shifted
          ? view.following(view.panned([-10 * right, -10 * down]))
          : view.turned([KEY_STRIDE * right, KEY_STRIDE * down]),
      ),
    reset: () => frame(focus, opening),
    showAll: focus === whole ? undefined : () => frame(whole, direction),
  };
  return { view, box, look, face, steering };
}
