// A picture that the server draws. An <img> cannot send the token, so the page fetches it.

import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { pause, request } from "../api/client";
import { Download } from "../ui/controls";
import { useLoad } from "../ui/hooks";
import { Empty, Loading } from "../ui/notices";

/** `owner` is the path of a job or a study. */
export function Plot({ owner, name, query = "" }: { owner: string; name: string; query?: string }): JSX.Element {
  const path = (format: string): string =>
    `${owner}/plots/${encodeURIComponent(name)}.${format}${query && `?${query}`}`;
  const { value, error, loading } = useLoad(
    async (signal) => {
      // A slider that is still moving asks for no pictures.
      await pause(200, signal);
      return URL.createObjectURL(await (await request(path("png"), { signal })).blob());
    },
    [path("png")],
  );
  useEffect(() => () => value && URL.revokeObjectURL(value), [value]);
  if (error) return <Empty title="The figure cannot be drawn">{error.message}</Empty>;
  if (!value) return <Loading />;
  return (
    <>
      <img class={loading ? "figure stale" : "figure"} src={value} alt={`Figure: ${name}`} />
      <p class="hint">
        Download as{" "}
        <Download path={path("png")} name={`${name}.png`}>
          PNG
        </Download>{" "}
        or{" "}
        <Download path={path("svg")} name={`${name}.svg`}>
          SVG
        </Download>
      </p>
    </>
  );
}
