// What a case puts where. It reads what it can and skips the rest: judging a case is the server's job.

import type { Node } from "jsonc-parser";
import { arc, discRim, type Point, rectangle, rim, spline } from "./curves";
import { items, member, textOf } from "./document";
import { type Length, readLength } from "./lengths";

export interface Box {
  min: Point;
  max: Point;
}

export const LISTS = ["regions", "cracks", "wells", "probes"] as const;
export type List = (typeof LISTS)[number];

export interface Shape {
  lines?: Point[][];
  faces?: Point[][];
  /** Corners of a box, which hides its own sides in every view. */
  box?: Box;
  spot?: Point;
  radius?: number;
  /** The points of the text that place it. */
  anchors: Length[][];
  /** Whether its anchors may move one by one. Those of a flat polygon in 3D may not. */
  pliable?: boolean;
}

export interface Item extends Shape {
  /** Such as `cracks/0`. */
  id: string;
  list: List;
  name: string;
  node: Node;
  /** For a well whose rate, or held pressure, is never positive. */
  produces: boolean;
}

export interface Layout {
  unit: string;
  domain: Box;
  /** Whether `domain` only frames the picture, since the case gives none. */
  isFrame: boolean;
  refine?: Box;
  cells: number[];
  items: Item[];
}

const values = (lengths: Length[]): Point => lengths.map(({ value }) => value);

function whole<T>(list: (T | undefined)[]): T[] | undefined {
  return list.length && !list.includes(undefined) ? (list as T[]) : undefined;
}

class Reader {
  constructor(
    readonly unit: string,
    readonly dimension: number,
  ) {}

  point(node: Node | undefined): Length[] | undefined {
    const point = whole(items(node).map((item) => readLength(item, this.unit)));
    return point?.length === this.dimension ? point : undefined;
  }

  points(node: Node | undefined): Length[][] | undefined {
    return whole(items(node).map((item) => this.point(item)));
  }

  radius(node: Node | undefined): number {
    return Math.max(0, readLength(member(node, "radius"), this.unit)?.value ?? 0);
  }

  box(node: Node | undefined): Shape | undefined {
    const anchors = whole([this.point(member(node, "min")), this.point(member(node, "max"))]);
    return anchors && { anchors, box: { min: values(anchors[0]), max: values(anchors[1]) }, pliable: true };
  }

  line(node: Node): Shape | undefined {
    const curved = this.points(member(node, "spline"));
    const path = member(node, "path");
    const anchors = curved ?? this.points(member(node, "points") ?? member(path, "points") ?? path);
    if (!anchors) return undefined;
    const line = anchors.map(values);
    return { anchors, lines: [curved ? spline(line) : line], radius: this.radius(node), pliable: true };
  }

  polygon(node: Node | undefined): Shape | undefined {
    const anchors = this.points(node);
    if (!anchors) return undefined;
    const corners = anchors.map(values);
    return { anchors, faces: [corners], lines: [[...corners, corners[0]]], pliable: this.dimension === 2 };
  }

  /** A region in 3D: a polygon in plan, over a range of depth. */
  prism(node: Node): Shape | undefined {
    const plan = new Reader(this.unit, 2).points(member(node, "polygon"));
    const range = new Reader(this.unit, 2).point(member(node, "z_range"));
    if (!plan || !range) return undefined;
    const levels = range.map((level) => [...plan, plan[0]].map((corner) => values([...corner, level])));
    const edges = levels[0].map((corner, index) => [corner, levels[1][index]]);
    return { anchors: [], faces: [levels[0]], lines: [...levels, ...edges] };
  }

  round(node: Node | undefined): Shape | undefined {
    const center = this.point(member(node, "center"));
    if (!center) return undefined;
    const [start, end] = ["start_degrees", "end_degrees"].map((key) => Number(member(node, key)?.value));
    const normal = items(member(node, "normal")).map((item) => Number(item.value));
    const flat = this.dimension === 2;
    const line = flat
      ? arc(values(center), this.radius(node), start, end)
      : discRim(values(center), normal, this.radius(node));
    if (!line.flat().every(Number.isFinite)) return undefined;
    return { anchors: [center], lines: [line], faces: flat ? [] : [line] };
  }

