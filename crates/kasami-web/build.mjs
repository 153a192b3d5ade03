// Puts the scripts, the styles and the WebAssembly module in one HTML file.
// `cargo xtask web` builds the module and then runs: node build.mjs MODULE.wasm NOTICES PAGE.html

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const MOST_BYTES = 3_000_000;

const [modulePath, noticesPath, pagePath] = process.argv.slice(2);
if (!modulePath || !noticesPath || !pagePath)
  throw new Error("usage: node build.mjs MODULE.wasm NOTICES PAGE.html");

/** @type {Set<string>} */
const packages = new Set();

/**
 * @param {string} entry
 * @param {Record<string, string>} define
 */
function bundle(entry, define = {}) {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [entry],
    define,
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
    target: ["chrome111", "firefox115", "safari16.4"],
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = input.match(/^node_modules\/(@[^/]+\/)?[^/]+/);
    if (folder) packages.add(folder[0]);
  }
  return outputFiles.map((file) => file.text).join("");
}

const worker = bundle("page/engine/worker.ts");
const script = bundle("page/main.tsx", { WORKER_SOURCE: JSON.stringify(worker) });

/** Those of the module's crates, and then those of the packages that were bundled. */
const licences = [readFileSync(noticesPath, "utf8")];
for (const folder of [...packages].sort()) {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  licences.push(
    `======== ${name} ${version} (JavaScript)`,
    readFileSync(`${folder}/LICENSE`, "utf8"),
  );
}

/** @type {Record<string, string>} */
const parts = {
  script,
  hash: createHash("sha256").update(script).digest("base64"),
  style: bundle("page/style/index.css"),
  module: gzipSync(readFileSync(modulePath), { level: 9 }).toString("base64"),
  // They stand in a comment, which nothing in them may end.
  licences: licences.join("\n\n").replace(/--(?=!?>)/g, "-- "),
};
const template = readFileSync("page/index.html", "utf8");
const page = template.replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name] ?? "");

const megabytes = (/** @type {number} */ bytes) => `${(bytes / 1e6).toFixed(2)} MB`;
const compressed = gzipSync(page).length;
if (compressed > MOST_BYTES) throw new Error(`the page is ${megabytes(compressed)} compressed`);
writeFileSync(pagePath, page);
console.log(
  `${pagePath}: ${megabytes(Buffer.byteLength(page))}, ${megabytes(compressed)} compressed`,
);
