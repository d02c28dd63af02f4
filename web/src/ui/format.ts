// Numbers, units and times as people read them.

import type { Units } from "../api/types";

export function number(value: number | null | undefined, digits = 4): string {
  if (typeof value !== "number" || Number.isNaN(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size === 0 || (size >= 1e-3 && size < 1e5) ? String(rounded) : rounded.toExponential();
  return text.replace("e+", "e").replaceAll("-", "−");
}

/** With the digits that tell it from a neighbour `step` away. Map coordinates stay written out. */
export function coordinate(value: number, step: number): string {
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  return decimals > 8 ? number(value, 6) : String(Number(value.toFixed(decimals))).replaceAll("-", "−");
}

export function quantity(value: number | null | undefined, unit: string, digits = 4): string {
  return `${number(value, digits)} ${unit}`.trim();
}

/** `1.2345 ± 0.0012`: two digits of the error, and the value down to the same place. With no error, `digits` of it. */
export function withError(value: number | null | undefined, error: number | null | undefined, digits = 4): string {
  if (typeof value !== "number" || typeof error !== "number" || !Number.isFinite(value)) return number(value, digits);
  const place = (size: number): number => Math.floor(Math.log10(Math.abs(size)));
  const sure = error > 0 && value !== 0 ? Math.max(1, Math.min(6, place(value) - place(error) + 2)) : digits;
  return `${number(value, sure)} ± ${number(error, 2)}`;
}

/** A fraction as a percentage, such as `0.1%`. */
export function percent(fraction: number): string {
  return `${number(100 * fraction, 3)}%`;
}

/** The unit to read a time in, and its size in the case's: days or years in place of very many seconds. */
export function readableTime(time: number, units: Units): [unit: string, size: number] {
  if (units.time !== "s" || time < 86_400) return [units.time, 1];
  return time < 730 * 86_400 ? ["day", 86_400] : ["year", 365.25 * 86_400];
}

/** A simulated time in the case's unit, and in a readable one if that is another. */
export function simulated(time: number, units: Units, error?: number): string {
  const [unit, size] = readableTime(time, units);
  const readable = size === 1 ? "" : ` (${withError(time / size, error && error / size, 3)} ${unit})`;
  return `${withError(time, error)} ${units.time}${readable}`;
}

/** `km2/h` as `km²/h`. */
export function raised(unit: string): string {
  return unit.replace(/(?<=\p{L})[234]/gu, (power) => "²³⁴"[Number(power) - 2]);
}

export function labelled(name: string, unit: string): string {
  return unit ? `${name} [${raised(unit)}]` : name;
}

/** `mean_opening` as `Mean opening`. */
export function words(key: string): string {
  const text = key
    .replaceAll("_", " ")
    .replace("coulomb", "Coulomb")
    .replace("sqrt j2", "√J₂")
    .replace("youngs", "Young's")
    .replace("poisson", "Poisson's");
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString("en")} ${amount === 1 ? noun : plural}`;
}

export function bytes(amount: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, amount)) / 3));
  return quantity(amount / 1000 ** power, ["B", "kB", "MB", "GB", "TB"][power], 3);
}

export function duration(seconds: number): string {
  if (seconds < 1) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 120) return quantity(seconds, "s", 3);
  return seconds < 7200 ? quantity(seconds / 60, "min", 3) : quantity(seconds / 3600, "h", 3);
}

export function moment(timestamp: string): string {
  return new Date(timestamp).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
