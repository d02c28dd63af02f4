// What a user does on the page, for the browser tests.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Browser, Locator, Page } from "playwright-core";

/** The paper's embedded crack on a mesh that solves at once. */
export function smallCase(changes: object = {}): string {
  const example = JSON.parse(readFileSync("../examples/paper-embedded.json", "utf8"));
  return JSON.stringify({ ...example, mesh: { cells: [24, 24] }, ...changes }, null, 2);
}

export function near(value: number, expected: number, tolerance: number): void {
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not within ${tolerance} of ${expected}`);
}

export const numberIn = (text: string): number => Number.parseFloat(text.replaceAll("−", "-"));

/** Where a ruler with these ticks puts a value, across or down the window. It must run that way. */
export async function byRuler(ticks: Locator, value: number, direction: "x" | "y"): Promise<number> {
  const marks = await ticks.evaluateAll(
    (all, direction) =>
      all.map((tick) => [tick.textContent, (tick as SVGGElement).getScreenCTM()?.[direction === "x" ? "e" : "f"]]),
    direction,
  );
  const [[first, from], [second, to]] = marks.map(([text, pixel]) => [numberIn(String(text)), Number(pixel)]);
  return from + ((value - first) * (to - from)) / (second - first);
}

export class User {
  /** What the console complained of, and each request that left the server. */
  readonly complaints: string[] = [];

  private constructor(readonly page: Page) {}

  static async at(browser: Browser, url: string, width = 1400, hasTouch = false): Promise<User> {
    const page = await browser.newPage({
      viewport: { width, height: 900 },
      hasTouch,
      // Far from UTC, which every date must be in.
      timezoneId: "America/Los_Angeles",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(60_000);
    const user = new User(page);
    page.on("console", (message) => message.type() === "error" && user.complaints.push(message.text()));
    page.on("pageerror", (error) => user.complaints.push(String(error)));
    page.on("request", (request) => request.url().includes(new URL(url).host) || user.complaints.push(request.url()));
    await page.goto(url);
    return user;
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  card(name: string): Locator {
    return this.page.getByRole("region", { name, exact: true });
  }

  /** The texts of a table's body, row by row. */
  async cells(name: string): Promise<string[][]> {
    const table = this.page.getByRole("table", { name, exact: true });
    return table.evaluate((table: HTMLTableElement) =>
      [...table.tBodies[0].rows].map((row) => [...row.cells].map((cell) => cell.textContent.trim())),
    );
  }

  /** Where the rulers of a card's drawing put a point, on the screen. */
  async place(card: Locator, point: number[]): Promise<[number, number]> {
    await card.locator(".stage").scrollIntoViewIfNeeded();
    const along = async (axis: number): Promise<number> => {
      const ticks = card.locator(axis ? ".rulers g[transform*=rotate]" : ".rulers g:not([transform*=rotate])");
      await ticks.nth(1).waitFor();
      return byRuler(ticks, point[axis], axis ? "y" : "x");
    };
    return [await along(0), await along(1)];
  }

  async open(files: Record<string, string | Buffer>): Promise<void> {
    const picked = Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(content as string),
    }));
    await this.page.locator("input[type=file]").first().setInputFiles(picked);
  }

  async download(link: Locator): Promise<Buffer> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), link.click()]);
    return readFileSync(await download.path());
  }

  async draft(): Promise<string> {
    return String(await this.download(this.button("Save")));
  }

  /** Waits until the present text has been checked. */
  async finding(text: string | RegExp): Promise<void> {
    await this.page.locator(".findings[aria-busy=false]").getByText(text).waitFor();
  }

  async submit(): Promise<void> {
    await this.finding(/^Ready/);
    await this.page.getByRole("button", { name: /^Submit/ }).click();
  }

  async field(): Promise<void> {
    await this.page.locator("canvas.picture:not(.stale)").waitFor();
  }

  /** Where a point of the example's domain, from −0.5 to 0.5 both ways, is on the screen. */
  async pixel(x: number, y: number): Promise<[number, number]> {
    await this.page.locator(".plane .stage").scrollIntoViewIfNeeded();
    const box = (await this.page.locator(".plane .stage").boundingBox()) ?? assert.fail("nothing is drawn");
    const side = Math.min(box.width, box.height) - 28;
    return [box.x + box.width / 2 + x * side, box.y + box.height / 2 - y * side];
  }

  async drag(from: [number, number], to: [number, number]): Promise<void> {
    await this.page.mouse.move(...(await this.pixel(...from)));
    await this.page.mouse.down();
    await this.page.mouse.move(...(await this.pixel(...to)), { steps: 4 });
    await this.page.mouse.up();
  }

  async read(x: number, y: number): Promise<number> {
    await this.page.mouse.move(...(await this.pixel(x, y)));
    return numberIn(await this.page.locator(".plane .readout strong").innerText());
  }

  async fitsTheWindow(): Promise<boolean> {
    return this.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
  }

  /** `expected` matches the complaints that the test provoked. */
  async leave(expected?: RegExp): Promise<void> {
    await this.page.close();
    assert.deepEqual(
      this.complaints.filter((complaint) => !expected?.test(complaint)),
      [],
    );
  }
}
