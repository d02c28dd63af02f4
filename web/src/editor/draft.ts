// The one case that is being edited. It outlives the page, and its text a reload too.

import { isolateHistory, undo } from "@codemirror/commands";
import type { Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Input } from "../api/work";
import { includesOf } from "../case/deck";
import { type Change, namedFiles, parseDocument, type Span } from "../case/document";
import { go } from "../router";
import { recall, remember, Store } from "../store";
import { createEditor } from "./code";

export const draftText = new Store(recall("sessionStorage", "draft") ?? recall("localStorage", "draft") ?? "");
export const draftFiles = new Store<File[]>([]);
export const [editor, editorHost] = createEditor(draftText.value, (text) => draftText.set(text));

let stored = true;
draftText.listeners.add((text) => {
  // Each tab keeps its own draft, and a new tab starts from the one last changed.
  remember("sessionStorage", "draft", text);
  stored = remember("localStorage", "draft", text);
});
addEventListener("beforeunload", (event) => stored || event.preventDefault());

const ownStep = isolateHistory.of("full");

/** One step of the undo history. */
export function edit(changes: Change[]): void {
  editor.dispatch({ changes, annotations: ownStep });
}

/** Starts a drag. Each call of the result replaces the one before, so that the whole drag is undone in one step. */
export function startGesture(): (changes: Change[]) => void {
  let { doc } = editor.state;
  let applied = false;
  return (changes) => {
    // The text was typed in meanwhile, and the changes no longer fit it.
    if (editor.state.doc !== doc) return;
    const steps: Transaction[] = [];
    if (applied) undo({ state: editor.state, dispatch: (step) => steps.push(step) });
    const next = (steps[0]?.state ?? editor.state).update({ changes, annotations: ownStep });
    editor.dispatch([...steps, next]);
    applied = next.docChanged;
    doc = editor.state.doc;
  };
}

/** Selects a part of the text and scrolls to it. */
export function reveal({ from, to }: Span): void {
  const within = (position: number): number => Math.min(position, editor.state.doc.length);
  const effects = EditorView.scrollIntoView(within(from), { y: "center" });
  // Stacked in a narrow window, scrolling to the text would pull the sketch from under the pointer.
  const { top, bottom } = editorHost.getBoundingClientRect();
  const inSight = top >= 0 && bottom <= innerHeight;
  editor.dispatch({ selection: { anchor: within(to), head: within(from) }, effects: inSight ? effects : [] });
}

export function replaceText(text: string): void {
  edit([{ from: 0, to: editor.state.doc.length, insert: text }]);
  editor.dispatch({ selection: { anchor: 0 }, scrollIntoView: true });
}

export function attach(files: File[]): void {
  draftFiles.set([...new Map([...draftFiles.value, ...files].map((file) => [file.name, file])).values()]);
}

/** Undo brings the draft before it back, so that one's files stay too. */
export function openDraft({ text, files }: Input): void {
  replaceText(text);
  attach(files);
  go("edit");
}

const bareName = (path: string): string | undefined => path.split(/[/\\]/).at(-1);

/**
 * The attached files that the text names, under those names: a browser tells no file's folder.
 * So of several names that differ only in their folders, the first alone gets the file.
 */
export function filesFor(names: string[], attached: File[]): File[] {
  return names.flatMap((name) => {
    const isFirst = names.find((other) => bareName(other) === bareName(name)) === name;
    const file =
      attached.find((file) => file.name === name) ?? attached.find((file) => isFirst && file.name === bareName(name));
    return file ? new File([file], name) : [];
  });
}

/** The paths of the files that the attached decks include. */
export async function includedFiles(decks: string[], attached: File[]): Promise<string[]> {
  const read = async (path: string): Promise<string> => {
    const [file] = filesFor([path], attached);
    return file ? decode(new Uint8Array(await file.arrayBuffer())) : "";
  };
  return (await Promise.all(decks.map((deck) => includesOf(deck, read)))).flat();
}

/** Text as Windows saves it too: UTF-16, or the western code page where it is not UTF-8. */
export function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Opens the case among some files, and attaches the others. Data files alone go to the present draft. */
export async function openFiles(picked: File[]): Promise<void> {
  // Copied now: the browser cannot read a picked file again once it has changed on the disk.
  const files = await Promise.all(picked.map(async (file) => new File([await file.arrayBuffer()], file.name)));
  const named = filesFor(namedFiles(parseDocument(draftText.value).root), files).map(({ name }) => name);
  for (const file of files.filter(({ name }) => /\.json$/i.test(name) && !named.includes(name))) {
    const text = decode(new Uint8Array(await file.arrayBuffer()));
    if (/"type"\s*:\s*"(Feature|\w*LineString)/.test(text)) continue;
    return openDraft({ text, files: files.filter((other) => other !== file) });
  }
  if (!draftText.value) throw new Error("Pick a case, which is a .json file, together with its data files.");
  attach(files);
  go("edit");
}
