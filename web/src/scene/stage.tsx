// The scene on the screen: the painter's canvas between the cage and the labels, and what is under the pointer.

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { between } from "../case/curves";
import { pixelOf } from "../plane/gestures";
import { AXIS_NAMES, type Pixel } from "../plane/view";
import { steerByKey, steerByWheel, ZoomButtons } from "../plane/zoom";
import { coordinate } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Empty, Loading } from "../ui/notices";
import { Cage } from "./cage";
import type { SceneCamera } from "./camera";
import { Compass } from "./compass";
import { useGestures } from "./gestures";
import type { Hit, Layer, Painter } from "./painter";

interface StageProps {
  camera: SceneCamera;
  unit: string;
  layers: Layer[];
  /** It shows something other than what is now asked for. */
  stale: boolean;
  /** The name of what was hit, and its value there. */
  read: (hit: Hit) => [string, string];
  choose: (hit?: Hit) => void;
  children: ComponentChildren;
}

const HELP = "The scene. The arrow keys turn it, with Shift they pan, plus and minus zoom, Enter chooses a crack.";

export function Stage({ camera, unit, layers, stale, read, choose, children }: StageProps): JSX.Element {
  const { view, box, look, steering } = camera;
  const canvas = useRef<HTMLCanvasElement>(null);
  const { value: painter, error } = useLoad(async (signal): Promise<Painter> => {
    const { Painter } = await import("./painter");
    signal.throwIfAborted();
    const painter = new Painter(canvas.current as HTMLCanvasElement, between(box.min, box.max, 0.5));
    signal.addEventListener("abort", () => painter.dispose());
    return painter;
  }, []);

  // The keyboard reads the middle of the view.
  const [pointer, setPointer] = useState<Pixel | "middle">();
  const middle: Pixel = [view.width / 2, view.height / 2];
  const spot = pointer === "middle" ? middle : pointer;
  const [hit, setHit] = useState<Hit>();
  useLayoutEffect(() => painter?.draw(view, layers), [painter, view, layers]);
  useLayoutEffect(() => setHit(spot && painter?.pick(spot)), [painter, view, layers, pointer]);
  const gestures = useGestures(view, look, (at) => {
    setPointer(at);
    choose(painter?.pick(at));
  });
  const key = (event: KeyboardEvent): void => {
    if (event.key === "Enter") choose(painter?.pick(middle));
    else steerByKey(event, steering);
  };

  if (error) {
    return (
      <Empty title="The scene cannot be drawn">
        Reload the page to try again. <span class="lines">{error.message}</span>
      </Empty>
    );
  }
  const [name, value] = hit && layers.some(({ shape }) => shape === hit.surface) ? read(hit) : [];
  const place = hit?.point.map((at, axis) => `${AXIS_NAMES[axis]} ${coordinate(at, 1 / view.orbit.scale)}`);
  return (
    <>
      <div
        {...gestures}
        class="stage"
        role="application"
        aria-label="Scene"
        aria-busy={!painter || stale}
        onKeyDown={key}
        onWheel={(event) => steerByWheel(event, steering)}
        onPointerLeave={(event) => event.pointerType === "mouse" && setPointer(undefined)}
      >
        <Cage view={view} box={box} unit={unit} />
        <canvas ref={canvas} class={stale ? "stale" : undefined} />
        <svg
          class="drawing reading"
          aria-label={HELP}
          tabindex={0}
          onPointerDown={() => setPointer(undefined)}
          onPointerMove={(event) => event.buttons || setPointer(pixelOf(event))}
          onKeyUp={({ key }) => key === "Shift" || setPointer("middle")}
          onBlur={() => pointer === "middle" && setPointer(undefined)}
        >
          {children}
          <Compass view={view} />
          {pointer === "middle" && <path class="crosshair" d={`M${middle}m-9 0h18m-9-9v18`} />}
        </svg>
        <output class="readout" aria-label="Value in the scene" hidden={!name}>
          {name} <strong>{value}</strong>
          <span class="muted">{place?.join(", ")}</span>
        </output>
      </div>
      {painter ? <ZoomButtons {...steering} /> : <Loading />}
    </>
  );
}
