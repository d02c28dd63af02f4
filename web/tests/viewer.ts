// What a user does with the 3D scene, for the browser tests. Places are found by the scene's own rulers.

import { rgb } from "d3-color";
import type { Locator } from "playwright-core";
import { byRuler, near, numberIn, type User } from "./user";

/** A point of a block of 10 m, in map coordinates, where single precision has steps of half a metre. */
export const at = (x: number, y: number, z: number): number[] => [500_000.3 + x, 6_200_000.2 + y, z - 2010];

export class Viewer {
  readonly card: Locator;
  readonly stage: Locator;

  constructor(readonly user: User) {
    this.card = user.page.getByRole("region", { name: "In 3D" });
    this.stage = this.card.getByRole("application");
  }

  async drawn(): Promise<void> {
    await this.card.locator(".stage[aria-busy=false]").waitFor();
    await this.stage.evaluate((stage) => stage.scrollIntoView({ block: "center" }));
  }

  async press(name: string): Promise<void> {
    await this.card.getByRole("button", { name, exact: true }).click();
    await this.drawn();
  }

  async heading(): Promise<string | null> {
    return this.card.locator(".compass title").textContent();
  }

  /** Where the ruler of an axis puts a coordinate, across or down the window. It must run that way. */
  async along(name: string, value: number, direction: "x" | "y"): Promise<number> {
    const ticks = this.card.locator(".cage > g", { hasText: `${name} [m]` }).locator("g");
    return byRuler(ticks, value, direction);
  }

  /** The pixel of a point of the block, seen from the east. */
  async fromEast(y: number, z: number): Promise<[number, number]> {
    const [, north, height] = at(0, y, z);
    return [await this.along("y", north, "x"), await this.along("z", height, "y")];
  }

  async readout(): Promise<{ text: string; value: number; point: number[] }> {
    const output = this.card.locator(".readout:visible");
    const [text, value, place] = await Promise.all(
      [output, output.locator("strong"), output.locator("span")].map((part) => part.innerText()),
    );
    return { text, value: numberIn(value), point: place.split(", ").map((part) => numberIn(part.slice(2))) };
  }

  async read(pixel: [number, number]): ReturnType<Viewer["readout"]> {
    await this.user.page.mouse.move(...pixel);
    return this.readout();
  }

  async colour([x, y]: [number, number]): Promise<number[]> {
    const png = await this.user.page.screenshot({ clip: { x, y, width: 1, height: 1 } });
    return this.user.page.evaluate(
      async (bytes) => {
        const pen = new OffscreenCanvas(1, 1).getContext("2d");
        pen?.drawImage(await createImageBitmap(new Blob([Uint8Array.from(bytes)])), 0, 0);
        return [...(pen?.getImageData(0, 0, 1, 1).data ?? [])];
      },
      [...png],
    );
  }

  async shows(pixel: [number, number], expected: string): Promise<void> {
    const [seen, { r, g, b }] = [await this.colour(pixel), rgb(expected)];
    for (const [channel, value] of [r, g, b].entries()) near(seen[channel], value, 5);
  }

  /** Where a value lies between the ends that a colour bar names. */
  async share(scope: string, value: number): Promise<number> {
    const [least, most] = (await this.card.getByText(scope).innerText()).split(" to ").map(numberIn);
    return (value - least) / (most - least);
  }
}
