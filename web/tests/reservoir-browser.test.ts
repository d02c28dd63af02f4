// A case on a reservoir simulator's output, from its files to its subsidence. OPM Flow makes that output.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after, before, test } from "node:test";
import type { Browser } from "playwright-core";
import { launchBrowser, Server } from "./harness";
import { near, User } from "./user";

const server = new Server(process.env.POROSHIFT ?? "../target/debug/poroshift");
const folder = mkdtempSync(join(tmpdir(), "poroshift-reservoir-"));
let browser: Browser;

before(async () => {
  cpSync("../examples/reservoir", folder, { recursive: true });
  const flow = spawnSync("flow", ["FIELD.DATA", "--threads-per-process=1"], { cwd: folder, encoding: "utf8" });
  assert.ok(!flow.error, `install OPM Flow, so that \`flow\` is on the path: ${flow.error}`);
  assert.equal(flow.status, 0, flow.stdout + flow.stderr);
  await server.start();
  browser = await launchBrowser();
});

after(async () => {
  await browser?.close();
  await server.remove();
  rmSync(folder, { recursive: true, force: true });
});

const filesAt = (...paths: string[]): Record<string, Buffer> =>
  Object.fromEntries(paths.map((path) => [basename(path), readFileSync(join(folder, path))]));

test("a reservoir's files and its deck's includes are sent, and the result opens on the subsidence", async () => {
  const user = await User.at(browser, server.url);
  const { page } = user;
  const example = JSON.parse(readFileSync(join(folder, "case.json"), "utf8"));
  await user.open({
    "case.json": JSON.stringify({ ...example, mesh: { tolerance: 0.3 } }, null, 2),
    ...filesAt("FIELD.DATA", "FIELD.EGRID", "FIELD.UNRST", "FIELD.INIT", "include/tops.inc"),
  });
  await page.getByText("include/faults.inc · missing").waitFor();
  await user.finding(/faults\.inc/);
  await user.card("Sketch").getByText("This case needs no domain").waitFor();
  await user.open(filesAt("include/faults.inc"));
  // A part that nothing uses, as FIELD.INIT would be, gives a warning.
  await user.finding("Ready to run");
  await user.card("Sketch").getByText("MAIN", { exact: true }).waitFor();

  await user.button("Copy as curl").click();
  await page.getByText("Copied").waitFor();
  const command = (await page.evaluate(() => navigator.clipboard.readText())).replace("v1/jobs", "v1/validate");
  const answer = execFileSync("sh", ["-c", command], { cwd: folder, encoding: "utf8", stdio: "pipe" });
  assert.deepEqual(JSON.parse(answer).warnings, []);

  await user.submit();
  const headline = page.getByText(/^The largest subsidence is [\d.]+ ± [\d.e−]+ m, on 2030-01-01$/);
  await headline.waitFor({ timeout: 600_000 });
  near(Number(/[\d.]+/.exec(await headline.innerText())), 0.0105, 0.003);
  const map = user.card("Subsidence").locator("img:not(.stale)");
  await map.waitFor();
  const earlier = page.waitForResponse(/subsidence\.png\?time=731$/);
  await page.getByLabel("Output time").fill("0");
  assert.ok((await earlier).ok());
  await map.waitFor();
  await user.field();
  await user.card("Faults by rank").getByText("MAIN", { exact: true }).first().waitFor();
  await user.card("Figures").getByLabel("Figure", { exact: true }).selectOption("field");
  assert.doesNotMatch(String(await page.locator("main").textContent()), /flux|flow across|mass balance|streamlines/i);
  await page.setViewportSize({ width: 390, height: 800 });
  await page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);

  await user.button("Copy as new").click();
  await user.finding("Ready to run");
  await user.leave();
});