  plane(node: Node | undefined): Shape | undefined {
    const center = this.point(member(node, "center"));
    if (!center) return undefined;
    const [strike, dip] = ["strike_degrees", "dip_degrees"].map((key) => Number(member(node, key)?.value));
    const [length, width] = ["length", "width"].map((key) => Number(readLength(member(node, key), this.unit)?.value));
    const flat = this.dimension === 2;
    const corners = rectangle(values(center), strike, flat ? 90 : dip, length, flat ? 0 : width);
    if (!corners.flat().every(Number.isFinite)) return undefined;
    return {
      anchors: [center],
      lines: [flat ? corners.slice(0, 2) : [...corners, corners[0]]],
      faces: flat ? [] : [corners],
    };
  }

  surface(node: Node | undefined): Shape | undefined {
    const anchors = this.points(member(node, "vertices"));
    if (!anchors) return undefined;
    const triangles = items(member(node, "triangles")).map((triangle) => items(triangle).map(({ value }) => value));
    const sound = triangles.filter(
      (corners) => corners.length === 3 && corners.every((i) => Number.isInteger(i) && anchors[i]),
    );
    return { anchors, ...triangulated(anchors.map(values), sound) };
  }

  shape(node: Node): Shape | undefined {
    const position = this.point(member(node, "position"));
    if (position) return { anchors: [position], spot: values(position), radius: this.radius(node) };
    return (
      this.line(node) ??
      this.box(member(node, "box")) ??
      this.polygon(member(node, "polygon")) ??
      this.prism(node) ??
      this.round(member(node, "arc") ?? member(node, "disc")) ??
      this.plane(member(node, "plane")) ??
      this.surface(member(node, "surface"))
    );
  }
}

export function triangulated(vertices: Point[], triangles: number[][]): Pick<Shape, "faces" | "lines"> {
  return { faces: triangles.map((corners) => corners.map((i) => vertices[i])), lines: rim(vertices, triangles) };
}

function produces(well: Node): boolean {
  const rate = member(well, "rate") ?? member(well, "pressure");
  const rates = [rate, ...items(member(rate, "values"))].map((node) => Number.parseFloat(node?.value));
  return rates.some((value) => value < 0) && !rates.some((value) => value > 0);
}

function extended(shape: Shape | undefined): Box | undefined {
  const box = shape?.box;
  return box?.min.every((low, axis) => low < box.max[axis] && Number.isFinite(box.max[axis] - low)) ? box : undefined;
}

/** Absent until the case has a domain, or a `frame` stands in for it. */
export function readLayout(body: Node | undefined, frame?: Box): Layout | undefined {
  const unit = textOf(member(member(body, "units"), "length")) ?? "m";
  const dimension = items(member(member(body, "domain"), "min")).length || (frame?.min.length ?? 0);
  const reader = new Reader(unit, dimension);
  const domain = member(body, "domain") ? extended(reader.box(member(body, "domain"))) : frame;
  if (!domain || dimension < 2 || dimension > 3) return undefined;
  const mesh = member(body, "mesh");
  const read = (list: List): Item[] =>
    items(member(body, list)).flatMap((node, index) => {
      const shape = reader.shape(node);
      const name = textOf(member(node, "name")) ?? "";
      return shape ? { ...shape, id: `${list}/${index}`, list, name, node, produces: produces(node) } : [];
    });
  return {
    unit,
    domain,
    isFrame: domain === frame,
    refine: extended(reader.box(member(mesh, "refine"))),
    cells: items(member(mesh, "cells")).map(({ value }) => Number(value)),
    items: LISTS.flatMap(read),
  };
}

/** The part worth looking at: the fine cells and their surroundings, where the domain is mostly padding. */
export function focusOf({ domain, refine }: Pick<Layout, "domain" | "refine">): Box {
  if (!refine) return domain;
  const margin = (axis: number): number => 0.15 * (refine.max[axis] - refine.min[axis]);
  const min = refine.min.map((low, axis) => Math.max(domain.min[axis], low - margin(axis)));
  const max = refine.max.map((high, axis) => Math.min(domain.max[axis], high + margin(axis)));
  const shares = min.map((low, axis) => (max[axis] - low) / (domain.max[axis] - domain.min[axis]));
  return Math.min(...shares) > 0 && Math.min(...shares) < 0.5 ? { min, max } : domain;
}
