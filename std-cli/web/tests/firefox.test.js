// The main path in Firefox as Debian ships it, which Playwright cannot drive.

import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { launch } from "puppeteer-core";
import { ADDRESS, command, onPath, repository } from "./browser.js";

const LIST = repository("docs/examples/week/bookcase.csv");

/** Firefox makes the file empty, and fills one that ends in `.part` to take its place. */
async function downloaded(folder, name) {
  const path = join(folder, name);
  for (let attempt = 0; attempt < 600; attempt++) {
    const isWriting = readdirSync(folder).some((other) => other.endsWith(".part"));
    if (!isWriting && existsSync(path) && statSync(path).size > 0) return readFileSync(path);
    await setTimeout(100);
  }
  assert.fail(`${name} was not downloaded`);
}

test("a list is opened, planned, printed, cut, booked and kept in Firefox", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "offcut-"));
  const browser = await launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? onPath("firefox-esr"),
    defaultViewport: { width: 1360, height: 860 },
    timeout: 120_000,
    extraPrefsFirefox: {
      "browser.download.dir": folder,
      "browser.download.folderList": 2,
      "browser.download.alwaysOpenPanel": false,
      "pdfjs.disabled": true,
      // Keeps the browser's own services off the network.
      "network.dns.disabled": true,
    },
  });
  context.after(() => browser.close().finally(() => rmSync(folder, { recursive: true })));
  const [page, faults] = [await browser.newPage(), []];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(error.message));
  const press = (name) => page.locator(`::-p-xpath((//button[. = "${name}"])[last()])`).click();
  const sees = (text) =>
    page.waitForFunction(
      (text) => document.getElementById("app").textContent.includes(text),
      {},
      text,
    );

  await page.goto(ADDRESS);
  await (await page.waitForSelector("input[type=file]")).uploadFile(LIST);
  await sees("Opened bookcase.csv");
  await press("Plan");
  await press("Download PDF");
  const expected = command([
    "solve",
    LIST,
    ..."--sheet 2440x1220 --kerf 3 --guillotine -o a.pdf".split(" "),
  ]);
  assert.ok(expected["a.pdf"].equals(await downloaded(folder, "bookcase-plan.pdf")));

  await page.locator('[aria-label="Qty, parts row 1"]').click();
  await page.keyboard.type("1");
  await sees("The job has changed");
  await page.keyboard.down("Control");
  await page.keyboard.press("z");
  await page.keyboard.up("Control");
  await page.waitForSelector(".outdated", { hidden: true });

  await press("Start cutting");
  await sees("Step 1 of");
  await press("Next");
  await sees("Step 2 of");
  await page.reload();
  await sees("Step 2 of");
  await press("Close");
  await press("All is cut: book it");
  await sees("The rack has booked");
  assert.equal(
    await page.$eval('[aria-label="Name, rack row 2"]', (cell) => cell.value),
    "remnant",
  );
  assert.deepEqual(faults, []);
});
