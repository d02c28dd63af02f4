// Times the paper's embedded case, at 160 × 160 cells, from the click on Submit to its field on the screen.

import { launchBrowser, Server } from "./harness";

const TARGET_SECONDS = 2;
const RUNS = 7;

/** Runs in the page, so that the driver's round trips do not count. */
async function submitAndWatch(): Promise<number> {
  const frame = (): Promise<number> => new Promise(requestAnimationFrame);
  const painted = (): boolean => {
    const canvas = document.querySelector<HTMLCanvasElement>("canvas.picture");
    return canvas?.getContext("2d")?.getImageData(canvas.width / 2, canvas.height / 3, 1, 1).data[3] === 255;
  };
  const start = performance.now();
  document.querySelector<HTMLElement>("button.primary")?.click();
  while (!painted()) {
    if (performance.now() - start > 120_000) throw new Error("no field appeared");
    await frame();
  }
  // The frame that shows it has been drawn once the next one begins.
  await frame();
  return (performance.now() - start) / 1000;
}

const server = new Server(process.env.POROSHIFT ?? "../target/release/poroshift");
const browser = await launchBrowser();
try {
  await server.start();
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const waits: number[] = [];
  for (let run = 1; run <= RUNS; run++) {
    await page.goto("about:blank");
    await page.goto(server.url);
    await page.getByText("paper-embedded.json").click();
    await page.getByText(/^Ready/).waitFor();
    const wait = await page.evaluate(submitAndWatch);
    const job = page.url().replace("#", "v1");
    const solve = (await (await fetch(`${job}/result`)).json()).solver.seconds.total;
    console.log(
      `run ${run}: ${wait.toFixed(2)} s to the screen, ${(wait / solve).toFixed(2)} times the solve's ${solve.toFixed(2)} s`,
    );
    waits.push(wait);
  }
  waits.sort((a, b) => a - b);
  const [median, slowest] = [waits[RUNS >> 1], waits[RUNS - 1]];
  console.log(
    `median ${median.toFixed(2)} s, slowest ${slowest.toFixed(2)} s; the target is under ${TARGET_SECONDS} s`,
  );
  process.exitCode = median < TARGET_SECONDS ? 0 : 1;
} finally {
  await browser.close();
  await server.remove();
}
