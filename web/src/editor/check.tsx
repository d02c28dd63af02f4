// What the server makes of the draft, asked at each pause in the typing.

import { setDiagnostics } from "@codemirror/lint";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { connected, pause } from "../api/client";
import type { Estimate, Problem } from "../api/types";
import { type Input, isRefusal, validate } from "../api/work";
import { type CaseDocument, locate, type Span } from "../case/document";
import { useStore } from "../store";
import { bytes, count } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { editor, reveal } from "./draft";

interface InputError extends Span {
  place: string;
  message: string;
}

export interface Check {
  /** While it is stale, the rest is about an earlier text. */
  stale: boolean;
  estimate?: Estimate;
  errors: InputError[];
}

function errorsOf({ errors, line, column = 1, detail, title }: Problem, document: CaseDocument): InputError[] {
  if (errors?.length) {
    return errors
      .map(({ pointer, detail }) => ({ ...locate(document, pointer), place: pointer, message: detail }))
      .sort((a, b) => a.from - b.from);
  }
  if (!line) return [{ from: 0, to: 0, place: "", message: detail ?? title }];
  const lines = document.text.split("\n").slice(0, line);
  const end = lines.join("\n").length;
  const from = Math.min(end, end - lines[lines.length - 1].length + Math.max(0, column - 1));
  return [
    { from, to: Math.min(end, from + 1), place: "", message: (detail ?? title).replace(/^line \d+, column \d+: /, "") },
  ];
}

export function useCheck(document: CaseDocument, input: Input): Check {
  const { value, error, loading } = useLoad(
    async (signal) => {
      await pause(250, signal);
      const answer = await validate(input, signal);
      return isRefusal(answer) ? { errors: errorsOf(answer, document) } : { errors: [], estimate: answer };
    },
    [input],
  );
  useEffect(() => {
    if (loading || editor.state.doc.length !== document.text.length) return;
    const marks = (value?.errors ?? []).map(({ from, to, message }) => ({
      from,
      to,
      message,
      severity: "error" as const,
    }));
    editor.dispatch(setDiagnostics(editor.state, marks));
  }, [value, loading]);
  const errors = error ? [{ from: 0, to: 0, place: "", message: error.message }] : [];
  return { stale: loading, errors, ...value };
}

export function showError(error: Span): void {
  editor.dom.scrollIntoView({ block: "nearest" });
  reveal(error);
  editor.focus();
}

function headline({ estimate, errors }: Check): [tone: string, title: string, facts: string] {
  if (errors.length) return ["bad", count(errors.length, "error"), ""];
  if (!estimate) return ["plain", "Checking…", ""];
  const { warnings, members, unknowns, unknowns_range, memory_bytes, disk_bytes } = estimate;
  const [, most] = unknowns_range;
  const later = most > unknowns ? ` at first · refines up to ${count(most, "unknown")}` : "";
  const size = `${count(unknowns, "unknown")} · about ${bytes(memory_bytes)}${later}`;
  const files = `${bytes(disk_bytes)} of files`;
  const facts = members ? `${count(members, "job")} · ${files} · the largest has ${size}` : `${files} · ${size}`;
  return warnings.length
    ? ["warn", `Ready, with ${count(warnings.length, "warning")}`, facts]
    : ["good", "Ready to run", facts];
}

export function Findings({ check }: { check: Check }): JSX.Element {
  const unchecked = !useStore(connected) && check.stale;
  const [tone, title, facts] = unchecked ? ["plain", "Not checked", "The server does not answer."] : headline(check);
  const lineOf = ({ from }: Span): number => editor.state.doc.lineAt(Math.min(from, editor.state.doc.length)).number;
  return (
    <section class="findings" aria-label="Findings" aria-busy={check.stale}>
      <p role="status">
        <strong class={`dot ${tone}`}>{title}</strong> <span class="muted">{facts}</span>
      </p>
      <ul>
        {check.errors.map((error, index) => (
          <li key={index}>
            <button type="button" onClick={() => showError(error)}>
              <span class="muted">Line {lineOf(error)}</span>
              <span>
                {error.place && <code>{error.place}</code>} {error.message}
              </span>
            </button>
          </li>
        ))}
        {check.estimate?.warnings.map((warning) => (
          <li key={warning} class="warning">
            {warning}
          </li>
        ))}
      </ul>
    </section>
  );
}
