// The verdicts and the probabilities as the binary serves them, in Chromium, against closed forms.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { type RGBColor, rgb } from "d3-color";
import type { Browser, Locator } from "playwright-core";
import { launchBrowser, Server } from "./harness";
import { near, numberIn, User } from "./user";
import { Viewer } from "./viewer";

const server = new Server(process.env.POROSHIFT ?? "../target/debug/poroshift");
let browser: Browser;
let tank: string;

/** In order of rank, which the case does not list them in. */
const STRIKES = { "<b>first</b>": 55, near: 80, far: 30 };
const [FIRST, NEAR, FAR] = Object.keys(STRIKES);
const CENTRES = { [FAR]: [250, 250], [FIRST]: [700, 300], [NEAR]: [400, 750] };

const held = { displacement: [0, 0] };

/**
 * A closed tank with fixed walls, filled evenly for 200 days and then drained. Its pressure peaks at 20 MPa, and is 10 at
 * both outputs. Half of it is taken up by the total stress.
 */
const TANK = {
  name: "Tank",
  units: { length: "m", pressure: "MPa", time: "day" },
  domain: { min: [0, 0], max: [1000, 1000], thickness: 100 },
  mesh: { cells: [12, 12] },
  material: {
    shear_modulus: 1e4,
    poisson_ratio: 0.25,
    biot_coefficient: 0.5,
    compressibility: 1e-3,
    permeability: "1 D",
    viscosity: "1 cP",
  },
  boundaries: { xmin: held, xmax: held, ymin: held, ymax: held },
  in_situ: { stress: { xx: -60, yy: -30, zz: -40 }, pressure: 10 },
  cracks: Object.entries(CENTRES).map(([name, center]) => ({
    name,
    plane: { center, strike_degrees: STRIKES[name as keyof typeof STRIKES], length: 300 },
    transmissivity: "infinite",
    friction: { coefficient: 0.6 },
  })),
  wells: [{ name: "all", box: { min: [0, 0], max: [1000, 1000] }, rate: { times: [0, 200], values: [1e4, -1e4] } }],
  time: { start: "2025-01-01", end: 300, outputs: [100, 300] },
};

const pressureOn = (day: number): number => 20 - 0.1 * Math.abs(day - 200);
const dateOf = (day: number): string => new Date(Date.UTC(2025, 0, 1 + day)).toISOString().slice(0, 10);

/** The effective compression and the shear stress on a fault, from Mohr's circle. */
function stressOn(name: string, pressure: number): [number, number] {
  const angle = (STRIKES[name as keyof typeof STRIKES] * Math.PI) / 90;
  return [35 + 15 * Math.cos(angle) - 0.5 * pressure, 15 * Math.sin(angle)];
}

function coulomb(name: string, pressure: number, friction = 0.6): number {
  const [compression, shear] = stressOn(name, pressure);
  return shear - friction * compression;
}

const FAILURE_DAY = -coulomb(FIRST, 0) / (0.6 * 0.05);
const FAILURE_DATE = dateOf(FAILURE_DAY);

before(async () => {
  await server.start();
  tank = await server.solve(TANK);
  browser = await launchBrowser();
});

after(async () => {
  await browser?.close();
  await server.remove();
});

async function ranking(user: User): Promise<string[][]> {
  return user.cells("Faults by rank");
}

const chosen = (user: User): Promise<string> => user.page.locator(".ranking label:has(:checked)").innerText();

/** The legend of a chart, by the curves' names, with the pointer on a day of the 300. */
async function readChart(card: Locator, day: number): Promise<Record<string, string>> {
  const plot = card.locator(".u-over");
  const { width } = (await plot.boundingBox()) ?? assert.fail("no chart");
  await plot.hover({ position: { x: (width * day) / 300, y: 20 } });
  await card.locator(".u-series:first-child .u-value:not(:empty)").waitFor();
  const entries = await card.locator(".u-series :is(.u-label, .u-value)").allTextContents();
  return Object.fromEntries(entries.flatMap((name, index) => (index % 2 ? [] : [[name, entries[index + 1]]])));
}

const dayIn = (legend: Record<string, string>): number =>
  (Date.parse(`${legend["Date (UTC)"].replace(" ", "T")}Z`) - Date.UTC(2025, 0, 1)) / 86_400_000;

