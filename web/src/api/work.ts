// Checking, submitting and following jobs and studies.

import { getJson, Refused, request } from "./client";
import type { Estimate, Kind, Problem, StoredFile, Work } from "./types";

/** A case or a study, with the data files that it names. */
export interface Input {
  text: string;
  files: File[];
}

function body({ text, files }: Input): BodyInit {
  const json = new Blob([text], { type: "application/json" });
  if (!files.length) return json;
  const form = new FormData();
  form.append("case", json, "case.json");
  for (const file of files) form.append(file.name, file, file.name);
  return form;
}

export async function validate(input: Input, signal: AbortSignal): Promise<Estimate | Problem> {
  try {
    const outlined = input.files.length > 0 || /"(layer|beside)"/.test(input.text);
    const path = `v1/validate?soft=true${outlined ? "&outlines=true" : ""}`;
    return await (await request(path, { method: "POST", body: body(input), signal })).json();
  } catch (error) {
    if (error instanceof Refused) return error.problem;
    throw error;
  }
}

export function isRefusal(answer: Estimate | Problem): answer is Problem {
  return "title" in answer;
}

export function freshKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

/** Sent again under the same key, as after a lost answer, it gives the same job. */
export async function submit(kind: Kind, input: Input, key: string): Promise<Work> {
  const init = { method: "POST", body: body(input), headers: { "Idempotency-Key": key } };
  return (await request(`v1/${kind}`, init)).json();
}

export function isActive({ status }: Work): boolean {
  return status === "queued" || status === "running";
}

/** Shows each state until the last, which it returns. The server answers the moment that the work ends. */
export async function follow<T extends Work>(path: string, signal: AbortSignal, show?: (work: T) => void): Promise<T> {
  let work = await getJson<T>(path, signal);
  while (isActive(work)) {
    show?.(work);
    work = await getJson<T>(`${path}?wait=1`, signal);
  }
  return work;
}

export function filePath(job: string, name: string): string {
  return `v1/jobs/${job}/files/${encodeURIComponent(name)}`;
}

export async function listFiles(job: string, signal: AbortSignal): Promise<StoredFile[]> {
  return (await getJson<{ files: StoredFile[] }>(`v1/jobs/${job}/files`, signal)).files;
}

const quoted = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** A shell command that submits the input from the folder of its data files. It holds no token, only its variable. */
export function curlCommand(url: string, text: string, files: string[], withToken: boolean): string {
  const formWord = (name: string): string => `"${name.replace(/["\\]/g, "\\$&")}"`;
  const parts = files.map((name) => `-F ${quoted(`${name}=@${formWord(name)}`)}`);
  const words = [
    `curl --fail-with-body ${quoted(url)}`,
    ...(withToken ? ['-H "Authorization: Bearer $POROSHIFT_TOKEN"'] : []),
    ...(files.length ? [...parts, "-F case=@-"] : ["--data-binary @-"]),
  ];
  // No line of the case may end the here-document early.
  let end = "CASE";
  while (text.includes(end)) end += "_";
  return `${words.join(" \\\n  ")} <<'${end}'\n${text.trimEnd()}\n${end}\n`;
}
