// The page as the binary serves it, in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import type { Browser } from "playwright-core";
import { launchBrowser, Server } from "./harness";
import { near, smallCase, User } from "./user";

const program = process.env.POROSHIFT ?? "../target/debug/poroshift";
const server = new Server(program);
let browser: Browser;

/** Far more work than any test waits for. */
const ENDLESS = {
  mesh: { cells: [120, 120] },
  time: { end: 354, outputs: 9000 },
  method: { integrator: "sdirk2" },
  output: { fields: [] },
};

before(async () => {
  await server.start();
  browser = await launchBrowser();
});

after(async () => {
  await browser?.close();
  await server.remove();
});

test("open an example, break it, mend it, drag its crack, submit, see the field, download", async () => {
  const user = await User.at(browser, server.url);
  const { page } = user;
  await page.getByText("paper-embedded.json").click();
  await user.finding(/^Ready/);
  const original = await user.draft();

  await page.locator(".cm-line", { hasText: "poisson_ratio" }).click();
  await page.keyboard.press("End");
  await page.keyboard.press("Backspace");
  await user.finding("1 error");
  await page.keyboard.type("e1,");
  await user.finding("/material/poisson_ratio");
  assert.equal((await page.locator(".cm-lintRange-error").allInnerTexts()).join(""), '"poisson_ratio": 0.25e1');
  await page.keyboard.press("Shift+Home");
  await page.keyboard.type("p");
  await page.keyboard.press("Backspace");
  await page.keyboard.type('"poiss');
  await page.getByRole("option", { name: "poisson_ratio" }).click();
  await page.keyboard.type("0.25,");
  await user.finding(/^Ready/);

  await user.drag([0.06, 0.036], [0.16, 0.136]);
  const dragged = await user.draft();
  const points: number[] = JSON.parse(dragged).cracks[0].points.flat();
  for (const [index, value] of [-0.15, -0.05, 0.35, 0.25].entries()) near(points[index], value, 0.005);
  const skeleton = (text: string): string => text.replace(/-?[\d.]+/g, "0");
  assert.equal(skeleton(dragged), skeleton(original));
  await user.button("Undo").click();
  assert.equal(await user.draft(), original);
  await user.button("Redo").click();

  await user.submit();
  await user.field();
  const result = JSON.parse(String(await user.download(page.getByRole("link", { name: "result.json" }))));
  assert.equal(String(await (await fetch(`${page.url().replace("#", "v1")}/case`)).text()), dragged);
  // The page reads the VTU files; the solver's probes are an independent way to the same numbers.
  const { pressure } = result.probes.south;
  near(await user.read(0.1, -0.3), pressure[3], 0.03 * pressure[3]);
  assert.ok((await user.read(0, 0.02)) > 1.5 * (await user.read(0, 0.06)), "the sealing crack holds a jump");
  await page.getByLabel("Output time").press("Home");
  await user.field();
  near(await user.read(-0.25, -0.25), result.probes.well.pressure[0], 0.03 * result.probes.well.pressure[0]);
  await page.getByLabel("Field", { exact: true }).and(page.locator("select")).selectOption("displacement_y");
  await page.getByText("Displacement y [km]").waitFor();
  const [, lift] = result.probes.south.displacement[0];
  near(await user.read(0.1, -0.3), lift, 0.05 * Math.abs(lift));
  await page.locator("img.figure").waitFor();
  await user.leave();
});

test("names with HTML show as text, and a narrow window needs no sideways scrolling", async () => {
  const name = `<img src=x onerror="alert(1)"><b>it's $HOME</b>`;
  const crack = {
    name: "<i>fault</i>",
    points: [
      [-0.2, 0],
      [0.2, 0.1],
    ],
    friction: { coefficient: 0.6 },
  };
  const in_situ = { stress: { xx: -100, yy: -100, zz: -100 } };
  const user = await User.at(browser, server.url, 380);
  const { page } = user;
  const shows = async (text: string): Promise<void> => {
    await page.getByText(text).first().waitFor();
    assert.equal(await page.locator("main :is(b, i, img[src=x])").count(), 0);
    assert.ok(await user.fitsTheWindow(), text);
  };
  await user.open({
    "case.json": smallCase({ name, cracks: [crack], in_situ, probes: [{ name, position: [0, 0.3] }] }),
  });
  await shows(name);
  await user.submit();
  await user.field();
  await shows("“<i>fault</i>” holds to the end");

  await user.button("Copy as curl").click();
  await page.getByText("Copied").waitFor();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(JSON.parse(execFileSync("sh", ["-c", command], { encoding: "utf8", stdio: "pipe" })).name, name);
  await page.getByRole("link", { name: "Jobs", exact: true }).click();
  await page.getByRole("link", { name }).first().waitFor();
  await shows(name);
  await user.leave();
});