test("a result opens on its verdict, and ranks the faults by their peaks between the outputs", async () => {
  const user = await User.at(browser, tank);
  await user.page.getByText(`“${FIRST}” fails on ${FAILURE_DATE}`).waitFor();
  await user.page.getByText("Of 3 faults, 1 fails.").waitFor();
  const rows = await ranking(user);
  assert.deepEqual(
    rows.map((row) => row.slice(0, 2)),
    [
      [FIRST, `fails on ${FAILURE_DATE}`],
      [NEAR, "holds"],
      [FAR, "holds"],
    ],
  );
  for (const [name, , peak, toSlip] of rows) {
    near(numberIn(peak), coulomb(name, 20), 0.02);
    near(numberIn(toSlip), -coulomb(name, 0) / 0.6, 0.06);
  }
  assert.equal(await user.page.locator("main b").count(), 0);

  await user.page.getByRole("link", { name: "Jobs", exact: true }).click();
  const row = user.page.getByRole("row", { name: "Tank" }).last();
  await row.getByText(`“${FIRST}” fails`).waitFor();
  await row.getByText(`on ${FAILURE_DATE}`).waitFor();
  await user.leave();
});

test("a fault that weakens at once runs away as it fails, and the verdict says so", async () => {
  const friction = { coefficient: 0.6, slips: true, weakening: { residual: 0.3, distance: 1e-4 } };
  const cracks = [{ ...TANK.cracks.find(({ name }) => name === FIRST), friction }];
  const user = await User.at(browser, await server.solve({ ...TANK, name: "Brittle", cracks }));
  await user.page.getByText(`It first fails on ${FAILURE_DATE}`).waitFor();
  assert.equal((await ranking(user))[0][1], `runs away on ${FAILURE_DATE}`);
  await user.page.getByRole("link", { name: "Jobs", exact: true }).click();
  await user.page.getByRole("row", { name: "Brittle" }).getByText(`“${FIRST}” runs away`).waitFor();
  await user.leave();
});

test("the map, the table and the address choose a fault together, by pointer and by keyboard", async () => {
  const user = await User.at(browser, tank);
  const { page } = user;
  const map = user.card("Map");
  assert.equal(await chosen(user), FIRST);
  const colourOf = async (name: string): Promise<RGBColor> =>
    rgb(await map.locator(".fault", { hasText: name }).evaluate((fault) => getComputedStyle(fault).color));
  const [failing, close, safe] = await Promise.all([FIRST, NEAR, FAR].map(colourOf));
  assert.equal(failing.formatHex(), "#a50026");
  assert.ok(close.r > close.b && close.g > 128 && safe.b > safe.r, `${close} and ${safe} are not warm and cold`);
  await page.mouse.click(...(await user.place(map, CENTRES[FAR])));
  await page.waitForURL(/crack=far/);
  assert.equal(await chosen(user), FAR);

  const [x, y] = await user.place(map, CENTRES[NEAR]);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 30, y, { steps: 2 });
  await page.mouse.up();
  assert.equal(await chosen(user), FAR, "a drag is no click");

  await page.getByRole("radio", { name: FAR }).press("ArrowUp");
  await page.waitForURL(/crack=near/);
  await page.reload();
  assert.match((await map.locator(".chosen title").textContent()) ?? "", /^near: holds/);
  assert.equal(await user.card("Along a crack").getByLabel("Crack", { exact: true }).inputValue(), "2");
  await page.getByRole("cell", { name: "fails on" }).click();
  assert.equal(await chosen(user), FIRST);
  await user.leave();
});

test("Mohr's diagram has each path's peak, the circle and the line of failure in their places", async () => {
  const user = await User.at(browser, tank);
  const mohr = user.card("Mohr diagram");
  await user.page.mouse.click(...(await user.place(mohr, stressOn(NEAR, 20))));
  await mohr.getByText("in situ at “near”").waitFor();
  const covers = async (shape: string, point: number[]): Promise<boolean> =>
    mohr
      .locator(shape)
      .evaluate(
        (path: SVGGeometryElement, [x, y]) =>
          path.isPointInStroke(new DOMPoint(x, y).matrixTransform(path.getScreenCTM()?.inverse())),
        await user.place(mohr, point),
      );
  assert.ok(await covers(".chosen .core", stressOn(NEAR, 1)));
  assert.ok(await covers(".chosen .core", stressOn(NEAR, 19)));
  assert.ok(!(await covers(".chosen .core", stressOn(NEAR, 22))));
  assert.ok(await covers(".circles", [35, 15]));
  assert.ok(await covers(".strength", [20, 12]));
  await user.leave();
});

