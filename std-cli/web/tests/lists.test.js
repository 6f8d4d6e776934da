// Getting a job into the page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { command, repository } from "./browser.js";
import { pageTest } from "./suite.js";
import { workbook } from "./workbook.js";

const sizes = (job) => job.parts.map((part) => [part.width, part.height, part.quantity]);
const focused = (page) => page.evaluate(() => document.activeElement.getAttribute("aria-label"));

pageTest("a list is typed with the keyboard alone, in fractions of an inch", async (shop, page) => {
  await shop.chooseUnits("in");
  await shop.cell("Name", 1).focus();
  const rows = [
    ["Side", "23 1/4", `2' 6"`, "2"],
    ["Shelf", "30", "11-1/2"],
  ];
  for (const row of rows) {
    for (const text of row) {
      await page.keyboard.type(text);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  }
  await page.keyboard.press("ArrowUp");
  assert.equal(await focused(page), "Name, parts row 2");
  assert.equal(await shop.plan(), "3 of 3 parts on 1 sheet");
  const job = await shop.savedJob();
  assert.deepEqual(sizes(job), [
    [23.25, 30, 2],
    [30, 11.5, 1],
  ]);
  assert.deepEqual([job.units, job.kerf, job.stock[0].width], ["in", 0.125, 96]);
});

pageTest("cells are pasted at the cursor, and a list with a header whole", async (shop) => {
  await shop.paste(shop.cell("Length", 1), "600,5\t400\t2\r\n300\t200\t1\r\n");
  const pasted = [
    [600.5, 400, 2],
    [300, 200, 1],
  ];
  assert.deepEqual(sizes(await shop.savedJob()), pasted);
  await shop.paste(
    shop.cell("Name", 1),
    "Anzahl\tBreite\tLänge\n4\t100\t900\n",
    "Replace the parts",
  );
  assert.deepEqual(sizes(await shop.savedJob()), [[900, 100, 4]]);
  await shop.button("Undo").click();
  assert.deepEqual(sizes(await shop.savedJob()), pasted);
});

pageTest("a workbook is dropped, and a column is corrected from its menu", async (shop, page) => {
  const rows = [["Hall"], ["Length", "Width", "Wanted"], [600, 9.125, 300], ["500,5", 300, 200]];
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "hall.xlsx"));
      return transfer;
    },
    [...workbook({ Parts: rows })],
  );
  await page.locator("#parts").dispatchEvent("drop", { dataTransfer });
  await shop.sees("no column of quantities");
  assert.doesNotMatch(await page.locator("#parts").textContent(), /--/);
  await shop.press("Not used, parts column 3", "Qty");
  assert.deepEqual(sizes(await shop.savedJob()), [
    [600, 9.125, 300],
    [500.5, 300, 200],
  ]);
});

pageTest("an error points at its cell, however far down, or at its setting", async (shop, page) => {
  await shop.openFile("long.csv", `Length,Width,Qty\n${"60,40,1\n".repeat(500)}600,4o0,1\n`);
  await shop.button("Plan").click();
  await shop.sees(/row 501.*4o0/);
  await page.locator("input[aria-invalid=true]:focus").waitFor();
  assert.equal(await focused(page), "Width, parts row 501");
  await page.keyboard.type("400");
  await page.getByLabel("Blade kerf").fill("wide");
  await shop.button("Plan").click();
  await page.locator("[name=kerf][aria-invalid=true]:focus").waitFor();
  await page.getByLabel("Blade kerf").fill("2");
  assert.deepEqual(sizes(await shop.savedJob()).at(-1), [600, 400, 1]);
});

pageTest("the exported lists mean what they mean to the command", async (shop) => {
  const folder = "tests/data/cutlists";
  const names = ["cutlist-optimizer", "fusion", "maxcut", "opencutlist-de", "opencutlist-en"];
  for (const path of names.map((name) => `${folder}/${name}.csv`)) {
    await shop.press("New");
    await shop.openFile(path);
    const flags = "--sheet 2440x1220 --kerf 3 --guillotine --evaluations 1 --json".split(" ");
    const { job } = JSON.parse(command(["solve", repository(path), ...flags]).out);
    assert.deepEqual(await shop.savedJob(), job, path);
  }
});

pageTest("an edit of a job file keeps all that it does not touch", async (shop) => {
  await shop.openFile("rules.json", readFileSync(new URL("rules.json", import.meta.url)));
  const expected = await shop.savedJob();
  const given = JSON.parse(readFileSync(new URL("rules.json", import.meta.url)));
  assert.deepEqual([expected.matches, expected.trims], [given.matches, given.trims]);
  assert.deepEqual(expected.stock[1].defects, given.stock[1].defects);

  await shop.cell("Length", 3).fill("555");
  await shop.cell("Qty", 2, "stock").fill("4");
  // The table shows the size without its oversize of 1.
  expected.parts[2].width = 556;
  expected.stock[1].quantity = 4;
  assert.deepEqual(await shop.savedJob(), expected);
});

pageTest("the shop's rules reach the job", async (shop, page) => {
  await shop.paste(shop.cell("Name", 1), "Door\t600\t400\t1\t\tyes\n");
  await shop.press("Add column to the parts", "Band, bottom");
  await shop.cell("Band, bottom", 1).fill("ABS");
  await shop.unfold();
  await page.getByLabel("Band thickness").fill("2");
  await page.getByLabel("My sizes include the banding").check();
  await page.getByLabel("Trim at the left").fill("1.5 cm");
  await page.getByLabel("First cut").selectOption("horizontal");
  await page.getByLabel("At equal cost").selectOption("simple");
  const job = await shop.savedJob();
  assert.deepEqual(
    [sizes(job), job.parts[0].rotation, job.trims, job.first_cut, job.stages, job.prefer],
    [[[600, 398, 1]], false, { left: 15 }, "horizontal", 3, "simple"],
  );
  await shop.press("Router or laser");
  assert.equal((await shop.savedJob()).guillotine, false);
});

pageTest("a shop's settings file sets the rules, the stock and the tool", async (shop, page) => {
  const settings = `units = "mm"
kerf = 4
oversize = 1
stock = [{ width = 2800, height = 2070, cost = 50 }]
tool = { kind = "depth", depth = 19, tabs = "12x3" }`;
  await shop.openFile("shop.toml", settings);
  await shop.openFile("a.csv", "Length,Width,Qty\n600,400,1\n");
  const job = await shop.savedJob();
  assert.deepEqual([sizes(job), job.kerf, job.stock[0].width], [[[601, 401, 1]], 4, 2800]);
  await page.getByLabel("Gap between parts").fill("0");
  await shop.plan();
  await shop.button("G-code…").click();
  assert.match(await page.getByLabel(/^Tabs/).inputValue(), /12.*x3/);
  assert.match((await shop.download("Download G-code")).toString(), /Z-16\b/);
  await shop.sees("any tool but a knife makes each part too small");
});
