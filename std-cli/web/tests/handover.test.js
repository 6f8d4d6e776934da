// What the page hands over is true of the real sheet.

import assert from "node:assert/strict";
import { unzipSync } from "fflate";
import { command, repository } from "./browser.js";
import { pageTest } from "./suite.js";

const sizes = (rows) => rows.map((row) => [row.width, row.height]);
const text = (bytes) => Buffer.from(bytes).toString();

pageTest("a change of units converts every length, or keeps the numbers", async (shop) => {
  const defects = [{ x: 1, y: 2, width: 3, height: 4 }];
  const stock = [{ width: 96, height: 48, defects }];
  const parts = [{ width: 30, height: 20, thickness: 0.75 }];
  await shop.openFile("a.json", JSON.stringify({ units: "in", kerf: 0.125, stock, parts }));
  await shop.chooseUnits("mm", "Convert everything");
  const job = await shop.savedJob();
  assert.deepEqual([job.units, job.kerf, job.parts[0].thickness], ["mm", 3.175, 19.05]);
  assert.deepEqual(sizes([...job.parts, ...job.stock, ...job.stock[0].defects]), [
    [762, 508],
    [2438.4, 1219.2],
    [76.2, 101.6],
  ]);
  await shop.chooseUnits("cm", "Keep all the numbers");
  assert.deepEqual(sizes((await shop.savedJob()).parts), [[762, 508]]);
});

pageTest("a depth is in the units that its field shows, for each material", async (shop, page) => {
  await shop.chooseUnits("in");
  await shop.openFile("a.csv", "Length,Width,Qty,Material\n30,20,1,Oak\n30,20,1,Ash\n");
  await shop.plan();
  await shop.chooseUnits("mm", "Convert everything");
  await shop.button("G-code…").click();
  await page.getByLabel(/^Depth/).fill("18");
  await page.getByLabel(/^For Ash/).fill("6");
  await page.getByLabel(/^Width of the tool/).fill("3");
  const programs = Object.entries(
    unzipSync(await shop.download("Download G-code", "Use the old plan")),
  );
  const program = (name) => text(programs.find(([own]) => own.includes(name))[1]);
  assert.match(program("Oak-router-3mm"), /Z-18 /);
  assert.match(program("Ash-router-3mm"), /Z-6 /);
});

pageTest("a length runs along a roll, also once the job is saved and edited", async (shop) => {
  await shop.openFile("a.csv", "Name,Length,Width,Qty,Grain\nDrop,2600,1100,1,yes\n");
  await shop.cell("Length", 1, "rack").fill("");
  assert.equal(await shop.plan(), "1 of 1 part on 1 roll");
  const job = await shop.savedJob();
  assert.deepEqual(sizes(job.parts), [[1100, 2600]]);
  await shop.openFile("job.json", JSON.stringify(job));
  assert.equal(await shop.cell("Length", 1).inputValue(), "2600");
  await shop.cell("Qty", 1).fill("2");
  assert.deepEqual(sizes((await shop.savedJob()).parts), [[1100, 2600]]);
});

pageTest("the plan has the skipped rows, and the rack a remnant's flaws", async (shop) => {
  const defects = [{ x: 900, y: 100, width: 20, height: 20 }];
  const stock = [{ width: 1000, height: 500, quantity: 1, defects }];
  const job = { guillotine: true, trims: { right: 10 }, stock, parts: [] };
  await shop.openFile("a.json", JSON.stringify(job));
  await shop.openFile("a.csv", "Name,Length,Width,Qty\nSide,500,500,1\nRail,500,40,0\n");
  await shop.plan();
  await shop.sees("1 row of the list is not in the plan");
  assert.equal(JSON.parse(await shop.download("JSON")).skipped[0].cells, "Rail, 500, 40, 0");
  await shop.press("All is cut: book it");
  await shop.sees("The rack has booked");
  await shop.press("Use the rack instead");
  const [, remnant] = (await shop.savedJob()).stock;
  assert.deepEqual([remnant.width, remnant.trims.right], [500, 10]);
  assert.deepEqual(remnant.defects, [{ ...defects[0], x: 400 }]);
});