test("histories are smooth and dated in UTC, with their peaks, and volumes are totals", async () => {
  const user = await User.at(browser, tank);
  const margins = await readChart(user.card("Margin over time"), 170);
  near(dayIn(margins), 170, 8);
  near(numberIn(margins[NEAR]), coulomb(NEAR, pressureOn(dayIn(margins))), 0.02);

  const card = user.card("In time");
  const [[well, peak, when]] = await user.cells("Peaks");
  assert.deepEqual([well, peak, when], ["all", "20", dateOf(200)]);
  await card.getByLabel("Quantity").selectOption({ label: "Wells: Volume" });
  await card.getByRole("img", { name: "Volume [m³] against Date (UTC)" }).waitFor();
  const volumes = await readChart(card, 230);
  near(numberIn(volumes.all), 1e5 * pressureOn(dayIn(volumes)), 5e3);
  assert.equal(await user.page.getByLabel("Output time").getAttribute("aria-valuetext"), dateOf(300));
  await user.leave();
});

test("a fault that slips has a magnitude, with its caveat, and one within its error may go either way", async () => {
  const cracks = TANK.cracks.map((crack) => ({ ...crack, friction: { coefficient: 0.6, slips: true } })).slice(1, 2);
  const url = await server.solve({ ...TANK, cracks, time: { ...TANK.time, end: 200, outputs: 1 } });
  const result = await (await fetch(`${url.replace("#", "v1")}/result`)).json();
  const user = await User.at(browser, url);
  const [row] = await ranking(user);
  near(numberIn(row[4]), (Math.log10(1e6 * result.cracks[FIRST].seismic_moment[0]) - 9.1) / 1.5, 0.051);
  await user.page.getByText("counts all of a fault's slip as one event").waitFor();

  result.verdicts[0].marginal = true;
  result.accuracy = {
    tolerance: 0.1,
    met: true,
    passes: 2,
    errors: { "/cracks/<b>first<~1b>/peak_coulomb_stress/value": 0.25 },
  };
  await user.page.route("**/result", (route) => route.fulfill({ json: result }));
  await user.page.reload();
  await user.page.getByText(`“${FIRST}” may fail on`).waitFor();
  assert.match((await ranking(user))[0][2], /± 0.25$/);
  await user.leave();
});

test("a result of an older release is ranked from its outputs", async () => {
  const user = await User.at(browser, tank);
  await ranking(user);
  const newer = /^(verdicts|peak_.*|pressure_to_slip|magnitude|thickness|start|dates)$/;
  await user.page.route(/\/(result|files|layout.json)$/, async (route) => {
    const json = JSON.parse(await (await route.fetch()).text(), (key, value) => (newer.test(key) ? undefined : value));
    json.files &&= json.files.filter(({ name }: { name: string }) => name !== "histories.json");
    await route.fulfill({ json });
  });
  await user.page.reload();
  await user.page.getByText("at the outputs only").waitFor();
  const rows = await ranking(user);
  assert.deepEqual(
    rows.map(([name]) => name),
    [FIRST, NEAR, FAR],
  );
  assert.equal(rows[0][1], `fails at ${FAILURE_DAY.toFixed(1)} day`);
  near(numberIn(rows[1][2]), coulomb(NEAR, 10), 0.02);
  await user.card("Margin over time").getByRole("img", { name: "against Time [day]" }).waitFor();
  assert.equal(await user.card("Mohr diagram").count(), 0);
  await user.leave();
});

test("in 3D the scene stands beside the ranking in its colours, and a steady case has no times", async () => {
  const fixed = { displacement: [0, 0, 0], pressure: 20 };
  const solid = {
    ...TANK,
    domain: { min: [0, 0, -1000], max: [1000, 1000, 0] },
    mesh: { cells: [6, 6, 6] },
    boundaries: Object.fromEntries(["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"].map((side) => [side, fixed])),
    cracks: TANK.cracks.map(({ plane, ...crack }) => ({
      ...crack,
      plane: { ...plane, center: [...plane.center, -500], dip_degrees: 90, width: 400 },
    })),
    wells: [],
    time: { steady: true },
  };
  const user = await User.at(browser, await server.solve(solid));
  await user.page.getByText(`“${FIRST}” fails under the steady load`).waitFor();
  const viewer = new Viewer(user);
  await viewer.drawn();
  await viewer.card.getByLabel("Slice", { exact: true }).uncheck();
  await viewer.press("South");
  const pixel = async (x: number): Promise<[number, number]> => [
    await viewer.along("x", x, "x"),
    await viewer.along("z", -450, "y"),
  ];
  await viewer.shows(await pixel(700), "#a50026");
  near((await viewer.read(await pixel(450))).value, coulomb(NEAR, 20), 0.02);
  await user.page.mouse.click(...(await pixel(450)));
  assert.equal(await chosen(user), NEAR);
  await user.card("Mohr diagram").getByText("in situ at “near”").waitFor();
  assert.equal(await user.card("Margin over time").count(), 0);
  await user.leave();
});

