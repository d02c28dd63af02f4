// Every request goes through here: the token, problem+json, and a server that is away.

import { recall, remember, Store } from "../store";
import type { Problem } from "./types";

export const connected = new Store(true);
export const token = new Store(recall("sessionStorage", "token") ?? recall("localStorage", "token"));
/** Whether the server has answered 401 to the present token, or to none. */
export const tokenWanted = new Store(false);

export function setToken(value: string | null, lasting: boolean): void {
  remember("sessionStorage", "token", lasting ? null : value);
  remember("localStorage", "token", lasting ? value : null);
  token.set(value);
  tokenWanted.set(false);
}

export class Refused extends Error {
  constructor(readonly problem: Problem) {
    super(problem.detail ?? problem.title);
  }
}

export function pause(milliseconds: number, signal?: AbortSignal | null): Promise<void> {
  return new Promise((resolve, reject) => {
    setTimeout(() => (signal?.aborted ? reject(signal.reason) : resolve()), milliseconds);
  });
}

function isProblem(response: Response): boolean {
  return response.headers.get("Content-Type")?.startsWith("application/problem+json") ?? false;
}

/** Null if the server did not answer, be it behind a proxy that did. */
async function attempt(path: string, init: RequestInit): Promise<Response | null> {
  const headers = new Headers(init.headers);
  if (token.value) headers.set("Authorization", `Bearer ${token.value}`);
  const response = await fetch(path, { ...init, headers }).catch(() => null);
  init.signal?.throwIfAborted();
  const away = !response || ([502, 503, 504].includes(response.status) && !isProblem(response));
  return away ? null : response;
}

let reconnecting: Promise<void> | null = null;

async function reconnect(): Promise<void> {
  connected.set(false);
  do await pause(1000);
  while (!(await attempt("healthz", { cache: "no-store" })));
  reconnecting = null;
  connected.set(true);
}

/**
 * Waits for a token where one is needed. A request with a signal also waits for a server that is away, until it is
 * aborted; one without fails at once, so that no click takes effect minutes later.
 */
export async function request(path: string, init: RequestInit = {}): Promise<Response> {
  for (;;) {
    const sent = token.value;
    const response = await attempt(path, init);
    if (!response) {
      // A server that is up may still drop one request, such as an upload above its limit.
      const up = !reconnecting && (await attempt("healthz", { cache: "no-store" }));
      if (up && init.body)
        throw new Error("The upload broke off. A file may be too large, or changed since it was added.");
      if (!up) reconnecting ??= reconnect();
      if (!init.signal) throw new Error("The server does not answer. Try again when it is back.");
      await (reconnecting ?? pause(1000));
    } else if (response.status === 401) {
      if (sent !== token.value) continue;
      tokenWanted.set(true);
      await tokenWanted.changed();
    } else if (response.ok) {
      return response;
    } else {
      const fallback = { status: response.status, title: `The server answered with status ${response.status}.` };
      throw new Refused(isProblem(response) ? await response.json() : fallback);
    }
  }
}

export async function getJson<T>(path: string, signal: AbortSignal): Promise<T> {
  return (await request(path, { signal })).json();
}

export function save(name: string, source: Blob | string): void {
  const href = typeof source === "string" ? source : URL.createObjectURL(source);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  if (href !== source) setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A link cannot carry the token, so with one the file passes through memory. */
export async function download(path: string, name: string): Promise<void> {
  save(name, token.value ? await (await request(path)).blob() : path);
}
