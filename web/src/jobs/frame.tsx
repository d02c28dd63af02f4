// What the pages of a job and of a study share: the heading, the actions, the progress, and how it ended.

import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { Refused, request } from "../api/client";
import type { Job, Kind, Work } from "../api/types";
import { follow, isActive } from "../api/work";
import { address, go, useTitle } from "../router";
import { Button, Dialog } from "../ui/controls";
import { CopyButton } from "../ui/copy";
import { moment } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { act, Empty, Loading, Notice } from "../ui/notices";
import { copyAsNew, curlFor, sentText } from "./reuse";
import { Badge, runTime, ToleranceBadge } from "./status";

const NOUNS = { jobs: "job", studies: "study" };

function DeleteButton({ kind, id }: { kind: Kind; id: string }): JSX.Element {
  const [asking, setAsking] = useState(false);
  const remove = async (): Promise<void> => {
    setAsking(false);
    await request(`v1/${kind}/${id}`, { method: "DELETE" });
    go(kind);
  };
  return (
    <>
      <Button onClick={() => setAsking(true)}>Delete…</Button>
      {asking && (
        <Dialog title={`Delete this ${NOUNS[kind]}?`} onClose={() => setAsking(false)}>
          <p>
            {kind === "jobs" ? "Its case and its files go" : "Its jobs and their files go"} with it, for everyone. This
            cannot be undone.
          </p>
          <footer>
            <Button onClick={() => setAsking(false)}>Keep it</Button>
            <Button look="danger" onClick={() => act(remove)}>
              Delete
            </Button>
          </footer>
        </Dialog>
      )}
    </>
  );
}

function Outcome({ kind, work }: { kind: Kind; work: Work }): JSX.Element | null {
  if (isActive(work)) {
    const cancel = (): Promise<Response> => request(`v1/${kind}/${work.id}/cancel`, { method: "POST" });
    return (
      <div class="card slider">
        <span role="status">{work.status === "queued" ? "Waiting for a worker" : "Solving"}</span>
        <progress aria-label="Progress" value={work.progress} />
        <Button onClick={() => act(cancel)}>Cancel</Button>
      </div>
    );
  }
  if (work.status === "succeeded") return null;
  return work.status === "failed" ? (
    <Notice tone="bad" title={`The ${NOUNS[kind]} failed`}>
      <p class="lines">{work.error}</p>
      <p>“Copy as new” opens it in the editor, to mend it.</p>
    </Notice>
  ) : (
    <Notice tone="plain" title={`The ${NOUNS[kind]} was cancelled`}>
      “Copy as new” opens it in the editor, to run it again.
    </Notice>
  );
}

interface FrameProps<T> {
  kind: Kind;
  id: string;
  children: (work: T) => ComponentChildren;
}

export function Frame<T extends Work>({ kind, id, children }: FrameProps<T>): JSX.Element {
  const { value: work, error } = useLoad<T>((signal, show) => follow(`v1/${kind}/${id}`, signal, show), [id]);
  const name = work?.name || `Unnamed ${NOUNS[kind]}`;
  useTitle(work ? name : id);
  if (error) {
    const gone = error instanceof Refused && error.problem.status === 404;
    return (
      <Empty title={gone ? `There is no such ${NOUNS[kind]}` : error.message}>
        {gone && "It may have been deleted, or have expired. "}
        <a href={`#/${kind}`}>See all {kind}</a>
      </Empty>
    );
  }
  if (!work) return <Loading />;
  const ran = runTime(work);
  return (
    <div class="page">
      <header class="heading">
        <div>
          <h1>{name}</h1>
          <p class="muted meta">
            <Badge {...work} />
            {kind === "jobs" && <ToleranceBadge {...(work as Work as Job)} />}
            <span>
              Submitted {moment(work.created_at)}
              {ran && ` · ran ${ran}`}
            </span>
            <code>{id}</code>
          </p>
        </div>
        <div class="actions">
          <Button onClick={() => act(() => copyAsNew(kind, id))}>Copy as new</Button>
          <CopyButton label="Copy as curl" text={async () => curlFor(await sentText(kind, id))} />
          <CopyButton label="Copy link" text={address} />
          <DeleteButton kind={kind} id={id} />
        </div>
      </header>
      <Outcome kind={kind} work={work} />
      {children(work)}
    </div>
  );
}
