// As many names as fit without covering each other.

import type { JSX } from "preact";
import type { Point } from "../case/curves";
import { shortened } from "./marks";
import type { View } from "./view";

export interface Label {
  name: string;
  /** The name stands above it. */
  spot: Point;
  list: string;
}

type Screen = Pick<View, "pixel" | "width" | "height">;

/** In pixels, for the style `.name`. */
const LETTER_WIDTH = 7.6;
const LINE_HEIGHT = 15;

/** Earlier labels take their room first. */
export function spacedOut(labels: Label[], view: Screen): { text: string; list: string; x: number; y: number }[] {
  const placed: { text: string; list: string; x: number; y: number; half: number }[] = [];
  for (const { name, spot, list } of labels) {
    const text = shortened(name);
    const half = (LETTER_WIDTH * text.length) / 2 + 2;
    const [across, down] = view.pixel(spot);
    if (across < 0 || across > view.width || down < 0 || down > view.height) continue;
    const [x, y] = [Math.max(half, Math.min(view.width - half, across)), Math.max(LINE_HEIGHT, down - 9)];
    const covers = placed.some(
      (other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < LINE_HEIGHT,
    );
    if (!covers) placed.push({ text, list, x, y, half });
  }
  return placed;
}

export function Names({ labels, view }: { labels: Label[]; view: Screen }): JSX.Element {
  return (
    <g text-anchor="middle">
      {spacedOut(labels, view).map(({ text, list, x, y }, index) => (
        <text key={index} class={`name ${list}`} x={x} y={y}>
          {text}
        </text>
      ))}
    </g>
  );
}
