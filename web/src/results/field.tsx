// The map of a field: all of a 2D result, or the slice of a 3D one.

import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type Box, focusOf } from "../case/layout";
import { Plane } from "../plane/plane";
import { AXES_ACROSS } from "../plane/view";
import { setQuery } from "../router";
import { boundsOf, padded, sizeOf } from "../scene/framing";
import { Check, Select } from "../ui/controls";
import { Card, Loading, Notice } from "../ui/notices";
import { RangeSelect } from "./colouring";
import { CellOutlines } from "./outlines";
import { Overlay } from "./overlay";
import { Picture } from "./picture";
import type { Part, Run } from "./run";
import type { Cut } from "./section";
import { describe, type Slice, SliceKey, useSliceScale } from "./slice";

/** Where things happen: in the fine cells of a given mesh, or else around the cracks and wells. */
function siteOf({ contents: { cracks, wells, dimension }, layout, domain }: Run): Box {
  if (layout?.refine || !cracks.points.length) return focusOf({ domain, refine: layout?.refine });
  const tight = boundsOf([...cracks.points, ...wells.flatMap(({ points }) => points)]);
  const { min, max } = padded(tight, 0.4 * sizeOf(tight));
  return focusOf({ domain, refine: { min: min.slice(0, dimension), max: max.slice(0, dimension) } });
}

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
  const focus = useMemo(() => siteOf(run), [run]);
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
          focus={focus}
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
