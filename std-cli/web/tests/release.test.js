// What a release's page left in a browser, every later page takes up.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { repository } from "./browser.js";
import { pageTest } from "./suite.js";

/** Reloads the page on a file's copy of `localStorage`, and gives the plan that is in it. */
async function reloadWith(page, name) {
  const storage = JSON.parse(readFileSync(repository(`tests/data/release/${name}`), "utf8"));
  // With a script that runs before the page's own, Chromium at times loses what is stored.
  await page.evaluate((entries) => Object.assign(localStorage, entries), storage);
  await page.reload();
  return JSON.parse(storage["offcut.plan.1"]);
}

async function assertRestored(shop, plan) {
  await shop.finished();
  assert.deepEqual(await shop.savedJob(), plan.job);
  assert.deepEqual(JSON.parse(await shop.download("JSON")), plan);
  assert.equal(await shop.page.getByText("The job has changed").count(), 0);
}

pageTest("stored lists, settings and their plan come back", async (shop, page) => {
  const plan = await reloadWith(page, "page-with-lists.json");
  await assertRestored(shop, plan);
  assert.equal((await shop.rows("rack")).length, 3);
  // The first change stores all of it anew, and that copy is then the one that counts.
  await shop.press("New");
  await shop.sees("Began a new job");
  await page.reload();
  assert.deepEqual([await shop.rows(), (await shop.rows("rack")).length], [[], 3]);
  await shop.press("Undo");
  await assertRestored(shop, plan);
  await shop.button("G-code…").click();
  assert.equal(await page.getByLabel(/^Depth/).inputValue(), "18.5");
});

pageTest("a stored job comes back with the rules that no column shows", async (shop, page) => {
  await assertRestored(shop, await reloadWith(page, "page-with-job.json"));
});
