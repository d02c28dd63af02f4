import { ticks } from "d3-array";
import { rgb } from "d3-color";
import {
  interpolatePuOr,
  interpolateRdBu,
  interpolateRdYlBu,
  interpolateViridis,
  interpolateYlOrRd,
} from "d3-scale-chromatic";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { number } from "../ui/format";

export interface Scale {
  low: number;
  high: number;
  diverging: boolean;
  logarithmic?: boolean;
  /**
   * Other colours than a field's: `warm` for cracks that are seen together with one, and `risk` from safe to failing.
   * `margin` gives most of those to what is near its end at 0, and keeps red for that end alone.
   */
  ramp?: "warm" | "risk" | "margin";
  /** The extremes of the values, which may lie beyond the colours. */
  least: number;
  most: number;
}

function colour({ diverging, ramp }: Scale, share: number): string {
  if (ramp === "margin") return interpolateRdYlBu(share < 1 ? 0.9 - 0.68 * share : 0);
  if (ramp === "risk") return interpolateRdYlBu(0.9 * (1 - share));
  // Without its darkest reds, which a field of both signs has too.
  if (ramp === "warm") return diverging ? interpolatePuOr(share) : interpolateYlOrRd(0.85 * share);
  return diverging ? interpolateRdBu(1 - share) : interpolateViridis(share);
}

/** 256 colours, each as the four bytes of a pixel. */
export function palette(scale: Scale): Uint32Array {
  const channels = Array.from({ length: 256 }, (_, index) => rgb(colour(scale, index / 255)));
  return new Uint32Array(Uint8ClampedArray.from(channels.flatMap(({ r, g, b }) => [r, g, b, 255])).buffer);
}

/** Even about zero for a field of both signs. `trimmed` leaves the outer 0.5% at each end out, as at a crack's tips. */
export function scaleOf(values: Float64Array, trimmed: boolean): Scale {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  if (least > most) [least, most] = [0, 0];
  const sorted = trimmed ? values.filter(Number.isFinite).sort() : [];
  const cut = Math.floor(0.005 * sorted.length);
  const [low, high] = sorted.length ? [sorted[cut], sorted[sorted.length - 1 - cut]] : [least, most];
  const size = Math.max(-low, high);
  if (size === 0) return { low: -1, high: 1, diverging: true, least, most };
  if (Math.min(-low, high) > 0.02 * size) return { low: -size, high: size, diverging: true, least, most };
  // A uniform field must not show its rounding errors as a pattern.
  const pad = high - low < 1e-6 * size ? 0.05 * size : 0;
  return { low: low - pad, high: high + pad, diverging: false, least, most };
}

/** Logarithmic, if the values are positive and span a decade or more. */
export function suitedToDecades(scale: Scale): Scale {
  return { ...scale, logarithmic: scale.low > 0 && scale.high >= 10 * scale.low };
}

/** Where a value lies on a scale, from 0 to 1. */
export function sharesOf({ low, high, logarithmic, ramp }: Scale): (value: number) => number {
  if (ramp === "margin") return (value) => 1 - Math.sqrt(Math.max(0, value / low));
  const span = logarithmic ? Math.log(high / low) : high - low;
  return logarithmic ? (value) => Math.log(value / low) / span : (value) => (value - low) / span;
}

export function colourOf(scale: Scale, value: number): string {
  return colour(scale, Math.max(0, Math.min(1, sharesOf(scale)(value))));
}

function ticksOf({ low, high, logarithmic, ramp }: Scale): number[] {
  if (ramp === "margin") return [0.75, 0.3, 0.1, 0].map((share) => Number((share * low).toPrecision(1)));
  if (!logarithmic) return ticks(low, high, 4);
  const [first, last] = [Math.log10(low) - 1e-9, Math.log10(high) + 1e-9];
  return ticks(first, last, 5)
    .filter(Number.isInteger)
    .map((power) => 10 ** power);
}

/** The name of a value of the array `region`. */
export function regionName(names: string[], value: number): string {
  return names[Math.round(value)] ?? "Outside the regions";
}

/** A colour for each region, whichever are in view. */
export function regionScale(names: string[]): Scale {
  return { low: -1.5, high: names.length - 0.5, diverging: false, least: -1, most: names.length - 1 };
}

/** More would crowd out the map. The pointer still reads each name. */
const MOST_KEYS = 24;

export function RegionKey({ names, values }: { names: string[]; values: Float64Array }): JSX.Element {
  const present = useMemo(() => [...new Set(values)].sort((a, b) => a - b), [values]);
  const scale = regionScale(names);
  return (
    <ul class="region-key" aria-label="Regions">
      {present.slice(0, MOST_KEYS).map((region) => (
        <li key={region}>
          <span style={{ background: colourOf(scale, region) }} />
          {regionName(names, region)}
        </li>
      ))}
      {present.length > MOST_KEYS && <li class="muted">and {present.length - MOST_KEYS} more</li>}
    </ul>
  );
}

interface ColourBarProps {
  scale: Scale;
  label: string;
  /** Where the extremes were sought. */
  scope?: string;
  /** In place of the extremes. */
  remark?: string;
}

export function ColourBar({ scale, label, scope, remark }: ColourBarProps): JSX.Element {
  const { low, high, least, most } = scale;
  const stops = Array.from({ length: 21 }, (_, index) => colour(scale, Math.min(0.999, index / 20)));
  return (
    <figure class={`colour-bar ${scale.ramp ?? ""}`}>
      <figcaption>
        <span>{label}</span>
        <span class="muted">{remark ?? `${number(least)} to ${number(most)} ${scope}`}</span>
      </figcaption>
      <div
        class={`ramp ${least < low ? "under" : ""} ${most > high ? "over" : ""}`}
        style={{ background: `linear-gradient(to right, ${stops})`, borderColor: colour(scale, 1) }}
      />
      <div class="ticks">
        {ticksOf(scale).map((value) => (
          <span key={value} style={{ left: `${100 * sharesOf(scale)(value)}%` }}>
            {number(value, 8)}
          </span>
        ))}
      </div>
    </figure>
  );
}
