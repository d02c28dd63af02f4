import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { connected } from "./api/client";
import { EditorPage } from "./editor/page";
import { StartPage } from "./editor/start";
import { ListPage } from "./jobs/list";
import { JobPage } from "./jobs/page";
import { route } from "./router";
import { useStore } from "./store";
import { StudyPage } from "./studies/page";
import { Empty, Toast } from "./ui/notices";
import { TokenButton, TokenDialog } from "./ui/token";

const SECTIONS = { "": "Start", edit: "Editor", jobs: "Jobs", studies: "Studies" };

function Page({ path: [section, id] }: { path: string[] }): JSX.Element {
  if (!section) return <StartPage />;
  if (section === "edit") return <EditorPage />;
  if (section === "jobs" || section === "studies") {
    if (!id) return <ListPage kind={section} />;
    if (/^[\w-]+$/.test(id)) return section === "jobs" ? <JobPage id={id} /> : <StudyPage id={id} />;
  }
  return (
    <Empty title="There is no such page">
      <a href="#/">Go to the start</a>
    </Empty>
  );
}

export function App(): JSX.Element {
  const { path } = useStore(route);
  const online = useStore(connected);
  const main = useRef<HTMLElement>(null);
  const page = path.join("/");
  useEffect(() => {
    // As after a page load, the keyboard and screen readers go on from the top of the new page.
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [page]);

  return (
    <>
      <header class="top">
        <a class="brand" href="#/">
          <img src="assets/icon.svg" alt="" width="24" height="24" />
          <span>poroshift</span>
        </a>
        <nav aria-label="Sections">
          {Object.entries(SECTIONS).map(([section, label]) => (
            <a key={section} href={`#/${section}`} aria-current={section === (path[0] ?? "") ? "page" : undefined}>
              {label}
            </a>
          ))}
          <a href="docs">API</a>
        </nav>
        <TokenButton />
      </header>
      {!online && (
        <p class="offline" role="alert">
          <strong>The server does not answer.</strong> Trying again… You can go on editing, and accepted jobs are kept.
        </p>
      )}
      <main key={page} ref={main} tabIndex={-1}>
        <Page path={path} />
      </main>
      <TokenDialog />
      <Toast />
    </>
  );
}
