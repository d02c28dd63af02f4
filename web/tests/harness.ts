// A real server on loopback and a real Chromium, for the tests and the benchmark.

import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

export class Server {
  url = "http://127.0.0.1:0";
  readonly data = mkdtempSync(join(tmpdir(), "poroshift-dashboard-"));
  private child?: ChildProcess;

  constructor(
    private readonly program: string,
    private readonly flags: string[] = [],
  ) {}

  /** On a free port at first, and on the same one after a stop. */
  async start(): Promise<void> {
    const flags = ["serve", "--listen", new URL(this.url).host, "--data", this.data, ...this.flags];
    const child = spawn(this.program, flags, { stdio: ["ignore", "ignore", "pipe"] });
    this.child = child;
    let log = "";
    this.url = await new Promise((resolve, reject) => {
      child.once("error", reject);
      child.once("exit", () => reject(new Error(`the server ended:\n${log}`)));
      child.stderr.on("data", (chunk) => {
        log = log.slice(-2000) + chunk;
        const url = /listening on (http:\/\/[\d.]+:\d+)\D/.exec(log)?.[1];
        if (url) resolve(url);
      });
    });
  }

  /** Gives the address of the job's page. */
  async solve(input: object | string): Promise<string> {
    const body = typeof input === "string" ? input : JSON.stringify(input);
    const job = await (await fetch(`${this.url}/v1/jobs?wait=300`, { method: "POST", body })).json();
    assert.equal(job.status, "succeeded", JSON.stringify(job));
    return `${this.url}/#/jobs/${job.id}`;
  }

  async stop(): Promise<void> {
    if (this.child?.kill("SIGKILL")) await once(this.child, "exit");
    this.child = undefined;
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.data, { recursive: true, force: true });
  }
}

/** The browser that `$CHROMIUM` names, or the one on the path. */
export function launchBrowser(flags: string[] = []): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? found.find(existsSync);
  if (!executablePath) throw new Error("install Chromium, or set CHROMIUM to its path");
  // With no graphics card, WebGL is drawn in software.
  const args = ["--disable-gpu", "--enable-unsafe-swiftshader", "--disable-quic", ...flags];
  return chromium.launch({ executablePath, args });
}
