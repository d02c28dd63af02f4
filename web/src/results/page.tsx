import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Job } from "../api/types";
import { Answer } from "../faults/answer";
import { Headline } from "../faults/headline";
import { route, setQuery } from "../router";
import { Scene } from "../scene/scene";
import { hasWebGL } from "../scene/webgl";
import { useStore } from "../store";
import type { Clock } from "../ui/clock";
import { useLoad } from "../ui/hooks";
import { Card, Empty, Loading, Notice } from "../ui/notices";
import { Along } from "./along";
import { useCrackChoice } from "./cracks";
import { cutOf, SliceControl } from "./cut";
import { Downloads, Facts, Residuals } from "./details";
import { Field } from "./field";
import { CrackFigure, Figures } from "./figures";
import { GrowthHeadline } from "./growth";
import { Histories } from "./histories";
import { applies, loadRun, partsOf, type Run, rockParts } from "./run";
import { useSlice } from "./slice";
import { Subsidence, SubsidenceHeadline } from "./subsidence";
import { useOutput } from "./time";

function TimeSlider({ clock, output }: { clock: Clock; output: number }): JSX.Element {
  const times = clock.outputs;
  const time = clock.exact(times[output]);
  return (
    <div class="card slider">
      <span>Time</span>
      <input
        type="range"
        aria-label="Output time"
        aria-valuetext={time}
        max={times.length - 1}
        value={output}
        disabled={times.length === 1}
        onInput={(event) => setQuery({ output: event.currentTarget.value })}
      />
      <output>
        {time}{" "}
        <span class="muted">
          {output + 1} of {times.length}
        </span>
      </output>
    </div>
  );
}

function Report({ run }: { run: Run }): JSX.Element {
  const { contents, summary, fields, cracks } = run;
  const { query } = useStore(route);
  const output = useOutput(run.clock);
  const parts = useMemo(
    () =>
      [...partsOf(contents.field_columns, contents.dimension), ...rockParts(contents)].filter(({ key }) =>
        applies(run, key),
      ),
    [run],
  );
  const wanted = query.get("field") ?? (run.solvesFlow ? "pressure" : "displacement_z");
  const part = parts.find(({ key }) => key === wanted) ?? parts[0];
  const cut = cutOf(run, query);
  const sliced = useSlice(run, part, output, cut);
  const choice = useCrackChoice(run, query);
  const scene =
    cut && hasWebGL() ? <Scene run={run} output={output} choice={choice} cut={cut} slice={sliced.slice} /> : undefined;
  const answer = summary && run.verdicts.length > 0 && <Answer run={run} summary={summary} scene={scene} />;
  const subsidence = summary?.reservoir && <Subsidence run={run} summary={summary} output={output} />;
  const slidersLead = scene || subsidence;
  const field = fields ? (
    <Field run={run} parts={parts} part={part} cut={cut} {...sliced} />
  ) : (
    <Card title="Field">
      <Empty title="This job wrote no VTU files">
        To explore its fields here, add <code>"vtu"</code> to the case's <code>output.fields</code> and run it again.
      </Empty>
    </Card>
  );
  const charts = (
    <>
      {summary && <Histories run={run} summary={summary} />}
      {cracks && contents.dimension === 2 && (
        <Along run={run} series={cracks} output={output} crack={Math.max(0, choice.crack)} />
      )}
      {cut && contents.cracks.names.length > 0 && <CrackFigure run={run} output={output} choice={choice} />}
    </>
  );
  return (
    <>
      {summary?.reservoir && <SubsidenceHeadline run={run} summary={summary} />}
      {summary && <GrowthHeadline run={run} summary={summary} />}
      {summary ? <Headline run={run} summary={summary} /> : <h2>The outputs that it reached</h2>}
      {/* The scene and the subsidence follow the sliders, and a map of the faults does not. */}
      {!slidersLead && answer}
      <div class="sliders">
        {!contents.steady && <TimeSlider clock={run.clock} output={output} />}
        {cut && fields && <SliceControl run={run} cut={cut} />}
      </div>
      {subsidence}
      {cut && !scene && (
        <Notice tone="plain" title="The 3D scene needs WebGL 2, which this browser lacks or has turned off">
          The slices and the maps of the cracks below work without it.
        </Notice>
      )}
      {slidersLead && answer}
      {scene && !answer ? (
        <>
          <div class="columns">
            {scene}
            {field}
          </div>
          <div class="columns">{charts}</div>
        </>
      ) : (
        <div class="columns">
          {field}
          <div class="stack">{charts}</div>
        </div>
      )}
      {summary && <Residuals run={run} summary={summary} />}
      <div class="columns">
        {summary && <Figures run={run} part={part} output={output} cut={cut} />}
        <div class="stack">
          <Downloads run={run} output={output} />
          {summary && <Facts summary={summary} />}
        </div>
      </div>
    </>
  );
}

export function Results({ job }: { job: Job }): JSX.Element | null {
  const { value, error, loading } = useLoad((signal) => loadRun(job, signal), [job.id]);
  if (value) return <Report run={value} />;
  if (job.status !== "succeeded") return null;
  return loading ? (
    <Loading />
  ) : (
    <Notice tone="bad" title="The results cannot be read">
      {error?.message}
    </Notice>
  );
}
