// The 3D scene as the binary serves it, in Chromium with WebGL in software.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { interpolateViridis, interpolateYlOrRd } from "d3-scale-chromatic";
import type { Browser } from "playwright-core";
import { launchBrowser, Server } from "./harness";
import { near, smallCase, User } from "./user";
import { at, Viewer } from "./viewer";

const server = new Server(process.env.POROSHIFT ?? "../target/debug/poroshift");
let browser: Browser;
let block: string;

const [EAST, WEST] = ['<b>east</b>, "new"', "west"];

/** Upright, and running north from y = 2 to 8. */
const crackAt = (x: number, top: number): number[][] => [at(x, 2, 2), at(x, 8, 2), at(x, 8, top), at(x, 2, top)];

/** Steady flow to the north, along both cracks and the layer: the pressure is 10 − y. */
const BLOCK = {
  units: { length: "m", pressure: "MPa", time: "day" },
  domain: { min: at(0, 0, 0), max: at(10, 10, 10) },
  mesh: { cells: [8, 8, 8] },
  material: {
    youngs_modulus: "20 GPa",
    poisson_ratio: 0.25,
    biot_coefficient: 0.8,
    biot_modulus: "10 GPa",
    permeability: "10 mD",
    viscosity: "1 cP",
  },
  regions: [{ name: "sand", layer: { top: -2001.25, base: -2008.75 }, material: { youngs_modulus: "15 GPa" } }],
  boundaries: { ymin: { displacement: [0, 0, 0], pressure: 10 }, ymax: { pressure: 0 } },
  cracks: [
    { name: WEST, polygon: crackAt(3.1, 8), friction: { coefficient: 0.6 } },
    { name: EAST, polygon: crackAt(6.9, 5) },
  ],
  wells: [{ name: "<i>idle</i>", path: [at(5, 5, 6), at(5, 5, 3.75)], radius: 1, rate: 0 }],
  in_situ: { stress: { xx: -100, yy: -100, zz: -100 } },
  time: { steady: true },
};

before(async () => {
  await server.start();
  block = await server.solve(BLOCK);
  browser = await launchBrowser();
});

after(async () => {
  await browser?.close();
  await server.remove();
});

async function open(url: string, width?: number, hasTouch?: boolean): Promise<Viewer> {
  const viewer = new Viewer(await User.at(browser, url, width, hasTouch));
  await viewer.drawn();
  return viewer;
}

test("cracks show the chosen column in the bar's colours, in their true places on the map", async () => {
  const viewer = await open(block);
  const { user, card } = viewer;
  await card.getByText("Coulomb stress [MPa]").waitFor();
  for (const name of [WEST, EAST, "<i>idle</i>", "N", "Up"])
    await viewer.stage.getByText(name, { exact: true }).waitFor();
  assert.equal(await card.locator("b, i").count(), 0);

  await viewer.press("East");
  const [low, high] = [await viewer.fromEast(3.3, 2.7), await viewer.fromEast(6.6, 7)];
  assert.match((await viewer.read(low)).text, /east.* does not apply/);
  await viewer.shows(low, "#c6cbd0");

  await card.getByLabel("Colour of the cracks").selectOption("pressure_plus");
  await card.getByText("Pressure plus [MPa]").waitFor();
  await viewer.drawn();
  for (const [name, x, y, z] of [
    [EAST, 6.9, 3.3, 2.7],
    [WEST, 3.1, 6.6, 7],
  ] as const) {
    const pixel = await viewer.fromEast(y, z);
    const { text, value, point } = await viewer.read(pixel);
    assert.ok(text.startsWith(name), text);
    for (const [axis, expected] of at(x, y, z).entries()) near(point[axis], expected, 0.03);
    near(value, 10 - y, 0.03);
    await viewer.shows(pixel, interpolateYlOrRd(0.85 * (await viewer.share("on cracks", 10 - y))));
  }

  await user.page.mouse.click(...high);
  await user.page.getByAltText(`Figure: crack-${WEST}`).waitFor();
  await user.page.mouse.click(...low);
  await user.page.waitForURL(/crack=%3Cb/);
  await user.page.reload();
  await user.page.getByAltText(`Figure: crack-${EAST}`).waitFor();
  await card.getByText("Pressure plus [MPa]").waitFor();
  await user.leave();
});

