// The map of a field: all of a 2D result, or the slice of a 3D one.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { focusOf } from "../case/layout";
import { Plane } from "../plane/plane";
import { AXES_ACROSS } from "../plane/view";
import { setQuery } from "../router";
import { Check, Select } from "../ui/controls";
import { Card, Loading, Notice } from "../ui/notices";
import { RangeSelect } from "./colouring";
import { CellOutlines } from "./outlines";
import { Overlay } from "./overlay";
import { Picture } from "./picture";
import type { Part, Run } from "./run";
import type { Cut } from "./section";
import { describe, type Slice, SliceKey, useSliceScale } from "./slice";

interface FieldProps {
  run: Run;
  parts: Part[];
  part: Part;
  cut?: Cut;
  slice?: Slice;
  error?: Error;
}

export function Field({ run, parts, part, cut, slice, error }: FieldProps): JSX.Element {
  const [outlined, setOutlined] = useState(false);
  const scaleIn = useSliceScale(slice);
  const tools = (
    <div class="actions">
      {!cut && <Check label="Mesh" value={outlined} onChange={setOutlined} />}
      <Select
        label="Field"
        value={part.key}
        options={parts.map(({ key, label }) => [key, label])}
        onChange={(field) => setQuery({ field })}
      />
      {slice && !slice.regions && <RangeSelect label="Colour range" colouring={slice.colouring} />}
    </div>
  );
  return (
    <Card title={(slice?.part ?? part).isRock ? "Rock" : "Change from in situ"} tools={tools}>
      {error && <Notice tone="bad" title={error.message} />}
      {slice ? (
        <Plane
          legend={(view) => <SliceKey slice={slice} scale={scaleIn(view)} scope="in view" />}
          label={`Map of ${slice.part.label}`}
          unit={run.contents.units.length}
          axes={AXES_ACROSS[cut?.axis ?? 2]}
          domain={run.domain}
          focus={run.layout ? focusOf(run.layout) : run.domain}
        >
          {(view) => (
            <>
              <Picture {...slice} view={view} scale={scaleIn(view)} />
              {outlined && <CellOutlines view={view} grid={slice.grid} />}
              <Overlay {...slice} run={run} view={view} cut={cut} describe={(value) => describe(slice, value)} />
            </>
          )}
        </Plane>
      ) : (
        !error && (
          <div class="plane">
            <Loading />
          </div>
        )
      )}
    </Card>
  );
}
