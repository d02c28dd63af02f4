import { redo, undo } from "@codemirror/commands";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Refused, save } from "../api/client";
import { freshKey, type Input, submit } from "../api/work";
import { decksOf } from "../case/deck";
import { member, namedFiles, parseDocument, textOf } from "../case/document";
import { curlFor } from "../jobs/reuse";
import { go, useTitle } from "../router";
import { Sketch } from "../sketch/sketch";
import { useStore } from "../store";
import { Button, FileButton } from "../ui/controls";
import { CopyButton } from "../ui/copy";
import { bytes } from "../ui/format";
import { useDrop, useLoad } from "../ui/hooks";
import { act, Card, Empty } from "../ui/notices";
import { Findings, showError, useCheck } from "./check";
import { draftFiles, draftText, editor, editorHost, filesFor, includedFiles } from "./draft";
import { takeFiles } from "./start";
import { StudyButton } from "./study";

function Code(): JSX.Element {
  const slot = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    slot.current?.append(editorHost);
    editor.requestMeasure();
  }, []);
  return <div class="code-slot" ref={slot} />;
}

function DataFiles({ names, files }: { names: string[]; files: File[] }): JSX.Element {
  return (
    <div class="data-files">
      {names.map((name) => {
        const file = files.find((file) => file.name === name);
        return (
          <span key={name} class={`badge ${file ? "plain" : "bad"}`}>
            {name} · {file ? bytes(file.size) : "missing"}
          </span>
        );
      })}
      <FileButton text="Add data files…" onFiles={takeFiles} />
    </div>
  );
}

function Workbench({ text }: { text: string }): JSX.Element {
  const attached = useStore(draftFiles);
  const document = useMemo(() => parseDocument(text), [text]);
  const decks = decksOf(document.body);
  const included = useLoad(() => includedFiles(decks, attached), [String(decks), attached]).value;
  const names = useMemo(() => [...new Set([...namedFiles(document.root), ...(included ?? [])])], [document, included]);
  const input = useMemo((): Input => ({ text, files: filesFor(names, attached) }), [names, attached]);
  const key = useMemo(freshKey, [input]);
  const check = useCheck(document, input);
  const [sending, setSending] = useState(false);
  const kind = document.isStudy ? "studies" : "jobs";
  // The heading stays while the text is half typed.
  const name = useRef("Draft");
  if (document.root)
    name.current = textOf(member(document.root, "name") ?? member(document.body, "name")) || "Unnamed case";

  const run = async (): Promise<void> => {
    if (sending) return;
    if (!check.stale && check.errors.length) return showError(check.errors[0]);
    setSending(true);
    await act(async () => {
      const work = await submit(kind, input, key).catch((error) => {
        throw error instanceof Refused && error.problem.errors ? new Error("Mend the case's errors first.") : error;
      });
      go(`${kind}/${work.id}`);
    });
    setSending(false);
  };
  useEffect(() => {
    const shortcut = (event: KeyboardEvent): void => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
    };
    addEventListener("keydown", shortcut);
    return () => removeEventListener("keydown", shortcut);
  });

  const history = (
    <div class="actions">
      <Button look="quiet" onClick={() => undo(editor)}>
        Undo
      </Button>
      <Button look="quiet" onClick={() => redo(editor)}>
        Redo
      </Button>
    </div>
  );
  return (
    <div class="page workbench">
      <header class="heading">
        <h1>{name.current}</h1>
        <div class="actions">
          <FileButton text="Open…" onFiles={takeFiles} />
          <Button onClick={() => save(document.isStudy ? "study.json" : "case.json", new Blob([text]))}>Save</Button>
          <CopyButton label="Copy as curl" text={() => curlFor(text)} />
          <StudyButton document={document} />
          <Button look="primary" disabled={sending} onClick={run}>
            {document.isStudy ? "Submit study" : "Submit"}
          </Button>
        </div>
      </header>
      <Card title={document.isStudy ? "Study" : "Case"} tools={history}>
        <Code />
        {names.length > 0 && <DataFiles names={names} files={input.files} />}
        <Findings check={check} />
      </Card>
      <Sketch document={document} input={input} check={check} />
    </div>
  );
}

export function EditorPage(): JSX.Element {
  useTitle("Editor");
  useDrop(takeFiles);
  const text = useStore(draftText);
  // Once there was a text the editor stays, also when all of it is deleted.
  const begun = useRef(false);
  begun.current ||= text !== "";
  return begun.current ? (
    <Workbench text={text} />
  ) : (
    <Empty title="There is no draft yet">
      <a href="#/">Start from an example or a file</a>
    </Empty>
  );
}
