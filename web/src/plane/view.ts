// The mapping between a plane of the model and the screen, at the same scale along both axes.

import type { Point } from "../case/curves";
import type { Box } from "../case/layout";

export type Axes = [number, number];
export type Pixel = [number, number];

export interface Camera {
  /** Along the two axes in view. */
  center: [number, number];
  /** Pixels per unit of length. */
  scale: number;
}

export const AXIS_NAMES = ["x", "y", "z"];

/** The axes in view when looking along an axis. A 2D case is seen along z. */
export const AXES_ACROSS: Axes[] = [
  [1, 2],
  [0, 2],
  [0, 1],
];

export function fit({ min, max }: Box, [a, b]: Axes, width: number, height: number, margin: number): Camera {
  const room = (pixels: number): number => Math.max(1, pixels - 2 * margin);
  return {
    center: [(min[a] + max[a]) / 2, (min[b] + max[b]) / 2],
    scale: Math.min(room(width) / (max[a] - min[a]), room(height) / (max[b] - min[b])),
  };
}

export class View {
  constructor(
    readonly camera: Camera,
    readonly axes: Axes,
    readonly width: number,
    readonly height: number,
  ) {}

  x(along: number): number {
    return this.width / 2 + (along - this.camera.center[0]) * this.camera.scale;
  }

  y(up: number): number {
    return this.height / 2 - (up - this.camera.center[1]) * this.camera.scale;
  }

  pixel(point: Point): Pixel {
    return [this.x(point[this.axes[0]]), this.y(point[this.axes[1]])];
  }

  /** The two coordinates under a pixel. */
  place([x, y]: Pixel): [number, number] {
    const { center, scale } = this.camera;
    return [center[0] + (x - this.width / 2) / scale, center[1] - (y - this.height / 2) / scale];
  }

  /** A point of the model: `rest`, with the two coordinates in view replaced. */
  lift([along, up]: [number, number], rest: Point): Point {
    return rest.with(this.axes[0], along).with(this.axes[1], up);
  }

  /** SVG path data. */
  path(lines: Point[][]): string {
    const pair = (point: Point): string =>
      this.pixel(point)
        .map((value) => value.toFixed(1))
        .join(" ");
    return lines.map((line) => `M${line.map(pair).join("L")}`).join("");
  }

  rectangle({ min, max }: Box): { x: number; y: number; width: number; height: number } {
    const [[left, bottom], [right, top]] = [this.pixel(min), this.pixel(max)];
    return {
      x: Math.min(left, right),
      y: Math.min(top, bottom),
      width: Math.abs(right - left),
      height: Math.abs(bottom - top),
    };
  }

  /** Zoomed about a pixel, which stays where it is. */
  zoomed(factor: number, about: Pixel): Camera {
    const fixed = this.place(about);
    const [along, up] = this.camera.center.map((value, axis) => fixed[axis] + (value - fixed[axis]) / factor);
    return { center: [along, up], scale: this.camera.scale * factor };
  }

  panned([right, down]: Pixel): Camera {
    return { center: this.place([this.width / 2 - right, this.height / 2 - down]), scale: this.camera.scale };
  }
}
