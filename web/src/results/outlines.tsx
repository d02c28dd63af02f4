// The cells of a 2D mesh, drawn over its field.

import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { View } from "../plane/view";
import type { Grid } from "./vtu";

/** Cells to a stroke. One path through a large mesh takes far longer to draw than many short ones. */
const BATCH = 200;

export function CellOutlines({ view, grid }: { view: View; grid: Grid }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const density = devicePixelRatio;
  useLayoutEffect(() => {
    const pen = canvas.current?.getContext("2d");
    if (!pen) return;
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.clearRect(0, 0, view.width, view.height);
    pen.lineWidth = 0.5;
    pen.strokeStyle = "white";
    const { points, cells } = grid;
    for (let batch = 0; batch < cells.length; batch += 4 * BATCH) {
      pen.beginPath();
      for (let first = batch; first < Math.min(cells.length, batch + 4 * BATCH); first += 4) {
        const corners = Array.from(cells.subarray(first, first + 4));
        const xs = corners.map((point) => view.x(points[3 * point]));
        const ys = corners.map((point) => view.y(points[3 * point + 1]));
        const beyond = (all: number[], end: number): boolean => Math.max(...all) < 0 || Math.min(...all) > end;
        if (beyond(xs, view.width) || beyond(ys, view.height)) continue;
        pen.moveTo(xs[3], ys[3]);
        for (let corner = 0; corner < 4; corner++) pen.lineTo(xs[corner], ys[corner]);
      }
      pen.stroke();
    }
  }, [view, grid, density]);
  const [width, height] = [view.width, view.height].map((size) => Math.round(size * density));
  return <canvas ref={canvas} class="cell-outlines" width={width} height={height} />;
}