test("draw by pointer and by keyboard, with data files and the live pressure", async () => {
  const user = await User.at(browser, server.url);
  const { page } = user;
  const text = smallCase({ name: "From a file", cracks: [{ file: "data/faults.csv" }], probes: [] });
  await user.open({ "case.json": Buffer.from(`\ufeff${text}`, "utf16le") });
  await user.finding("1 error");
  await user.open({ "faults.csv": "name,x,y\nfiled,-0.3,0.3\nfiled,0.3,0.35\n" });
  await page.locator(".drawing").getByText("filed").waitFor();

  await user.button("+ Crack").click();
  await user.drag([0.1, -0.4], [0.3, -0.1]);
  await user.button("+ Well").press("Enter");
  await page.locator(".pad").press("Enter");
  await page.keyboard.press("Shift+ArrowUp");
  await user.button("well injector").press("Delete");
  const { cracks, wells } = JSON.parse(await user.draft());
  for (const [index, value] of [0.1, -0.4, 0.3, -0.1].entries()) near(cracks[1].points.flat()[index], value, 0.005);
  assert.deepEqual(
    wells.map(({ position }: { position: number[] }) => position),
    [[0, 0.1]],
  );

  await user.button("well well-2").press("Control+z");
  await user.button("well injector").waitFor();
  await page.getByLabel("Live pressure").check();
  await page.getByText(/A rough preview on [\d,]+ cells/).waitFor();
  await user.submit();
  await page.getByRole("region", { name: "Downloads" }).waitFor();
  await page.reload();
  await user.button("Copy as new").click();
  await page.locator(".drawing").getByText("filed").waitFor();
  await user.leave();
});

test("a study shows its table and its plot, and can be cancelled and deleted", async () => {
  const user = await User.at(browser, server.url);
  const { page } = user;
  await user.open({ "case.json": smallCase({ mesh: { cells: [32, 32] } }) });
  await user.button("Make a study…").click();
  await user.button("Convergence").click();
  await user.submit();
  await page.locator("img.figure").waitFor();
  assert.equal(await page.getByRole("table", { name: "Members" }).getByText("Succeeded").count(), 3);

  const long = JSON.parse(smallCase(ENDLESS));
  await user.button("Copy as new").click();
  await user.finding(/^Ready/);
  await user.open({
    "study.json": JSON.stringify({ case: long, sweep: { "/wells/0/rate": [1, 2, 3, 4, 5, 6, 7, 8] } }),
  });
  await user.finding("8 jobs");
  await user.submit();
  await user.button("Cancel").click();
  await page.getByText("The study was cancelled").waitFor();
  await user.button("Delete…").click();
  await user.button("Delete").click();
  await page.getByRole("table", { name: "Studies" }).waitFor();
  await page.getByLabel("Status").selectOption("cancelled");
  await page.getByText("No studies match").waitFor();
  await user.leave(/status of 404/);
});

test("a case with no mesh is sketched and solved, and its numbers come with their errors", async () => {
  const user = await User.at(browser, server.url);
  const { page } = user;
  await user.open({ "case.json": smallCase({ mesh: undefined }) });
  await user.finding(/refines up to/);
  await user.button("+ Well").press("Enter");
  await page.locator(".pad").press("Enter");
  assert.equal(JSON.parse(await user.draft()).wells.at(-1).radius, 0.1);
  await user.button("Make a study…").click();
  assert.ok(await user.button("Convergence").isDisabled());
  await user.button("Close").click();

  await user.open({ "case.json": smallCase({ name: "On a tree", mesh: { tolerance: 0.05 } }) });
  await page.getByRole("heading", { name: "On a tree" }).waitFor();
  await user.submit();
  await user.field();
  await page.getByText("Tolerance 5% met").waitFor();
  const result = await (await fetch(`${page.url().replace("#", "v1")}/result`)).json();
  const { pressure } = result.probes.south;
  near(await user.read(0.1, -0.3), pressure[3], 0.03 * pressure[3]);
  const legend = page.getByRole("region", { name: "In time" }).locator(".u-series", { hasText: "south" });
  const error = result.accuracy.errors["/probes/south/pressure"];
  near(Number((await legend.innerText()).split("±")[1].replace("−", "-")), error, 0.06 * error);

  // The share of a canvas's middle that is painted.
  const painted = (canvas: HTMLCanvasElement): number => {
    const { width, height } = canvas;
    const bytes = canvas.getContext("2d")?.getImageData(width / 2 - 150, height / 2 - 150, 300, 300).data ?? [];
    return [...bytes].filter((byte, index) => index % 4 === 3 && byte > 0).length / 300 ** 2;
  };
  assert.equal(await page.locator("canvas.picture").evaluate(painted), 1, "hanging nodes leave no holes");
  await page.getByRole("checkbox", { name: "Mesh" }).check();
  const lines = await page.locator("canvas.cell-outlines").evaluate(painted);
  assert.ok(lines > 0.02 && lines < 0.9, `${lines}`);
  await page.locator("img.figure").waitFor();
  await user.leave();
});

