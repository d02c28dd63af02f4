// The estimated errors of a result on a chosen mesh.

import type { Summary } from "../api/types";

/** By the keys that lead to a result. Undefined on a given mesh, and for a result that has no estimate. */
export function errorOf({ accuracy }: Summary, ...keys: (string | number)[]): number | undefined {
  const pointer = keys.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
  return accuracy?.errors[pointer] ?? undefined;
}

/** Of a crack's peak Coulomb stress, or of a peak pressure. Older results have only that of the series. */
export function peakError(summary: Summary, list: string, name: string): number | undefined {
  const [peak, series] =
    list === "cracks" ? ["peak_coulomb_stress", "max_coulomb_stress"] : ["peak_pressure", "pressure"];
  return errorOf(summary, list, name, peak, "value") ?? errorOf(summary, list, name, series);
}
