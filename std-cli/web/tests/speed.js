// Usage: OFFCUT=PROGRAM node tests/speed.js JOB.json...
//
// Times each job's fixed work in the page, from the press of Plan, and in the command on one
// thread. Each figure is the best of three. The two must give the same plan.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { command, launch, Shop } from "./browser.js";

/** Runs in the page. Gives the seconds until the first drawing, and until the search is over. */
function pressPlan() {
  const [start, times] = [performance.now(), {}];
  const button = document.querySelector(".bar > button");
  button.click();
  return new Promise((resolve) => {
    new MutationObserver(() => {
      const seconds = (performance.now() - start) / 1000;
      if (document.querySelector(".drawing svg")) times.first ??= seconds;
      if (document.querySelector(".progress")) times.whole ??= seconds;
      if (times.first && times.whole) resolve(times);
    }).observe(document.body, { childList: true, subtree: true });
  });
}

async function measure(browser, path) {
  const start = performance.now();
  const { out } = command(["solve", resolve(path), "--threads", "1", "--json"]);
  const native = (performance.now() - start) / 1000;
  const shop = await Shop.open(browser);
  await shop.openFile(basename(path), readFileSync(path));
  const times = await shop.page.evaluate(pressPlan);
  assert.ok((await shop.download("JSON")).toString() === out, `${path}: the plans differ`);
  await shop.close();
  return { native, ...times };
}

const browser = await launch();
console.log("| Job | Command | Page | Its speed | First drawing |\n|---|---|---|---|---|");
try {
  for (const path of process.argv.slice(2)) {
    const runs = [];
    while (runs.length < 3) runs.push(await measure(browser, path));
    const best = (name) => Math.min(...runs.map((run) => run[name]));
    const [native, whole, first] = ["native", "whole", "first"].map((name) =>
      best(name).toFixed(2),
    );
    const speed = (best("native") / best("whole")).toFixed(2);
    console.log(
      `| ${basename(path, ".json")} | ${native} s | ${whole} s | ${speed} | ${first} s |`,
    );
  }
} finally {
  await browser.close();
}
