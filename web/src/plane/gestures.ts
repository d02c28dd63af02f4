import type { Pixel } from "./view";

export const ARROWS: Record<string, Pixel | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Where an event is, in the pixels of the drawing that its handler belongs to. */
export function pixelOf(event: MouseEvent): Pixel {
  const corner = (event.currentTarget as Element).closest(".stage")?.getBoundingClientRect();
  return [event.clientX - (corner?.left ?? 0), event.clientY - (corner?.top ?? 0)];
}

interface Drag {
  /** With the way from the start, once that is more than a click's tremor. Escape takes it back to nothing. */
  move?: (by: Pixel) => void;
  /** With null after a click. */
  end?: (by: Pixel | null) => void;
}

/** Follows the pointer from a press until its release, wherever it goes. */
export function drag(press: PointerEvent, { move, end }: Drag): void {
  const controller = new AbortController();
  const options = { signal: controller.signal };
  let way: Pixel | null = null;
  const finish = (): void => {
    controller.abort();
    end?.(way);
  };
  const abandon = (): void => {
    way = [0, 0];
    move?.(way);
    finish();
  };
  const follow = (event: PointerEvent): void => {
    const by: Pixel = [event.clientX - press.clientX, event.clientY - press.clientY];
    if (event.pointerId !== press.pointerId || (!way && Math.hypot(...by) < 3)) return;
    way = by;
    move?.(by);
  };
  addEventListener("pointermove", follow, options);
  addEventListener("pointerup", finish, options);
  addEventListener("pointercancel", abandon, options);
  addEventListener("keydown", (event) => event.key === "Escape" && abandon(), options);
}
