// The page's state and the real library in Node, with no browser and no DOM.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mock } from "node:test";
import { buildSync } from "esbuild";

const here = import.meta.dirname;
const bindings = join(here, "../../../target/web/bindings");
const glue = readFileSync(join(bindings, "offcut.js"), "base64");
const { initSync, Search, Session } = await import(`data:text/javascript;base64,${glue}`);
initSync({ module: readFileSync(join(bindings, "offcut_bg.wasm")) });

const MODULES =
  "cutting downloads editing history lists opening planning question start units work";
const [{ text: script }] = buildSync({
  stdin: {
    contents: MODULES.replace(/\w+/g, 'export * from "./$&";'),
    resolveDir: join(here, "../page/state"),
  },
  bundle: true,
  write: false,
  format: "iife",
  globalName: "state",
  loader: { ".csv": "text" },
}).outputFiles;

/** It is stopped at its first pause. Its clock counts its own readings, so that is bounded by work. */
function search({ job, context }, receive) {
  let readings = 0;
  const clock = mock.method(performance, "now", () => 20 * readings++);
  const running = new Search(job, context, undefined);
  for (let answer = running.advance(false); answer; answer = running.advance(true)) {
    queueMicrotask(receive.bind(null, answer));
  }
  running.free();
  clock.mock.restore();
  return { stop() {}, end() {} };
}

/** All that the state's modules export, and the files that they have saved. Tabs share `items`. */
export function openTab(items) {
  const [state, session, files] = [new Function(`${script}; return state`)(), new Session(), []];
  state.start({
    search,
    async send(request, bytes) {
      return { answer: session.answer(request, bytes), file: session.take_file() };
    },
    save: (_, content) => files.push(Buffer.from(content).toString()),
    storage: () => ({
      getItem: (key) => items.get(key) ?? null,
      setItem: (key, text) => items.set(key, text),
      removeItem: (key) => items.delete(key),
    }),
  });
  return { ...state, files };
}
