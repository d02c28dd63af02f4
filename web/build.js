// Bundles the page into dist/, which is committed so that `cargo build` needs no Node.js.
// An argument names another folder for it. With `tests`, bundles the tests and the benchmark into build/ instead.

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** @type {import("esbuild").BuildOptions} */
const common = { bundle: true, format: "esm", mainFields: ["module", "main"], logLevel: "warning" };

/** The licence of every package that the bundle took code from. @param {string[]} inputs */
function notices(inputs) {
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const texts = [...folders].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file`);
    return `${name} ${version}\n\n${readFileSync(`${folder}/${licence}`, "utf8").replaceAll("\r", "").trim()}\n`;
  });
  return ["The dashboard includes these libraries.\n", ...texts].join(`\n${"-".repeat(80)}\n\n`);
}

if (process.argv[2] === "tests") {
  const entryPoints = ["tests/*.test.ts", "tests/bench.ts"];
  await build({ ...common, entryPoints, outdir: "build", platform: "node", external: ["playwright-core"] });
} else {
  const outdir = process.argv[2] ?? "dist";
  const { metafile } = await build({
    ...common,
    entryPoints: [
      { in: "src/main.tsx", out: "app" },
      { in: "src/styles/index.css", out: "app" },
    ],
    outdir,
    // What is imported on demand becomes a file beside app.js: the server has no folders under /assets.
    splitting: true,
    chunkNames: "[name]",
    target: "es2022",
    minify: true,
    legalComments: "none",
    metafile: true,
  });
  for (const file of ["index.html", "icon.svg"]) copyFileSync(`src/${file}`, `${outdir}/${file}`);
  const used = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  writeFileSync(`${outdir}/licences.txt`, notices(used));
}
