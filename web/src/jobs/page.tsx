import type { JSX } from "preact";
import type { Job } from "../api/types";
import { isActive } from "../api/work";
import { Results } from "../results/page";
import { percent } from "../ui/format";
import { Notice, Warnings } from "../ui/notices";
import { Frame } from "./frame";

export function JobPage({ id }: { id: string }): JSX.Element {
  return (
    <Frame<Job> kind="jobs" id={id}>
      {(job) => (
        <>
          {job.study && (
            <p>
              This job is part of <a href={`#/studies/${job.study}`}>a study</a>.
            </p>
          )}
          {job.met === false && job.tolerance !== null && (
            <Notice tone="warn" title={`The tolerance of ${percent(job.tolerance)} was not met`}>
              These are the best results that the run reached. The warnings name what is less sure than asked, and why.
            </Notice>
          )}
          <Warnings warnings={job.warnings} />
          {!isActive(job) && <Results job={job} />}
        </>
      )}
    </Frame>
  );
}
