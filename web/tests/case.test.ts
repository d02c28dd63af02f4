// The sketch's reading and editing of a case's text.

import assert from "node:assert/strict";
import { test } from "node:test";
import { discRim, spline } from "../src/case/curves";
import { includesOf } from "../src/case/deck";
import { applyChanges, locate, namedFiles, parseDocument } from "../src/case/document";
import { add, asStudy, move, remove, uncertaintyOf } from "../src/case/edits";
import { type Item, readLayout } from "../src/case/layout";
import { roughCopy } from "../src/case/rough";

const CASE = `{
\t"units": { "length": "km" },
\t"domain": { "min": [0, "0 m"], "max": ["2000 m", 1] },
\t"cracks": [
\t\t{ "name": "a/b", "points": [ [0.10,"1.5e2 m"],   ["0.7km", 0.123456] ] },
\t\t{ "file": "faults.csv" }
\t]
}`;

const first = (text: string): Item => readLayout(parseDocument(text).body)?.items[0] as Item;

test("lengths are read in the case's unit", () => {
  assert.deepEqual(readLayout(parseDocument(CASE).body)?.domain, { min: [0, 0], max: [2, 1] });
  assert.deepEqual(first(CASE).lines, [
    [
      [0.1, 0.15],
      [0.7, 0.123456],
    ],
  ]);
  assert.deepEqual(namedFiles(parseDocument(CASE).root), ["faults.csv"]);
});

test("a move changes the numbers alone, by a round amount, each in its own unit", () => {
  const moved = applyChanges(CASE, move(first(CASE), undefined, [0.20004, -0.05], 0.002));
  assert.equal(moved, CASE.replace('[0.10,"1.5e2 m"],   ["0.7km", 0.123456]', '[0.3,"100 m"],   ["0.9km", 0.073456]'));
  const end = applyChanges(CASE, move(first(CASE), 0, [0, 0.1], 0.002));
  assert.equal(end, CASE.replace("1.5e2 m", "250 m"));
});

test("map coordinates keep their digits, and a closed line stays closed", () => {
  const text = `{"domain": {"min": [5e5, 62e5], "max": [501000, 6201000]},
    "cracks": [{"points": [[500100.125, 6200100.375], [500900, 6200100], [500500, 6200900], [500100.125, 6200100.375]]}]}`;
  const moved = applyChanges(text, move(first(text), 0, [10.3, -20.4], 3));
  assert.equal(moved, text.replaceAll("500100.125, 6200100.375", "500110.125, 6200080.375"));
});

test("adding and removing leave well-formed text and the other entries as they were", () => {
  const longer = applyChanges(
    CASE,
    add(parseDocument(CASE), "cracks", {
      points: [
        [0, 0],
        [1, 1],
      ],
    }),
  );
  assert.equal(longer, CASE.replace('.csv" }', '.csv" },\n\t\t{ "name": "crack-3", "points": [[0, 0], [1, 1]] }'));
  assert.equal(
    applyChanges(longer, remove(readLayout(parseDocument(longer).body)?.items[1].node ?? assert.fail())),
    CASE,
  );
  assert.deepEqual(JSON.parse(applyChanges(CASE, remove(first(CASE).node))).cracks, [{ file: "faults.csv" }]);
  for (const text of ["{}", '{"wells": []}', '{"wells": null}', CASE]) {
    const { wells } = JSON.parse(applyChanges(text, add(parseDocument(text), "wells", { rate: 0 })));
    assert.deepEqual(wells, [{ name: "well-1", rate: 0 }]);
  }
});

test("a pointer finds its value, or the nearest key that is there", () => {
  const at = (pointer: string): string => {
    const { from, to } = locate(parseDocument(CASE), pointer);
    return CASE.slice(from, to);
  };
  assert.equal(at("/cracks/0/points/1/0"), '"0.7km"');
  assert.equal(at("/units/length"), '"length": "km"');
  assert.equal(at("/domain/absent"), '"domain"');
  assert.equal(at("/cracks"), '"cracks"');
});

test("a study is drawn as its case", () => {
  const study = asStudy(parseDocument(CASE), { convergence: { cells: [10, 20] } });
  assert.deepEqual(JSON.parse(study), { convergence: { cells: [10, 20] }, case: JSON.parse(CASE) });
  assert.deepEqual(first(study).lines, first(CASE).lines);
});

test("curves follow their closed forms", () => {
  // The natural spline through (−1, 0), (0, 1), (1, 0) has x linear and y = 1 − 1.5 x² + 0.5 |x|³.
  const curve = spline([
    [-1, 0],
    [0, 1],
    [1, 0],
  ]);
  assert.ok(curve.length > 50);
  for (const [x, y] of curve) assert.ok(Math.abs(y - (1 - 1.5 * x * x + 0.5 * Math.abs(x) ** 3)) < 1e-12);
  for (const [x, y, z] of discRim([1, 0, 0], [2, 3, 6], 2)) {
    assert.ok(Math.abs(Math.hypot(x - 1, y, z) - 2) < 1e-12 && Math.abs(2 * (x - 1) + 3 * y + 6 * z) < 1e-12);
  }
});

