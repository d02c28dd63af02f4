import type { JSX } from "preact";
import type { Job, Status, Work } from "../api/types";
import { duration, percent, words } from "../ui/format";

const TONES = { queued: "plain", running: "busy", succeeded: "good", failed: "bad", cancelled: "plain" };

export function Badge({ status, progress }: { status: Status; progress?: number }): JSX.Element {
  const share = status === "running" && progress !== undefined ? ` ${Math.floor(100 * progress)}%` : "";
  return <span class={`badge ${TONES[status]}`}>{words(status) + share}</span>;
}

/** Nothing on a given mesh. */
export function ToleranceBadge({ tolerance, met }: Partial<Pick<Job, "tolerance" | "met">>): JSX.Element | null {
  if (typeof tolerance !== "number") return null;
  const [tone, outcome] = typeof met !== "boolean" ? ["plain", ""] : met ? ["good", " met"] : ["warn", " not met"];
  return <span class={`badge ${tone}`}>{`Tolerance ${percent(tolerance)}${outcome}`}</span>;
}

/** Empty until it has ended. */
export function runTime({ started_at, finished_at }: Work): string {
  return started_at && finished_at ? duration((Date.parse(finished_at) - Date.parse(started_at)) / 1000) : "";
}