test("the slice follows its slider and the field, and can cut away what is before it", async () => {
  const viewer = await open(`${block}?slice=x&at=${at(5, 0, 0)[0]}`);
  const { user, card } = viewer;
  await viewer.press("East");
  const through = async (): ReturnType<Viewer["read"]> => {
    await viewer.drawn();
    return viewer.read(await viewer.fromEast(3.3, 2.7));
  };
  assert.match((await through()).text, /east/);
  await card.getByLabel("Cut away").check();
  const { text, value, point } = await through();
  assert.match(text, /^Slice/);
  near(value, 6.7, 0.03);
  near(point[0], at(5, 0, 0)[0], 0.01);
  await viewer.shows(await viewer.fromEast(3.3, 2.7), interpolateViridis(await viewer.share("on the slice", 6.7)));

  await user.page.getByLabel("Place of the slice").press("ArrowLeft");
  near((await through()).point[0], at(3.75, 0, 0)[0], 0.01);
  await user.page.getByLabel("Field", { exact: true }).selectOption("region");
  await card.getByRole("list", { name: "Regions" }).waitFor();
  assert.match((await through()).text, /^Slice sand/);
  await card.getByLabel("Slice", { exact: true }).uncheck();
  assert.match((await through()).text, /east/);

  // From above, the horizons veil the wall behind them, and the well is a mark at its place.
  await viewer.press("Show the whole domain");
  await viewer.press("From above");
  const middle: [number, number] = [
    await viewer.along("x", at(4.2, 0, 0)[0], "x"),
    await viewer.along("y", at(0, 3.3, 0)[1], "y"),
  ];
  const veiled = await viewer.colour(middle);
  await card.getByLabel("Horizons").uncheck();
  await viewer.drawn();
  assert.ok((await viewer.colour(middle))[2] > veiled[2] + 15);
  const mark = (await card.locator(".mark.wells .spot").boundingBox()) ?? assert.fail("no well");
  near(mark.x + mark.width / 2, await viewer.along("x", at(5, 0, 0)[0], "x"), 1);
  await user.leave();
});

test("the scene turns, pans and zooms by mouse and by keyboard, and outlasts a lost context", async () => {
  const viewer = await open(`${block}?quantity=pressure_plus`);
  const { page } = viewer.user;
  const opening = await viewer.heading();
  await viewer.press("East");
  const held = await viewer.fromEast(6.6, 7);
  const drag = async (right: number, down: number): Promise<void> => {
    await page.mouse.move(...held);
    await page.mouse.down();
    await page.mouse.move(held[0] + right, held[1] + down, { steps: 3 });
    await page.mouse.up();
  };
  await page.keyboard.down("Shift");
  await drag(40, 20);
  await page.keyboard.up("Shift");
  near((await viewer.read([held[0] + 41, held[1] + 20])).value, 3.4, 0.05);
  await drag(50, 25);
  assert.equal(await viewer.heading(), "Looking towards 290°, 10° down");
  assert.doesNotMatch(page.url(), /crack=/, "a drag is no click");

  const keys = viewer.stage.locator(".drawing");
  await keys.press("0");
  assert.equal(await viewer.heading(), opening);
  await viewer.press("East");
  for (const key of ["+", ...Array(8).fill("Shift+ArrowUp"), "Shift+ArrowRight"]) await keys.press(key);
  const { text, point } = await viewer.readout();
  assert.match(text, /^west/);
  assert.ok(point[1] > at(0, 5, 0)[1] && point[2] > at(0, 0, 5.5)[2], `${point}`);
  await keys.press("Enter");
  await page.waitForURL(/crack=west/);
  await keys.press("ArrowLeft");
  await keys.press("ArrowUp");
  assert.equal(await viewer.heading(), "Looking towards 260°, 10° up");

  await viewer.press("East");
  const height = async (): Promise<number> => {
    const [[left, bottom], [right, top]] = [await viewer.fromEast(2, 2), await viewer.fromEast(8, 8)];
    return (bottom - top) / (right - left);
  };
  near(await height(), 1, 0.01);
  await viewer.card.getByLabel("Vertical exaggeration").selectOption("2");
  await viewer.drawn();
  near(await height(), 2, 0.01);
  const pixel = await viewer.fromEast(6.6, 7);
  near((await viewer.read(pixel)).point[2], at(0, 0, 7)[2], 0.03);

  const colour = await viewer.colour(pixel);
  await viewer.stage.locator("canvas").evaluate(async (canvas: HTMLCanvasElement) => {
    const loser = canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context");
    canvas.addEventListener("webglcontextlost", () => setTimeout(() => loser?.restoreContext()));
    loser?.loseContext();
    await new Promise((resolve) => canvas.addEventListener("webglcontextrestored", resolve));
  });
  assert.deepEqual(await viewer.colour(pixel), colour);
  await viewer.user.leave();
});