test("a plane dips to the right of its strike, is its trace on a map, and moves by its centre", () => {
  const caseOf = (center: number[], width?: string): string =>
    JSON.stringify({
      domain: { min: center.map(() => -9), max: center.map(() => 9) },
      cracks: [{ plane: { center, strike_degrees: 90, dip_degrees: 30, length: 6, width } }],
    });
  const corners = (text: string): unknown => first(text).lines?.[0].map((point) => point.map((at) => +at.toFixed(3)));
  // Striking east, it dips south: 2 m down the dip are √3 m south and 1 m down.
  const solid = caseOf([1, 2, -3], "400 cm");
  assert.equal(JSON.stringify(corners(solid)), "[[-2,0.268,-4],[4,0.268,-4],[4,3.732,-2],[-2,3.732,-2],[-2,0.268,-4]]");
  assert.equal(JSON.stringify(corners(caseOf([1, 2]))), "[[-2,2],[4,2]]");
  assert.equal(applyChanges(solid, move(first(solid), undefined, [1, 0, -2], 0.1)), caseOf([2, 2, -5], "400 cm"));
  assert.equal(first(caseOf([1, 2, -3])), undefined);
});

test("a number or a quantity is drawn within a tenth of itself, and in few draws if each takes a solve", () => {
  const drawn = (pointer: string, value: unknown, text = "{}"): unknown =>
    uncertaintyOf(parseDocument(text), pointer, value);
  const uniform = (samples: number, pointer: string, ...ends: unknown[]): object => ({
    samples,
    parameters: { [pointer]: { uniform: ends } },
  });
  const [stress, fluid] = ["/in_situ/stress/xx", "/material/compressibility"];
  assert.deepEqual(drawn(stress, -70), uniform(1000, stress, -77, -63));
  assert.deepEqual(drawn(stress, -70, '{"slips": true}'), uniform(50, stress, -77, -63));
  assert.deepEqual(drawn(fluid, "2e-10 1/Pa"), uniform(50, fluid, "1.8e-10 1/Pa", "2.2e-10 1/Pa"));
  for (const value of ["infinite", "2025-01-01T00:00:00Z", "12", true, null])
    assert.equal(drawn(fluid, value), undefined);
  assert.equal(drawn("/time/end", 5), undefined);
});

test("half-typed shapes are skipped", () => {
  const shapes = ['{"points": [[0, "x"]]}', '{"arc": {"center": [0, 0]}}', '{"points": 3}', "null", '{"spline": []}'];
  const text = `{"domain": {"min": [0, 0], "max": [1, 1]}, "cracks": [${shapes}]}`;
  assert.deepEqual(readLayout(parseDocument(text).body)?.items, []);
  assert.equal(readLayout(parseDocument('{"domain": {"min": [0, 0], "max": [0, 1]}}').body), undefined);
  assert.equal(parseDocument("[".repeat(1e5)).root, undefined);
});

test("the preview chooses its mesh, unless a published scheme needs a given one", () => {
  const meshOf = (draft: object): Record<string, unknown> =>
    JSON.parse(roughCopy(parseDocument(JSON.stringify(draft)))).mesh;
  const mesh = { cells: [640, 320] };
  for (const draft of [{}, { mesh }, { mesh: { tolerance: 1e-4, goals: ["probes"] } }]) {
    assert.deepEqual(Object.keys(meshOf(draft)), ["tolerance", "max_unknowns"]);
  }
  assert.deepEqual(meshOf({ mesh, method: { enforcement: "weak" } }), { cells: [64, 32] });
});

test("a reservoir's files are named, and a deck's includes are followed as far as faults can stand", async () => {
  const text = '{"name": "x", "reservoir": {"grid": "A.EGRID", "restart": ["A.X0000", "A.X0001"]}}';
  assert.deepEqual(namedFiles(parseDocument(text).root), ["A.EGRID", "A.X0000", "A.X0001"]);
  const files: Record<string, string> = {
    "run/A.DATA": `PATHS\n 'INC' '../inc' /\n/\n-- INCLUDE\n-- 'old.inc' /\nINCLUDE -- grid\r\n '$INC/grid.inc' /
INCLUDE\n ./absent.inc /\nPROPS\r\nINCLUDE\n 'pvt.inc' /`,
    "inc/grid.inc": "INCLUDE\n 'sub\\my faults.inc' /\nINCLUDE\n '../inc/grid.inc' /",
  };
  const included = await includesOf("run/A.DATA", async (path) => files[path] ?? "");
  assert.deepEqual(included, ["inc/grid.inc", "run/sub/my faults.inc", "run/absent.inc"]);
});
