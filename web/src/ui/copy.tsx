import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button, Dialog } from "./controls";
import { act, tell } from "./notices";

/** Browsers give the clipboard only to HTTPS and to localhost. Elsewhere the text is shown, to copy by hand. */
export function CopyButton({ label, text }: { label: string; text: () => string | Promise<string> }): JSX.Element {
  const [shown, setShown] = useState<string | null>(null);
  const copy = async (): Promise<void> => {
    const value = await text();
    try {
      await navigator.clipboard.writeText(value);
      tell("Copied to the clipboard.");
    } catch {
      setShown(value);
    }
  };
  return (
    <>
      <Button onClick={() => act(copy)}>{label}</Button>
      {shown !== null && (
        <Dialog title={label} onClose={() => setShown(null)}>
          <textarea
            aria-label="Text to copy"
            readOnly
            rows={8}
            value={shown}
            onFocus={(event) => event.currentTarget.select()}
          />
          <footer>
            <span class="muted">Press Ctrl+C or ⌘C to copy it.</span>
            <Button onClick={() => setShown(null)}>Close</Button>
          </footer>
        </Dialog>
      )}
    </>
  );
}
