// The mapping between the model and the screen, from any direction. It is parallel, so one scale holds at every depth.

import { between, minus, type Point } from "../case/curves";
import type { Box } from "../case/layout";
import { AXES_ACROSS, type Camera, fit, type Pixel, View } from "../plane/view";

/** Of the line of sight, in degrees: clockwise from north, which is +y, and down from the level. */
export interface Direction {
  trend: number;
  plunge: number;
}

export interface Orbit extends Direction {
  /** The point in the middle, about which the scene turns. */
  target: Point;
  /** Pixels per unit of horizontal length. */
  scale: number;
}

const DEGREES_PER_PIXEL = 0.4;

export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The unit vectors to the right, up the screen, and towards the viewer. */
export function basisOf({ trend, plunge }: Direction): [Point, Point, Point] {
  const [around, down] = [trend, plunge].map((degrees) => (degrees * Math.PI) / 180);
  const [east, north] = [Math.sin(around), Math.cos(around)];
  return [
    [north, -east, 0],
    [east * Math.sin(down), north * Math.sin(down), Math.cos(down)],
    [-east * Math.cos(down), -north * Math.cos(down), Math.sin(down)],
  ];
}

/** With x fastest. */
export function cornersOf({ min, max }: Box): Point[] {
  return Array.from({ length: 8 }, (_, corner) => min.map((low, axis) => ((corner >> axis) & 1 ? max[axis] : low)));
}

/** The four edges of a box that run along an axis, each from its low end. */
export function edgesAlong(box: Box, axis: number): Point[][] {
  const starts = cornersOf(box).filter((_, corner) => !((corner >> axis) & 1));
  return starts.map((start) => [start, start.with(axis, box.max[axis])]);
}

/** A view of the plane through the target that faces the viewer, so the marks of a map can be drawn on it too. */
export class OrbitView extends View {
  readonly basis: [Point, Point, Point];

  constructor(
    readonly orbit: Orbit,
    /** Of heights. */
    readonly exaggeration: number,
    width: number,
    height: number,
  ) {
    super({ center: [0, 0], scale: orbit.scale }, AXES_ACROSS[2], width, height);
    this.basis = basisOf(orbit);
  }

  /** How far a point lies from the target along each vector of the basis. */
  offset(point: Point): Point {
    const [x, y, z] = minus(point, this.orbit.target);
    return this.basis.map((vector) => dot(vector, [x, y, z * this.exaggeration]));
  }

  override pixel(point: Point): Pixel {
    return super.pixel(this.offset(point));
  }

  /** The orbit after a pan or a zoom of this plane. */
  following({ center, scale }: Camera): Orbit {
    const [right, up] = this.basis;
    const shift = (axis: number): number =>
      (center[0] * right[axis] + center[1] * up[axis]) / (axis === 2 ? this.exaggeration : 1);
    return { ...this.orbit, target: this.orbit.target.map((at, axis) => at + shift(axis)), scale };
  }

  /** The near side follows the pointer. The scene never turns over its head. */
  turned([right, down]: Pixel): Orbit {
    const { trend, plunge } = this.orbit;
    return {
      ...this.orbit,
      trend: (((trend + DEGREES_PER_PIXEL * right) % 360) + 360) % 360,
      plunge: Math.max(-90, Math.min(90, plunge + DEGREES_PER_PIXEL * down)),
    };
  }
}

/** Room for the numbers along the box's edges. */
const MARGIN = 38;

export function fitted(box: Box, direction: Direction, exaggeration: number, width: number, height: number): Orbit {
  const orbit = { ...direction, target: between(box.min, box.max, 0.5), scale: 1 };
  const view = new OrbitView(orbit, exaggeration, width, height);
  const offsets = cornersOf(box).map((corner) => view.offset(corner));
  const max = [0, 1].map((axis) => Math.max(...offsets.map((offset) => offset[axis])));
  return { ...orbit, scale: fit({ min: max.map((half) => -half), max }, view.axes, width, height, MARGIN).scale };
}