test("a tolerance that is not met is plain to see, on the job, in the list and in a study", async () => {
  const user = await User.at(browser, server.url);
  const { page } = user;
  const short = smallCase({ name: "Cut short", mesh: { tolerance: 1e-4, max_unknowns: 4000 } });
  await user.open({ "case.json": short });
  await user.submit();
  await page.getByText("The tolerance of 0.01% was not met").waitFor();
  await page.getByRole("link", { name: "Jobs", exact: true }).click();
  await page.getByRole("row", { name: "Cut short" }).getByText("Tolerance 0.01% not met").waitFor();

  const body = JSON.stringify({ case: JSON.parse(short), sweep: { "/mesh/tolerance": [1e-4, 2e-4] } });
  const study = await (await fetch(`${server.url}/v1/studies?wait=120`, { method: "POST", body })).json();
  await page.goto(`${server.url}/#/studies/${study.id}`);
  const member = page.getByRole("table", { name: "Members" }).getByRole("row").nth(1);
  await member.getByText("not met").waitFor();
  assert.match(await member.innerText(), /\d ± \d/);
  await user.leave();
});

test("a result that the first release stored still draws", async (context) => {
  const fixture = "../tests/service/stored/format-1";
  const upgraded = new Server(program);
  context.after(() => upgraded.remove());
  cpSync(`${fixture}/data`, upgraded.data, { recursive: true });
  await upgraded.start();
  const { succeeded, running } = JSON.parse(readFileSync(`${fixture}/record.json`, "utf8"));
  await fetch(`${upgraded.url}${running}/cancel`, { method: "POST" });
  const user = await User.at(browser, `${upgraded.url}${succeeded.replace("v1", "#")}`);
  await user.field();
  await user.page.locator("img.figure").waitFor();
  assert.ok((await user.read(-0.2, -0.2)) > 0);
  assert.doesNotMatch(await user.page.locator("main").innerText(), /±|Tolerance/);
  await user.leave();
});

test("a 3D case is drawn on, sliced and mapped, and a failed job says why", async (context) => {
  const user = await User.at(browser, server.url);
  const { page } = user;
  // Steady flow from zmin to zmax past a vertical crack: the pressure is 0.5 − z.
  const solid = {
    domain: { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] },
    mesh: { cells: [6, 6, 6] },
    boundaries: { zmin: { displacement: [0, 0, 0], pressure: 1 }, zmax: { pressure: 0 } },
    time: { steady: true },
  };
  await user.open({ "case.json": smallCase({ ...solid, wells: [], cracks: [], probes: [] }) });
  await user.button("+ Crack").click();
  await user.drag([-0.3, -0.2], [0.3, 0.1]);
  await user.submit();
  await page.getByRole("region", { name: "On a crack" }).locator("img").waitFor();
  await user.button("x").click();
  await user.field();
  near(await user.read(0.3, 0.3), 0.2, 0.01);
  near(await user.read(-0.4, -0.1), 0.6, 0.01);

  const strict = new Server(program, ["--max-job-time", "1s"]);
  context.after(() => strict.remove());
  await strict.start();
  const answer = await fetch(`${strict.url}/v1/jobs?wait=60`, { method: "POST", body: smallCase(ENDLESS) });
  const other = await User.at(browser, `${strict.url}/#/jobs/${(await answer.json()).id}`);
  await other.page.getByRole("alert").getByText("--max-job-time").waitFor();
  await other.leave();
  await user.leave();
});

test("the token is asked for, and the page outlasts a restart of the server", async (context) => {
  const guarded = new Server(program, ["--token", "the-token-of-this-test"]);
  context.after(() => guarded.remove());
  await guarded.start();
  const user = await User.at(browser, `${guarded.url}/#/jobs`);
  const { page } = user;
  const enter = async (token: string): Promise<void> => {
    await page.locator("input[name=token]").fill(token);
    await page.keyboard.press("Enter");
  };
  await enter("wrong");
  await page.getByText("The server refused that token.").waitFor();
  await enter("the-token-of-this-test");
  await page.getByText("No jobs yet").waitFor();

  await guarded.stop();
  await page.getByRole("link", { name: "Studies" }).click();
  await page.getByText("The server does not answer.").waitFor();
  await guarded.start();
  await page.getByText("No studies yet").waitFor();

  await page.getByRole("link", { name: "Start", exact: true }).click();
  await page.getByText("Start a case").waitFor();
  await user.open({ "case.json": smallCase() });
  await user.submit();
  await user.field();
  await page.locator("img.figure").waitFor();
  assert.match(String(await user.download(page.getByRole("link", { name: "probes.csv" }))), /pressure/);
  await user.leave(/status of 401|net::ERR_/);
});
