// A job or a study as the start of another.

import { getJson, request, token } from "../api/client";
import type { Kind, Study } from "../api/types";
import { curlCommand, filePath, listFiles } from "../api/work";
import { decksOf } from "../case/deck";
import { namedFiles, parseDocument } from "../case/document";
import { decode, draftFiles, includedFiles, openDraft } from "../editor/draft";

export async function sentText(kind: Kind, id: string): Promise<string> {
  return decode(new Uint8Array(await (await request(`v1/${kind}/${id}/case`)).arrayBuffer()));
}

const filesIn = (text: string): string[] => namedFiles(parseDocument(text).root);

/** What a deck includes is known only while the editor has it: a job keeps its faults alone. */
export async function curlFor(text: string): Promise<string> {
  const { body, isStudy } = parseDocument(text);
  const url = new URL(isStudy ? "v1/studies" : "v1/jobs", location.href);
  const decks = decksOf(body);
  const included = await includedFiles(decks, draftFiles.value);
  const command = curlCommand(url.href, text, [...new Set([...filesIn(text), ...included])], token.value !== null);
  return decks.length && !included.length
    ? `# Add -F PATH=@PATH for each file that a deck includes.\n${command}`
    : command;
}

/** The results hold a job's data files under numbered names, in the places of `case.json` where the sent names stood. */
async function dataFiles(job: string, signal: AbortSignal): Promise<File[]> {
  if (!(await listFiles(job, signal)).some(({ name }) => name === "case.json")) return [];
  const names = filesIn(await sentText("jobs", job));
  const copies = filesIn(await (await request(filePath(job, "case.json"))).text());
  if (names.length !== copies.length) return [];
  return Promise.all(
    copies.map(async (copy, i) => new File([await (await request(filePath(job, copy))).blob()], names[i])),
  );
}

/** The editor asks for the data files that the server no longer offers. */
export async function copyAsNew(kind: Kind, id: string): Promise<void> {
  const text = await sentText(kind, id);
  if (!filesIn(text).length) return openDraft({ text, files: [] });
  const signal = AbortSignal.timeout(30_000);
  const job = kind === "jobs" ? id : (await getJson<Study>(`v1/studies/${id}`, signal)).jobs[0];
  openDraft({ text, files: await dataFiles(job, signal) });
}
