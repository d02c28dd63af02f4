// What the result page computes itself, against closed forms.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Summary } from "../src/api/types";
import { decisive, marginOf, marginScale, outcomeOf, verdictsOf } from "../src/faults/verdicts";
import { AXES_ACROSS, View } from "../src/plane/view";
import { colourOf, scaleOf } from "../src/results/colours";
import { rasterize, valueAt } from "../src/results/raster";
import { cutSection, trace, wholeSection } from "../src/results/section";
import { failedBy } from "../src/studies/draws";
import { Clock } from "../src/ui/clock";
import { withError } from "../src/ui/format";

const view = (axis: number): View => new View({ center: [0.5, 0.5], scale: 100 }, AXES_ACROSS[axis], 100, 100);
const near = (value: number, expected: number): void => assert.ok(Math.abs(value - expected) < 1e-12, `${value}`);

test("a jump stays sharp on the crack, and there is no value outside the rock", () => {
  // Two cells that share no node, parted by the line from (0.4, 0) to (0.6, 1).
  const corners = [
    [0, 0],
    [0.4, 0],
    [0.6, 1],
    [0, 1],
    [0.4, 0],
    [1, 0],
    [1, 1],
    [0.6, 1],
  ];
  const points = Float64Array.from(corners.flatMap((corner) => [...corner, 0]));
  const section = wholeSection({ points, cells: Int32Array.from(corners.keys()) });
  const values = Float64Array.from(corners, ([x, y], index) => x + 2 * y + (index < 4 ? 0 : 10));
  near(valueAt(section, values, view(2), view(2).pixel([0.549, 0.75])), 2.049);
  near(valueAt(section, values, view(2), view(2).pixel([0.551, 0.75])), 12.051);
  assert.ok(Number.isNaN(valueAt(section, values, view(2), [101, 50])));
  assert.ok(
    rasterize(section, values, view(2), { origin: [0, 0], columns: 150, rows: 150, density: 1.5 }).every(
      Number.isFinite,
    ),
  );
});

test("a cut through a distorted cell gives a linear field exactly, and has no holes", () => {
  const corners = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 1],
    [1.2, 1.1, 1.3],
    [0, 1, 1],
  ];
  const grid = { points: Float64Array.from(corners.flat()), cells: Int32Array.from(corners.keys()) };
  const linear = ([x, y, z]: number[]): number => x + 10 * y + 100 * z;
  for (const [axis, level] of [
    [0, 0],
    [0, 0.3],
    [1, 0.5],
    [2, 0.9],
  ]) {
    const section = cutSection(grid, axis, level);
    const values = section.sample(Float64Array.from(corners, linear), 1);
    for (let sample = 0; sample < 100; sample++) {
      const pixel: [number, number] = [5 + 10 * (sample % 10), 5 + 10 * Math.floor(sample / 10)];
      near(
        valueAt(section, values, view(axis), pixel),
        linear(view(axis).lift(view(axis).place(pixel), [level, level, level])),
      );
    }
  }
  assert.deepEqual(
    trace(
      [
        [0, 0, 0],
        [4, 0, 4],
        [0, 8, 4],
      ],
      2,
      1,
    ),
    [
      [1, 0, 1],
      [0, 2, 1],
    ],
  );
});

test("colours diverge about zero only for a field of both signs", () => {
  const range = (...values: number[]): unknown[] => Object.values(scaleOf(Float64Array.from(values), false));
  assert.deepEqual(range(-1, 4), [-4, 4, true, -1, 4]);
  assert.deepEqual(range(-1e-9, 4), [-1e-9, 4, false, -1e-9, 4]);
  assert.deepEqual(range(0, 0), [-1, 1, true, 0, 0]);
});

test("an older result is ranked from its outputs, and a fault within its error is not said to hold", () => {
  const cracks = {
    far: { max_coulomb_stress: [-9, -8], first_failure_time: null },
    unjudged: {},
    "a/b": { max_coulomb_stress: [-0.2, -1], first_failure_time: null },
    late: { max_coulomb_stress: [-2, 3], first_failure_time: 4 },
    early: { max_coulomb_stress: [-1e-14, -1], first_failure_time: 0.5 },
  };
  const accuracy = { errors: { "/cracks/a~1b/max_coulomb_stress": 0.25 } };
  const verdicts = verdictsOf({ times: [1, 5], cracks, accuracy } as unknown as Summary);
  assert.deepEqual(
    verdicts.map((verdict) => `${verdict.crack} ${outcomeOf(verdict).verb}`),
    ["early fails", "late fails", "a/b may hold", "far holds"],
  );
  assert.deepEqual(verdicts[2].peak_coulomb_stress, { value: -0.2, time: 1 });
  assert.equal(decisive([{ ...verdicts[0], marginal: true }, ...verdicts.slice(1)]).crack, "late");
  // Alone, a fault that slips at a rounding error below 0 still has the colour of failure.
  for (const shown of [verdicts, [verdicts[0]]]) {
    assert.equal(colourOf(marginScale({ verdicts: shown }), marginOf(verdicts[0])), "rgb(165, 0, 38)");
  }
});

test("times are dates in UTC if the case has a start, in any unit, and as fine as they are worth", () => {
  const plain = { units: { length: "m", pressure: "MPa", time: "week" }, steady: false, times: [1, 104] };
  const clock = new Clock({ ...plain, start: "2024-01-01T00:00:00Z", dates: ["2024-01-08", "2025-12-29"] });
  assert.equal(clock.exact(1), "2024-01-08");
  assert.equal(clock.exact(52.5), "2025-01-02 12:00");
  assert.equal(clock.when(52.5, 0.25), "on 2025-01-02 ± 0.25 week");
  assert.equal(clock.found(0.1), "2024-01-01 16:48");
  assert.equal(clock.found(0.001), "2024-01-01 00:10:04");
  assert.equal(new Clock(plain).when(3.2468, 0.12), "at 3.25 ± 0.12 week");
});

test("the probability by a time counts the solved draws alone", () => {
  const row = (time: number | null, peak: number | null) => ({
    "cracks.f.first_failure_time": time,
    "cracks.f.peak_coulomb_stress": peak,
  });
  const table = [row(10, 1), row(null, -1), row(0, 2), row(null, null), row(9, 1)];
  assert.deepEqual(failedBy(table, "f", [0, 8.9, 9, 10, 1e9]), [25, 25, 50, 75, 75]);
  assert.equal(failedBy(table, "no room", [1]), undefined);
});

test("a value is shown down to the second digit of its error", () => {
  assert.equal(withError(1.234567, 0.001234), "1.2346 ± 0.0012");
  assert.equal(withError(-1234.567, 120), "−1230 ± 120");
  assert.equal(withError(1e-9, 0.5), "1e−9 ± 0.5");
  assert.equal(withError(0, 0), "0 ± 0");
  assert.equal(withError(1.234567, undefined), "1.235");
  assert.equal(withError(null, 1), "–");
});
