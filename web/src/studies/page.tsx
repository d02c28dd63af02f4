import type { JSX } from "preact";
import type { Study } from "../api/types";
import { Frame } from "../jobs/frame";

export function StudyPage({ id }: { id: string }): JSX.Element {
  return (
    <Frame<Study> kind="studies" id={id}>
      {() => null}
    </Frame>
  );
}
