// The scene's geometry, and the table that colours it when there are no VTU files.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Contents } from "../src/api/types";
import type { Point } from "../src/case/curves";
import { spacedOut } from "../src/plane/labels";
import type { Pixel } from "../src/plane/view";
import { columnOf, rowsOf } from "../src/results/table";
import { framesOf, openingOf } from "../src/scene/framing";
import { orbitAfter } from "../src/scene/gestures";
import { cornersOf, fitted, type Orbit, OrbitView } from "../src/scene/orbit";

const target = [500_000, 6_200_000, -2000];
const from = (offset: Point): Point => offset.map((part, axis) => target[axis] + part);
const viewOf = (orbit: Partial<Orbit>, exaggeration = 1): OrbitView =>
  new OrbitView({ trend: 0, plunge: 0, target, scale: 1000, ...orbit }, exaggeration, 400, 300);

function same(values: number[], expected: number[]): void {
  assert.ok(
    expected.every((value, index) => Math.abs(values[index] - value) < 1e-4),
    `${values} is not ${expected}`,
  );
}

/** One upright triangle from `a` to `b` on the map. */
function upright(a: Point, b: Point): Contents["cracks"] {
  const points = [
    [...a, -100],
    [...b, -100],
    [...b, -200],
  ];
  return { names: ["f"], points, elements: [0, 1, 2], crack_of_point: [0, 0, 0], along: [] };
}

test("north is up from above, up is up from the side, and a millimetre shows in map coordinates", () => {
  const point = from([0.001, 0.002, 0.003]);
  same(viewOf({ plunge: 90 }).pixel(point), [201, 148]);
  same(viewOf({}).pixel(point), [201, 147]);
  same(viewOf({ trend: 270 }, 5).pixel(point), [202, 135]);
});

test("a drag takes the near side along, and stops at the zenith", () => {
  const nearSide = from([0, -0.1, 0]);
  const [x, y] = viewOf(viewOf({}).turned([20, 20])).pixel(nearSide);
  assert.ok(x > 200 && y > 150, `${x}, ${y}`);
  assert.equal(viewOf({}).turned([0, 5000]).plunge, 90);
});

test("what two fingers hold stays under them, with heights exaggerated too", () => {
  const view = viewOf({ trend: 40, plunge: 25 }, 5);
  const held = [from([0.05, 0, 0.01]), from([-0.03, 0.02, 0])];
  const starts = held.map((point) => view.pixel(point));
  const ends = starts.map(([x, y]): Pixel => [2 * x - 170, 2 * y - 160]);
  const after = viewOf(orbitAfter({ view, starts, pans: false }, ends), 5);
  same(
    held.flatMap((point) => after.pixel(point)),
    ends.flat(),
  );
});

test("a fitted box fills the view but for the margin", () => {
  const box = { min: from([0, 0, 0]), max: from([9000, 1000, 300]) };
  const view = viewOf(fitted(box, { trend: 30, plunge: 30 }, 2, 400, 300), 2);
  const [xs, ys] = [0, 1].map((axis) => cornersOf(box).map((corner) => view.pixel(corner)[axis]));
  same([Math.min(...xs), Math.max(...xs)], [38, 362]);
  assert.ok(Math.min(...ys) >= 38 && Math.max(...ys) <= 262);
});

test("the frame holds the cracks and wells, beyond the domain too, and is the domain without them", () => {
  const domain = { min: [-5000, -5000, -3000], max: [5000, 5000, 0] };
  const frames = (cracks: object, ...wells: Point[]) =>
    framesOf({ cracks, wells: wells.map((point) => ({ points: [point] })) } as Contents, domain);
  assert.deepEqual(frames(upright([0, 0], [1000, 0])).focus, { min: [-100, -400, -225], max: [1100, 400, -75] });
  const beyond = frames(upright([0, 0], [1000, 0]), [7000, 0, -150]);
  assert.deepEqual([beyond.focus.max[0], beyond.whole.max[0]], [7000, 7000]);
  assert.deepEqual(frames({ points: [] }, [0, 0, -1000]).focus, {
    min: [-2000, -2000, -1375],
    max: [2000, 2000, -625],
  });
  assert.equal(frames({ points: [] }).focus, domain);
});

test("the scene never opens along a fault's strike", () => {
  for (let strike = 0; strike < 180; strike += 15) {
    const radians = (strike * Math.PI) / 180;
    const { trend } = openingOf(upright([0, 0], [Math.sin(radians), Math.cos(radians)]));
    assert.ok(Math.abs(Math.sin(((trend - strike) * Math.PI) / 180)) > 0.85, `${trend}° on ${strike}°`);
  }
});

test("a name gives way to an earlier one, stays in the view, and goes with its place", () => {
  const places = { first: 0, covered: 0.02, "at the edge": 0.199, outside: 0.3 };
  const labels = Object.entries(places).map(([name, x]) => ({ name, spot: from([x, 0, 0]), list: "wells" }));
  const placed = spacedOut(labels, viewOf({}));
  assert.deepEqual(
    placed.map(({ text }) => text),
    ["first", "at the edge"],
  );
  assert.ok(placed[1].x < 365);
});

test("the cracks' table gives one output's column, whatever the names hold", () => {
  const rows = rowsOf(
    [
      "crack,time [day],slip [m],traction_x [MPa],traction_y [MPa],traction_z [MPa],date",
      '"a,""b""\nc",1,1e-3,1,2,3,2025-01-02',
      "d,1,,4,5,6,2025-01-02",
      '"a,""b""\nc",2,2e-3,7,8,9,2025-01-03',
      "d,2,,10,11,-12,2025-01-03",
    ].join("\r\n"),
  );
  const crack_columns = [{ name: "traction", unit: "MPa", components: ["x", "y", "z"] }];
  const contents = { cracks: { points: [[], []] }, crack_columns } as unknown as Contents;
  assert.deepEqual([...columnOf(rows, contents, 0, "slip")], [1e-3, Number.NaN]);
  assert.deepEqual([...columnOf(rows, contents, 1, "traction")], [7, 8, 9, 10, 11, -12]);
  assert.throws(() => columnOf(rows, contents, 0, "opening"), /has no opening/);
});
