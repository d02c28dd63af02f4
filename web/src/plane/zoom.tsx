// The buttons, keys and wheel that move a view, which are the same in a plane and in the scene.

import type { JSX } from "preact";
import { Button } from "../ui/controls";
import { ARROWS, pixelOf } from "./gestures";
import type { Pixel } from "./view";

export interface Steering {
  /** About the middle, unless a pixel is given. */
  zoom: (factor: number, about?: Pixel) => void;
  arrow: (direction: Pixel, shifted: boolean) => void;
  reset: () => void;
  /** Absent if the whole domain shows at first. */
  showAll?: () => void;
}

const STEP = 1.5;

export function steerByKey(event: KeyboardEvent, { zoom, arrow, reset }: Steering): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const direction = ARROWS[event.key];
  if (direction) arrow(direction, event.shiftKey);
  else if (event.key === "+" || event.key === "=") zoom(STEP);
  else if (event.key === "-") zoom(1 / STEP);
  else if (event.key === "0") reset();
  else return;
  event.preventDefault();
}

export function steerByWheel(event: WheelEvent, { zoom }: Steering): void {
  // A pinch on a touchpad comes with Ctrl too. The bare wheel is left to scroll the page.
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 100), pixelOf(event));
}

export function ZoomButtons({ zoom, reset, showAll }: Steering): JSX.Element {
  return (
    <div class="zoom">
      <Button label="Zoom in" onClick={() => zoom(STEP)}>
        +
      </Button>
      <Button label="Zoom out" onClick={() => zoom(1 / STEP)}>
        −
      </Button>
      {showAll && (
        <Button label="Show the whole domain" onClick={showAll}>
          □
        </Button>
      )}
      <Button label="Reset the view" onClick={reset}>
        ↺
      </Button>
    </div>
  );
}