test("on a phone a tap reads, a finger turns, two pinch, and the page still scrolls", async () => {
  const viewer = await open(`${block}?quantity=pressure_plus`, 380, true);
  const { page } = viewer.user;
  assert.ok(await viewer.user.fitsTheWindow());
  const screen = await page.context().newCDPSession(page);
  /** Each finger as its start and its way. */
  const stroke = async (...fingers: number[][]): Promise<void> => {
    for (let step = 0; step <= 5; step++) {
      const touchPoints = fingers.map(([x, y, right, down], id) => ({
        id,
        x: x + (right * step) / 5,
        y: y + (down * step) / 5,
      }));
      await screen.send("Input.dispatchTouchEvent", { type: step ? "touchMove" : "touchStart", touchPoints });
    }
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  };
  await viewer.press("East");
  const [x, y] = await viewer.fromEast(6.6, 7);
  await page.touchscreen.tap(x, y);
  near((await viewer.readout()).value, 3.4, 0.1);

  const metre = async (): Promise<number> => (await viewer.fromEast(1, 0))[0] - (await viewer.fromEast(0, 0))[0];
  const before = await metre();
  await stroke([x - 30, y, -30, 0], [x + 30, y, 30, 0]);
  near(await metre(), 2 * before, 0.02 * before);
  await stroke([x, y, -100, 25]);
  assert.equal(await viewer.heading(), "Looking towards 230°, 10° down");
  const scrolled = await page.evaluate(() => scrollY);
  await stroke([x, y, 0, -100]);
  await page.waitForFunction((before) => scrollY > before + 50, scrolled);
  assert.equal(await viewer.heading(), "Looking towards 230°, 10° down");
  await viewer.user.leave();
});

test("with no VTU files the cracks are coloured from their table, at each time", async () => {
  const time = { end: 1, outputs: [1e-5, 1] };
  const viewer = await open(`${await server.solve({ ...BLOCK, time, output: { fields: [] } })}?quantity=pressure_plus`);
  const pressure = async (): Promise<number> => {
    await viewer.drawn();
    return (await viewer.read(await viewer.fromEast(6.6, 7))).value;
  };
  await viewer.press("East");
  near(await pressure(), 3.4, 0.05);
  await viewer.user.page.getByLabel("Output time").press("Home");
  assert.ok((await pressure()) < 2, "the pressure has not arrived");
  assert.equal(await viewer.user.page.getByLabel("Place of the slice").count(), 0);
  await viewer.user.leave();
});

test("a chosen mesh with no cracks or regions is framed on its well, and can be seen whole", async () => {
  const wells = [{ name: "box", box: { min: at(4, 4, 4), max: at(6, 6, 6) }, rate: 0 }];
  const mesh = { tolerance: 0.1, max_unknowns: 4000 };
  const viewer = await open(`${await server.solve({ ...BLOCK, mesh, wells, cracks: [], regions: [] })}?slice=x`);
  assert.equal(await viewer.card.getByLabel("Colour of the cracks").count(), 0);
  await viewer.press("East");
  near((await viewer.read(await viewer.fromEast(4.5, 4.5))).value, 5.5, 0.03);
  await viewer.user.page.mouse.move(...(await viewer.fromEast(2.7, 5)));
  await viewer.card.locator(".readout").waitFor({ state: "hidden" });
  await viewer.press("Show the whole domain");
  near((await viewer.read(await viewer.fromEast(0.5, 9))).value, 9.5, 0.05);
  await viewer.user.leave();
});

/** Whether the page has fetched the library. */
const hasLibrary = (user: User): Promise<boolean> =>
  user.page.evaluate(() => performance.getEntriesByType("resource").some(({ name }) => name.endsWith("/painter.js")));

test("the library is fetched for a 3D result alone, and its loss leaves the rest of the page", async () => {
  const user = await User.at(browser, await server.solve(smallCase()));
  await user.field();
  assert.ok(!(await hasLibrary(user)));
  await user.page.route("**/painter.js", (route) => route.abort(), { times: 1 });
  await user.page.goto(block);
  await user.page.getByText("The scene cannot be drawn").waitFor();
  await user.field();
  await user.page.reload();
  await new Viewer(user).drawn();
  assert.ok(await hasLibrary(user));
  await user.leave(/net::ERR_FAILED/);
});

test("without WebGL the page says so, and keeps the slice and the map of a crack", async () => {
  await browser.close();
  browser = await launchBrowser(["--disable-3d-apis"]);
  const user = await User.at(browser, block);
  await user.page.getByText("The 3D scene needs WebGL 2").waitFor();
  await user.field();
  await user.page.getByAltText(`Figure: crack-${WEST}`).waitFor();
  assert.ok(!(await hasLibrary(user)));
  await user.leave();
});
