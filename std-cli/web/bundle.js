// @ts-check
// Joins the module, the scripts and the styles into one file.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const MOST_BYTES = 4_000_000;
const here = import.meta.dirname;
const target = join(here, "../../target");

/** @type {(entry: string, define?: Record<string, string>) => string} */
function bundled(entry, define = {}) {
  const { outputFiles } = buildSync({
    entryPoints: [join(here, "page", entry)],
    bundle: true,
    minify: true,
    write: false,
    target: ["chrome111", "firefox115", "safari16.4"],
    loader: { ".csv": "text" },
    // The decoder's script names its own address, which it needs only when it is given no module.
    define: { "import.meta.url": '""', ...define },
  });
  return outputFiles.map((file) => file.text).join("");
}

const script = bundled("main.tsx", { WORKER_SCRIPT: JSON.stringify(bundled("engine/worker.ts")) });
const wasm = readFileSync(join(target, "web/bindings/offcut_bg.wasm"));
const decoder = readFileSync(new URL(import.meta.resolve("brotli-dec-wasm/web/bg.wasm")));
// A quality of 10 saves another 0.2 MB, and takes several times as long.
const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 };
/** @type {Record<string, string>} */
const pieces = {
  script,
  hash: createHash("sha256").update(script).digest("base64"),
  style: bundled("styles/main.css"),
  decoder: gzipSync(decoder, { level: 9 }).toString("base64"),
  module: brotliCompressSync(wasm, { params }).toString("base64"),
};
const template = readFileSync(join(here, "page/index.html"), "utf8");
const page = template.replace(/\{\{(\w+)\}\}/g, (_, name) => pieces[name] ?? "");

const bytes = Buffer.byteLength(page);
if (bytes > MOST_BYTES) {
  throw new Error(`the page has ${bytes} bytes, past the limit of ${MOST_BYTES}`);
}
writeFileSync(join(target, "offcut.html"), page);
console.log(`Wrote target/offcut.html, ${(bytes / 1e6).toFixed(2)} MB`);
