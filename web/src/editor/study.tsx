// Turns the draft into a study.

import { getLocation } from "jsonc-parser";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type CaseDocument, items, member } from "../case/document";
import { asStudy, uncertaintyOf } from "../case/edits";
import { Button, Dialog } from "../ui/controls";
import { editor, replaceText } from "./draft";

function valueAtCursor({ text }: CaseDocument): [pointer: string, value: unknown] | undefined {
  const { path, previousNode, isAtPropertyKey } = getLocation(text, editor.state.selection.main.from);
  if (!previousNode || isAtPropertyKey || previousNode.value === undefined) return undefined;
  return [
    path.map((key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`).join(""),
    previousNode.value,
  ];
}

export function StudyButton({ document }: { document: CaseDocument }): JSX.Element {
  const [open, setOpen] = useState(false);
  const mesh = member(document.body, "mesh");
  const given = member(mesh, "tolerance") ? [] : items(member(mesh, "cells"));
  const finest = Number(given[0]?.value) || 80;
  const cells = [4, 2, 1].map((coarser) => Math.ceil(finest / coarser));
  const swept = open ? valueAtCursor(document) : undefined;
  const uncertainty = swept && uncertaintyOf(document, ...swept);
  const make = (study: object): void => {
    setOpen(false);
    replaceText(asStudy(document, study));
  };
  return (
    <>
      <Button disabled={!document.root || document.isStudy} onClick={() => setOpen(true)}>
        Make a study…
      </Button>
      {open && (
        <Dialog title="Make a study of this case" onClose={() => setOpen(false)}>
          <div class="choice">
            <Button disabled={!given.length} onClick={() => make({ convergence: { cells } })}>
              Convergence
            </Button>
            {given.length ? (
              <p>
                Is the mesh fine enough? Solves with {cells.join(", ")} cells along x, and estimates the error left.
              </p>
            ) : (
              <p>
                It needs <code>mesh.cells</code> and no tolerance. On a mesh that the program chooses, each result comes
                with its error already.
              </p>
            )}
          </div>
          <div class="choice">
            <Button disabled={!swept} onClick={() => swept && make({ sweep: { [swept[0]]: [swept[1]] } })}>
              Sweep
            </Button>
            {swept ? (
              <p>
                Solves for each value of <code>{swept[0]}</code>. List the values at the top of the text.
              </p>
            ) : (
              <p>Solves for each of several values. First put the cursor on the value that you want to vary.</p>
            )}
          </div>
          <div class="choice">
            <Button disabled={!uncertainty} onClick={() => make({ uncertainty })}>
              Uncertainty
            </Button>
            {swept && uncertainty ? (
              <p>
                How likely is each fault to fail? Draws <code>{swept[0]}</code> within a tenth of its value. Edit the
                range, and add other values, at the top of the text.
              </p>
            ) : (
              <p>
                How likely is each fault to fail? First put the cursor on a number that is uncertain, but not a time.
              </p>
            )}
          </div>
          <footer>
            <Button onClick={() => setOpen(false)}>Close</Button>
          </footer>
        </Dialog>
      )}
    </>
  );
}
