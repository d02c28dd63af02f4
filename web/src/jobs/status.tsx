import type { JSX } from "preact";
import type { Status, Work } from "../api/types";
import { duration, words } from "../ui/format";

const TONES = { queued: "plain", running: "busy", succeeded: "good", failed: "bad", cancelled: "plain" };

export function Badge({ status, progress }: { status: Status; progress?: number }): JSX.Element {
  const share = status === "running" && progress !== undefined ? ` ${Math.floor(100 * progress)}%` : "";
  return <span class={`badge ${TONES[status]}`}>{words(status) + share}</span>;
}

/** Empty until it has ended. */
export function runTime({ started_at, finished_at }: Work): string {
  return started_at && finished_at ? duration((Date.parse(finished_at) - Date.parse(started_at)) / 1000) : "";
}
