// The list of jobs, or of studies.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { getJson, pause } from "../api/client";
import { type Job, type Kind, STATUSES, type Work } from "../api/types";
import { isActive } from "../api/work";
import { route, setQuery, useTitle } from "../router";
import { useStore } from "../store";
import { Button, Check, Select } from "../ui/controls";
import { moment, words } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Empty, Loading, Notice } from "../ui/notices";
import { Table } from "../ui/table";
import { Badge, runTime, ToleranceBadge } from "./status";
import { JobVerdict } from "./verdict";

const PAGE = 100;

interface Listing {
  rows: Work[];
  more: boolean;
}

async function newest(kind: Kind, filters: string, pages: number, signal: AbortSignal): Promise<Listing> {
  const rows: Work[] = [];
  let cursor: string | null = "";
  for (let page = 0; page < pages && cursor !== null; page++) {
    const path: string = `v1/${kind}?limit=${PAGE}${filters}${cursor && `&cursor=${encodeURIComponent(cursor)}`}`;
    const answer = await getJson<Record<Kind, Work[]> & { next_cursor: string | null }>(path, signal);
    rows.push(...answer[kind]);
    cursor = answer.next_cursor;
  }
  return { rows, more: cursor !== null };
}

function Nothing({ kind, filtered }: { kind: Kind; filtered: boolean }): JSX.Element {
  if (filtered) return <Empty title={`No ${kind} match`}>Try another status or name.</Empty>;
  return (
    <Empty title={`No ${kind} yet`}>
      <a href="#/">Start from an example or a file</a>
      {kind === "jobs" ? ", and submit it." : ", then choose “Make a study” to vary a value or to refine the mesh."}
    </Empty>
  );
}

export function ListPage({ kind }: { kind: Kind }): JSX.Element {
  useTitle(words(kind));
  const { query } = useStore(route);
  const status = STATUSES.find((known) => known === query.get("status")) ?? "";
  const name = query.get("name") ?? "";
  const members = query.has("members");
  const filters = (status && `&status=${status}`) + (kind === "jobs" && !members ? "&study=none" : "");
  const [pages, setPages] = useState(1);
  const { value, error } = useLoad<Listing>(
    async (signal, show) => {
      for (;;) {
        const listing = await newest(kind, filters, pages, signal);
        show(listing);
        do await pause(pages * (listing.rows.some(isActive) ? 1000 : 4000), signal);
        while (document.hidden);
      }
    },
    [filters, pages],
  );

  const matches =
    value?.rows.filter((work) => `${work.name ?? ""} ${work.id}`.toLowerCase().includes(name.toLowerCase())) ?? [];
  const judged = kind === "jobs" && matches.some((job) => (job as Job).verdicts?.length);
  const rows = matches.map((work) => [
    <a key="name" href={`#/${kind}/${work.id}`}>
      {work.name || `Unnamed …${work.id.slice(-6)}`}
    </a>,
    <span key="status" class="badges">
      <Badge {...work} />
      {kind === "jobs" && <ToleranceBadge {...(work as Job)} />}
    </span>,
    ...(judged ? [<JobVerdict key="verdict" {...(work as Job)} />] : []),
    moment(work.created_at),
    runTime(work),
  ]);
  const statuses = STATUSES.map((known): [string, string] => [known, words(known)]);
  return (
    <div class="page narrow">
      <header class="heading">
        <h1>{words(kind)}</h1>
        <div class="actions">
          {kind === "jobs" && (
            <Check
              label="With the jobs of studies"
              value={members}
              onChange={(on) => setQuery({ members: on ? "1" : "" })}
            />
          )}
          <input
            type="search"
            aria-label="Filter by name"
            placeholder="Filter by name"
            value={name}
            onInput={(event) => setQuery({ name: event.currentTarget.value })}
          />
          <Select
            label="Status"
            value={status}
            options={[["", "Any status"], ...statuses]}
            onChange={(status) => setQuery({ status })}
          />
        </div>
      </header>
      {error && <Notice tone="bad" title={error.message} />}
      {!value && !error && <Loading />}
      {value && (
        <div class="card listing">
          {rows.length ? (
            <Table
              label={words(kind)}
              head={["Name", "Status", ...(judged ? ["Verdict"] : []), "Submitted", "Run time"]}
              rows={rows}
              texts={judged ? 4 : 3}
              limit={Infinity}
            />
          ) : (
            <Nothing kind={kind} filtered={!!(status || name)} />
          )}
          {value.more && (
            <p class="hint">
              {name ? "The name was sought among" : "These are"} the newest {value.rows.length}.{" "}
              <Button onClick={() => setPages(pages + 1)}>Load older ones</Button>
            </p>
          )}
        </div>
      )}
    </div>
  );
}