pageTest("the parts may keep their numbers while the rack keeps its sizes", async (shop, page) => {
  await shop.openRack("Length,Width,Qty\n2540,1270,2\n");
  await page.getByLabel("Blade kerf").fill("2.54");
  await shop.openFile("a.csv", "Length,Width,Qty\n30,20,1\n");
  await shop.chooseUnits("in", "Keep the parts' numbers");
  const job = await shop.savedJob();
  assert.deepEqual([job.kerf, ...sizes([...job.parts, ...job.stock])], [0.1, [30, 20], [100, 50]]);
  assert.equal(await page.locator("#parts > header small").textContent(), "1 in all, in inches");
});

pageTest(
  "a job in inches leaves the rack and the tool as long as they were",
  async (shop, page) => {
    await shop.openRack("Length,Width,Qty\n2540,1270,2\n");
    await shop.openFile("a.csv", "Length,Width,Qty\n300,200,1\n");
    await shop.plan();
    await shop.press("G-code…");
    await page.getByLabel(/^Depth/).fill("3");
    await shop.press("Close");
    await shop.openFile(
      "a.json",
      JSON.stringify({ units: "in", kerf: 0.25, parts: [{ width: 30, height: 20 }] }),
    );
    assert.deepEqual(sizes((await shop.savedJob()).stock), [[100, 50]]);
    await shop.plan();
    assert.match(text(await shop.download("G-code…", "Download G-code")), /Z-3 /);
  },
);

pageTest("a first cut has the stages that the menu says", async (shop, page) => {
  await shop.openFile("a.csv", "Length,Width,Qty\n300,200,1\n");
  await shop.unfold();
  const menu = page.getByLabel("Most stages");
  const saidAndSaved = async () => [
    await menu.locator(":checked").textContent(),
    (await shop.savedJob()).stages,
  ];
  assert.deepEqual(await saidAndSaved(), ["As needed", undefined]);
  await page.getByLabel("First cut").selectOption("horizontal");
  assert.deepEqual(await saidAndSaved(), ["3, as usual with a first cut", 3]);
  await menu.selectOption("any");
  const [words, stages] = await saidAndSaved();
  assert.ok(words === "Any number" && stages > 1000);
});

pageTest("the screen and the files agree on the least remnant", async (shop, page) => {
  await shop.openFile("a.csv", "Length,Width,Qty,Grain\n2000,900,1,yes\n");
  await shop.plan();
  const listed = async (button) =>
    text(await shop.download(button))
      .trim()
      .split("\n").length - 1;
  assert.equal(await listed("2 remnants"), 2);
  await shop.unfold();
  await page.getByLabel("Least remnant to keep").fill("400");
  assert.equal(await listed("1 remnant"), 1);
  await page.locator(".layout svg").getByText(/R2/).waitFor({ state: "detached" });
  await page.locator(".layout svg").getByText(/R1/).waitFor();
  const inputs = { "plan.json": await shop.download("JSON") };
  const expected = command("export plan.json --min-remnant 400 -o a.pdf".split(" "), inputs);
  assert.ok(expected["a.pdf"].equals(await shop.download("Download PDF")));
});

pageTest("bars are planned beside sheets, typed or from a job", async (shop) => {
  await shop.paste(shop.cell("Name", 2, "rack"), "\t4800\t\t\tPine 45x70\n");
  await shop.paste(shop.cell("Name", 1), "Stud\t2350\t\t4\tPine 45x70\nTop\t1200\t600\t1\n");
  assert.equal(await shop.plan(), "5 of 5 parts on 1 sheet and 2 bars");
  await shop.openFile("docs/examples/bench.json");
  await shop.plan();
  const expected = command(["solve", repository("docs/examples/bench.json"), "--json"]).out;
  assert.equal(text(await shop.download("JSON")), expected);
});

pageTest("prices are typed, and the quote shares them among the groups", async (shop, page) => {
  await shop.openFile(
    "a.csv",
    "Length,Width,Qty,Cabinet,Edge Length 1\n1000,500,1,A,ABS\n1000,500,1,B,ABS\n",
  );
  await shop.cell("Cost", 1, "rack").fill("50");
  await shop.unfold();
  await page.getByLabel("Currency").fill("EUR");
  await page.getByLabel("Band ABS").fill("2");
  await shop.plan();
  await shop.sees("54.00 EUR");
  await page.getByText("Quote: banding, groups").click();
  await shop.sees("B: 1 part, 27.00 EUR");
});
