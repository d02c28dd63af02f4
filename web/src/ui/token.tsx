import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { setToken, token, tokenWanted } from "../api/client";
import { Store, useStore } from "../store";
import { Button, Check, Dialog } from "./controls";
import { Notice } from "./notices";

/** The question was put off, to save a draft, say. Requests go on waiting. */
const postponed = new Store(false);

export function TokenButton(): JSX.Element | null {
  const [present, wanted] = [useStore(token), useStore(tokenWanted)];
  const forget = (): void => {
    setToken(null, false);
    location.reload();
  };
  if (wanted) {
    return (
      <Button look="primary" onClick={() => postponed.set(false)}>
        Enter token
      </Button>
    );
  }
  return present ? (
    <Button look="quiet" onClick={forget}>
      Forget token
    </Button>
  ) : null;
}

export function TokenDialog(): JSX.Element | null {
  const [wanted, later] = [useStore(tokenWanted), useStore(postponed)];
  const [lasting, setLasting] = useState(false);
  if (!wanted || later) return null;
  return (
    <Dialog title="This server needs a token" onClose={() => postponed.set(true)}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          setToken(String(new FormData(event.currentTarget).get("token")).trim(), lasting);
        }}
      >
        {token.value && <Notice tone="bad" title="The server refused that token." />}
        <label class="field">
          Token
          <input name="token" type="password" required pattern=" *[!-~]+ *" autocomplete="off" />
        </label>
        <p class="muted">
          Whoever runs the server set it with <code>--token</code> or <code>POROSHIFT_TOKEN</code>.
        </p>
        <Check label="Remember it in this browser" value={lasting} onChange={setLasting} />
        <footer>
          <Button onClick={() => postponed.set(true)}>Later</Button>
          <button type="submit" class="primary">
            Continue
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
