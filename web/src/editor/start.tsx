import { sort } from "d3-array";
import type { JSX } from "preact";
import { getJson } from "../api/client";
import { member, parseDocument, textOf } from "../case/document";
import { focusOf, type Layout, readLayout } from "../case/layout";
import { Mark } from "../plane/marks";
import { AXES_ACROSS, fit, View } from "../plane/view";
import { useTitle } from "../router";
import { useStore } from "../store";
import { FileButton } from "../ui/controls";
import { count } from "../ui/format";
import { useDrop, useLoad } from "../ui/hooks";
import { act, Loading, Notice } from "../ui/notices";
import { draftText, openDraft, openFiles } from "./draft";

export const takeFiles = (files: File[]): Promise<void> => act(() => openFiles(files));

function Thumbnail({ layout }: { layout: Layout }): JSX.Element {
  const axes = AXES_ACROSS[2];
  const view = new View(fit(focusOf(layout), axes, 260, 170, 12), axes, 260, 170);
  return (
    <svg class="drawing" viewBox="0 0 260 170" aria-hidden="true">
      <rect class="domain" {...view.rectangle(layout.domain)} />
      {layout.items.map((item) => item.list !== "probes" && <Mark key={item.id} item={item} view={view} />)}
    </svg>
  );
}

const judges = (text: string): boolean => text.includes('"friction"');

function Example({ file, text }: { file: string; text: string }): JSX.Element {
  const { root, body, isStudy } = parseDocument(text);
  const layout = readLayout(body);
  const amount = (list: string): number => layout?.items.filter((item) => item.list === list).length ?? 0;
  const facts = [
    isStudy && "Study",
    `${layout?.domain.min.length}D`,
    count(amount("cracks"), "crack"),
    count(amount("wells"), "well"),
    judges(text) && "verdict",
  ];
  return (
    <button type="button" class="example" onClick={() => openDraft({ text, files: [] })}>
      {layout && <Thumbnail layout={layout} />}
      <strong>{textOf(member(root, "name") ?? member(body, "name")) ?? file}</strong>
      <span class="muted">{facts.filter(Boolean).join(" · ")}</span>
      <code class="muted">{file}</code>
    </button>
  );
}

export function StartPage(): JSX.Element {
  useTitle("Start");
  useDrop(takeFiles);
  const draft = useStore(draftText);
  const { value, error } = useLoad((signal) => getJson<Record<string, string>>("assets/examples.json", signal), []);
  return (
    <div class="page">
      <header class="heading">
        <div>
          <h1>Start a case</h1>
          <p class="muted">
            Fluid pressure and deformation in faulted rock, on a grid that need not fit the faults. Pick an example, or
            drop a case here with its data files.
          </p>
        </div>
        <div class="actions">
          <FileButton text="Open a file…" onFiles={takeFiles} />
          {draft && (
            <a class="button primary" href="#/edit">
              Continue your draft
            </a>
          )}
        </div>
      </header>
      {error && <Notice tone="bad" title={error.message} />}
      {!value && !error && <Loading />}
      <div class="examples">
        {sort(Object.entries(value ?? {}), ([, text]) => !judges(text)).map(([file, text]) => (
          <Example key={file} file={file} text={text} />
        ))}
      </div>
    </div>
  );
}
