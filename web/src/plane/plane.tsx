// A drawing with axes that can be panned and zoomed: the ground of the sketch and of the field.

import { tickStep, ticks } from "d3-array";
import type { ComponentChildren, JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Box } from "../case/layout";
import { coordinate } from "../ui/format";
import { useSize } from "../ui/hooks";
import { drag } from "./gestures";
import { AXIS_NAMES, type Axes, type Camera, fit, View } from "./view";
import { type Steering, steerByKey, steerByWheel, ZoomButtons } from "./zoom";

interface PlaneProps {
  label: string;
  unit: string;
  axes: Axes;
  /** Of the axes, if they are no coordinates. */
  titles?: string[];
  domain: Box;
  /** What shows at first. */
  focus: Box;
  children: (view: View) => ComponentChildren;
  /** What stands under the drawing. */
  legend?: (view: View) => ComponentChildren;
}

function Rulers({ view, unit, titles }: { view: View; unit: string; titles: string[] }): JSX.Element {
  // A label at the very end would stick out.
  const [low, high] = [view.place([13, view.height - 13]), view.place([view.width - 13, 13])];
  const step = tickStep(0, 95 / view.camera.scale, 1);
  const marks = (axis: number): number[] => ticks(low[axis], high[axis], (high[axis] - low[axis]) / step);
  const [across, up] = view.axes.map((axis) => `${titles[axis]} [${unit}]`);
  return (
    <svg class="rulers" aria-hidden="true">
      {marks(0).map((value) => (
        <g key={value} transform={`translate(${view.x(value)} ${view.height})`}>
          <path d="M0 0v5" />
          <text y="17">{coordinate(value, step)}</text>
        </g>
      ))}
      {marks(1).map((value) => (
        <g key={value} transform={`translate(0 ${view.y(value)}) rotate(-90)`}>
          <path d="M0 0v-5" />
          <text y="-9">{coordinate(value, step)}</text>
        </g>
      ))}
      <text x={view.width / 2} y={view.height + 33}>
        {across}
      </text>
      <text transform={`translate(-26 ${view.height / 2}) rotate(-90)`}>{up}</text>
    </svg>
  );
}

export function Plane({
  label,
  unit,
  axes,
  titles = AXIS_NAMES,
  domain,
  focus,
  children,
  legend,
}: PlaneProps): JSX.Element {
  const stage = useRef<HTMLDivElement>(null);
  const [width, height] = useSize(stage);
  // A camera that the user has moved holds until the domain or the direction of view changes.
  const subject = JSON.stringify([domain, axes]);
  const [moved, setMoved] = useState<{ camera: Camera; subject: string }>();
  const fitted = (box: Box): Camera => fit(box, axes, width, height, 14);
  const camera = moved?.subject === subject ? moved.camera : fitted(focus);
  const view = useMemo(
    () => new View(camera, axes, width, height),
    [...camera.center, camera.scale, axes, width, height],
  );

  const look = (camera: Camera): void => {
    const magnification = camera.scale / fitted(domain).scale;
    if (magnification > 0.1 && magnification < 1e6) setMoved({ camera, subject });
  };
  const steering: Steering = {
    zoom: (factor, about = [width / 2, height / 2]) => look(view.zoomed(factor, about)),
    arrow: ([right, down], shifted) => {
      const stride = shifted ? -50 : -10;
      look(view.panned([right * stride, down * stride]));
    },
    reset: () => setMoved(undefined),
    showAll: focus === domain ? undefined : () => look(fitted(domain)),
  };

  return (
    <>
      <div class="plane">
        <div
          class="stage"
          ref={stage}
          role="application"
          aria-label={label}
          onKeyDown={(event) => steerByKey(event, steering)}
          onWheel={(event) => steerByWheel(event, steering)}
          onPointerDown={(event) => event.button === 0 && drag(event, { move: (by) => look(view.panned(by)) })}
        >
          {width > 0 && height > 0 && (
            <>
              <Rulers view={view} unit={unit} titles={titles} />
              {children(view)}
            </>
          )}
        </div>
        <ZoomButtons {...steering} />
      </div>
      {width > 0 && legend?.(view)}
    </>
  );
}
