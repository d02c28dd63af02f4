// What the result page computes itself, against closed forms.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { CrackSummary, Summary } from "../src/api/types";
import { AXES_ACROSS, View } from "../src/plane/view";
import { scaleOf } from "../src/results/colours";
import { rasterize, valueAt } from "../src/results/raster";
import { cutSection, trace, wholeSection } from "../src/results/section";
import { verdictOf } from "../src/results/verdicts";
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

test("a verdict says whether and when a fault fails, and none is given without friction", () => {
  const summary = { steady: false, times: [1, 5], units: { length: "m", pressure: "MPa", time: "day" } } as Summary;
  const judge = (crack: Partial<CrackSummary>): string | undefined =>
    verdictOf("f", { max_slip: [0, 0], ...crack } as CrackSummary, summary, 1)?.verdict;
  assert.equal(judge({}), undefined);
  assert.equal(judge({ max_coulomb_stress: [-2, -1], first_failure_time: null }), "holds to the end, at 5 day");
  assert.equal(judge({ max_coulomb_stress: [-2, 1], first_failure_time: 3.25 }), "fails at 3.25 day");
  assert.equal(judge({ max_coulomb_stress: [1, 1], first_failure_time: 0 }), "fails from the start");
});

test("a value is shown down to the second digit of its error", () => {
  assert.equal(withError(1.234567, 0.001234), "1.2346 ± 0.0012");
  assert.equal(withError(-1234.567, 120), "−1230 ± 120");
  assert.equal(withError(1e-9, 0.5), "1e−9 ± 0.5");
  assert.equal(withError(0, 0), "0 ± 0");
  assert.equal(withError(1.234567, undefined), "1.235");
  assert.equal(withError(null, 1), "–");
});

test("a verdict gives its errors, and does not say that a fault holds within one", () => {
  const errors = { "/cracks/a~1b/max_coulomb_stress": 0.25, "/cracks/a~1b/first_failure_time": 0.12 };
  const summary = {
    times: [1, 5],
    units: { length: "m", pressure: "MPa", time: "day" },
    accuracy: { errors },
  } as unknown as Summary;
  const judge = (peak: number, first_failure_time: number | null) =>
    verdictOf("a/b", { max_slip: [0], max_coulomb_stress: [peak], first_failure_time } as CrackSummary, summary, 1);
  assert.match(judge(-1.5, null)?.reason ?? "", /at most −1.5 ± 0.25 MPa/);
  assert.equal(judge(-0.2, null)?.verdict, "is within its error of failing");
  assert.equal(judge(1, 3.2468)?.verdict, "fails at 3.25 ± 0.12 day");
});
