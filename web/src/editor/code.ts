// The text editor.

import { autocompletion, closeBrackets, closeBracketsKeymap, insertBracket } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { drawSelection, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { completeKey } from "./completion";

const colours = HighlightStyle.define([
  { tag: tags.propertyName, color: "#12606e" },
  { tag: tags.string, color: "#8a4b12" },
  { tag: [tags.number, tags.bool, tags.null], color: "#3547a8" },
  { tag: [tags.separator, tags.brace, tags.squareBracket], color: "var(--muted)" },
]);

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "13px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-line": { paddingRight: "10px" },
  ".cm-gutters": { background: "var(--surface)", border: "none", color: "#76838c" },
  ".cm-selectionBackground": { background: "#e3f0f2" },
  "&.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": { background: "#c9e4e8" },
  // The stock marks are images in data: addresses, which the page's policy forbids.
  ".cm-lintRange-error": {
    background: "var(--bad-wash)",
    textDecoration: "underline wavy var(--bad) 1px",
    textUnderlineOffset: "3px",
  },
  ".cm-gutter .cm-lint-marker-error": {
    content: "normal",
    width: "8px",
    height: "8px",
    margin: "3px",
    borderRadius: "50%",
    background: "var(--bad)",
  },
  ".cm-tooltip": { background: "var(--surface)", border: "1px solid var(--line)", boxShadow: "var(--raised)" },
  ".cm-diagnostic, .cm-tooltip.cm-completionInfo": { fontFamily: "var(--sans)", maxWidth: "26rem" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent)" },
});

/** Left to itself, Chromium types over a selection by making a styled element, which the page's policy reports. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { from, to } = view.state.selection.main;
    if (inputType !== "insertText" || !data || from === to) return false;
    const plain = view.state.update(view.state.replaceSelection(data), {
      userEvent: "input.type",
      scrollIntoView: true,
    });
    view.dispatch(insertBracket(view.state, data) ?? plain);
    return true;
  },
});

/** The editor and the element that holds it. */
export function createEditor(doc: string, onChange: (text: string) => void): [EditorView, HTMLElement] {
  // In a shadow root CodeMirror adopts its style sheets and adds no <style>, which the page's policy forbids.
  const host = Object.assign(document.createElement("div"), { className: "code" });
  const root = host.attachShadow({ mode: "open" });
  const extensions = [
    lineNumbers(),
    lintGutter(),
    history(),
    drawSelection(),
    indentOnInput(),
    bracketMatching(),
    closeBrackets(),
    json(),
    autocompletion({ override: [completeKey], icons: false }),
    syntaxHighlighting(colours),
    theme,
    EditorView.lineWrapping,
    typeOverSelection,
    keymap.of([
      ...closeBracketsKeymap,
      // Ctrl+Enter submits the case.
      ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
      ...historyKeymap,
      ...lintKeymap,
    ]),
    EditorView.contentAttributes.of({ "aria-label": "The case as JSON" }),
    EditorView.updateListener.of((update) => update.docChanged && onChange(update.state.doc.toString())),
  ];
  return [new EditorView({ doc, extensions, root, parent: root }), host];
}