test("the editor moves a plane and makes an uncertainty study, whose page has the closed form's probabilities", async () => {
  const user = await User.at(browser, server.url);
  const { page } = user;
  await user.open({ "case.json": JSON.stringify(TANK, null, 2) });
  await user.button("crack far").press("ArrowRight");
  assert.deepEqual(JSON.parse(await user.draft()).cracks[0].plane.center, [260, 250]);
  await page.locator(".cm-line", { hasText: '"xx"' }).click();
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  await user.button("Make a study…").click();
  await user.button("Uncertainty").click();
  const study = JSON.parse(await user.draft());
  assert.deepEqual(study.uncertainty, { samples: 1000, parameters: { "/in_situ/stress/xx": { uniform: [-66, -54] } } });

  const parameters = {
    "/cracks/1/friction/coefficient": { uniform: [0.4, 0.8] },
    "/cracks/0/friction/coefficient": { uniform: [0.5, 0.7] },
  };
  await user.open({
    "study.json": JSON.stringify({ ...study, name: "Drawn", uncertainty: { samples: 1000, parameters } }),
  });
  await page.getByRole("heading", { name: "Drawn" }).waitFor();
  await user.submit();
  /** In percent: it fails if its friction is below the ratio of the stresses at the highest pressure so far. */
  const probability = (day: number): number => {
    const [compression, shear] = stressOn(FIRST, pressureOn(Math.min(day, 200)));
    return (100 * (shear / compression - 0.4)) / 0.4;
  };
  await page.getByText(`“${FIRST}” fails by ${dateOf(300)} with a probability of`).waitFor();
  const [[, atEnd, low, median], [second, none]] = await ranking(user);
  near(numberIn(atEnd), probability(300), 0.3);
  near(numberIn(atEnd.split("±")[1]), 1.96 * Math.sqrt((probability(300) * (100 - probability(300))) / 1000), 0.2);
  near(numberIn(low), coulomb(FIRST, 20, 0.76), 0.03);
  near(numberIn(median), coulomb(FIRST, 20), 0.03);
  assert.deepEqual([second, numberIn(none)], [NEAR, 0]);
  const legend = await readChart(user.card("Probability over time"), 160);
  near(numberIn(legend[FIRST]), probability(dayIn(legend)), 0.4);
  await page.getByLabel("Time", { exact: true }).selectOption("0");
  near(numberIn((await ranking(user))[0][1]), probability(100), 0.3);

  assert.deepEqual((await user.cells("Sensitivity"))[0], ["/cracks/1/friction/coefficient", "lowers", "100%"]);
  assert.deepEqual((await user.cells("Quantiles"))[0], ["First failure", "2025-01-01", FAILURE_DATE, "holds"]);
  await page.mouse.click(...(await user.place(user.card("Map"), [260, 250])));
  assert.equal(await chosen(user), FAR);
  assert.equal((await user.cells("Sensitivity"))[0][0], "/cracks/0/friction/coefficient");

  await user.button("Next").click();
  const draws = await user.cells("Draws");
  assert.deepEqual([draws.length, draws[0][0]], [20, "Draw\u00a021"]);
  near(numberIn(draws[0][5]), coulomb(FAR, 20, numberIn(draws[0][3])), 0.02);
  await page.setViewportSize({ width: 380, height: 800 });
  assert.ok(await user.fitsTheWindow());
  await page.getByRole("link", { name: "Draw 21" }).click();
  await page.getByText("This job is part of").waitFor();
  await user.leave();
});

test("the slider shows a fracture at each of its lengths", async () => {
  const fracture = { name: "fracture", aperture: 1e-6, growth: { toughness: "1 MPa m^0.5" } };
  const job = await server.solve({
    domain: { min: [-8, -8], max: [8, 8] },
    mesh: { cells: [64, 9] },
    material: { ...TANK.material, shear_modulus: 12e9, compressibility: 1e-10, permeability: 1e-22, viscosity: 1e-5 },
    boundaries: TANK.boundaries,
    cracks: [{ ...fracture, points: [-1, 1].map((x) => [x, 0.02]) }],
    wells: [{ name: "injector", position: [0, 0.02], radius: 0.1, rate: 1e-4 }],
    time: { end: 6, outputs: [0.2, 6], tolerance: 4e-4 },
  });
  const user = await User.at(browser, job);
  await user.page.getByText("“fracture” grows").waitFor();
  const drawn = async (): Promise<number> => {
    await user.field();
    return user.page.locator(".plane .mark.cracks .line").evaluate((line: SVGPathElement) => line.getTotalLength());
  };
  const last = await drawn();
  const told = numberIn((await user.page.getByText("At the last output it is").innerText()).split("it is ")[1]);
  await user.page.getByLabel("Output time").press("Home");
  near((2 * last) / (await drawn()), told, 0.02 * told);
  assert.ok(told > 4);
  await user.leave();
});
