// A glass shop's rules, from the controls or from a job, through to the rack.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { command, repository } from "./browser.js";
import { pageTest } from "./suite.js";

const example = (name) => readFileSync(repository(`docs/examples/${name}`));

const sheet = (defects) => ({ width: 3000, height: 2000, quantity: 1, defects });
const JOB = JSON.stringify({
  glass: true,
  min_waste: 25,
  strips: [{ min: 120, max: 2500 }, { min: 110 }, { min: 50 }],
  stock: [
    sheet([{ x: 700, y: 400, width: 3, height: 2 }]),
    sheet([]),
    sheet([{ x: 1500, y: 1000, width: 1, height: 1 }]),
    sheet([]),
    sheet([]),
  ],
  parts: [
    { name: "door", width: 1900, height: 800, quantity: 3, sequence: "0" },
    { name: "light", width: 900, height: 600, quantity: 4, sequence: "none" },
    { name: "pane", width: 1100, height: 700, quantity: 3, sequence: "0" },
    { name: "vent", width: 500, height: 400, quantity: 2, sequence: "none" },
  ],
});

/** The command fails if the plan breaks a rule of its job. */
async function checkedPlan(shop) {
  const text = await shop.download("JSON");
  command(["check", "plan.json"], { "plan.json": text });
  const plan = JSON.parse(text);
  assert.ok(plan.unplaced.length === 0 && plan.sheets.every(({ cuts }) => cuts.length > 0));
  return plan;
}

const rulesOf = ({ parts, stock, done, ...rules }) => rules;

pageTest("an edited glass job keeps its rules, to the rest of its plan", async (shop, page) => {
  const usual = await shop.openFile("a.csv", "Length,Width\n9,9\n").then(() => shop.savedJob());
  await shop.openFile("glass.json", JOB);
  const job = JSON.parse(await shop.download("Save job"));
  assert.equal(job.entered, undefined);
  assert.deepEqual(job.strips, JSON.parse(JOB).strips);
  await shop.cell("Name", 1).fill("gate");
  await shop.cell("Name", 2, "stock").fill("second");
  [job.parts[0].name, job.stock[1].name] = ["gate", "second"];
  await page.reload();
  await shop.plan();
  assert.deepEqual((await checkedPlan(shop)).job, job);

  await shop.press("G-code…", "Download G-code");
  await shop.sees("G-code cannot keep the rule");
  await page.keyboard.press("Escape");
  await shop.press("Start cutting");
  await shop.sees(/X score/);
  await page.keyboard.press("Escape");
  await page.locator(".result input[type=checkbox]").first().check();
  await shop.plan("Plan the rest");
  const rest = (await checkedPlan(shop)).job;
  assert.deepEqual([rulesOf(rest), rest.done.sheets.length], [rulesOf(job), 1]);
  assert.deepEqual(
    rest.parts.map(({ sequence }) => sequence),
    ["0", "none", "0", "none"],
  );

  await page.getByLabel("Least waste").fill("30");
  await page.getByLabel("Trim off each edge").fill("7");
  await shop.press("New", "Leave the plan");
  await shop.openFile("a.csv", "Length,Width\n9,9\n");
  assert.deepEqual(await shop.savedJob(), { ...usual, trim: 7 });
});

pageTest("the glass table shows what it implies, and converts what is set", async (shop, page) => {
  const labels = ["Least waste", "Least strip", "Most strip", "Least row"];
  const sizesOf = ({ min_waste, strips: [x, y] }) => [min_waste, x.min, x.max, y.min];
  const number = (text) =>
    text
      .split(" ")
      .map((term) => term.split("/"))
      .reduce((sum, [top, bottom = 1]) => sum + top / bottom, 0);
  await shop.openFile("a.csv", "Length,Width\n900mm,600mm\n");
  await shop.press("Glass table");
  for (const units of ["cm", "m", "in", "mm"]) {
    await shop.chooseUnits(units, "Convert everything");
    const shown = labels.map((label) => page.getByLabel(label).getAttribute("placeholder"));
    assert.deepEqual((await Promise.all(shown)).map(number), sizesOf(await shop.savedJob()));
  }
  await page.getByLabel("Least strip").pressSequentially("150");
  await page.getByLabel("Least waste").fill("30");
  await shop.chooseUnits("cm", "Convert everything");
  assert.deepEqual(sizesOf(await shop.savedJob()), [3, 15, 350, 10]);

  await shop.press("Router or laser");
  const { glass, guillotine, strips, min_waste } = await shop.savedJob();
  assert.ok(!(glass || guillotine || strips || min_waste));
  await shop.openFile("glass.csv", example("glass.csv"), { answer: "Replace the parts" });
  await shop.sees("a router or a laser cannot keep a sequence");
});

pageTest("the rest of a pile's last sheet is booked on top of the rack", async (shop) => {
  await shop.press("Glass table");
  await shop.openRack(example("glass-pile.csv"));
  await shop.openFile("a.csv", "Length,Width,Qty\n1000,2000,1\n");
  const { stock: before } = await shop.savedJob();
  await shop.plan();
  await checkedPlan(shop);
  await shop.press("All is cut: book it");
  await shop.sees("The rack has booked");
  const [top, ...below] = (await shop.savedJob()).stock;
  assert.ok(top.height === 3210 && top.width < 6000 && top.defects.length > 0);
  assert.deepEqual(below.slice(0, 4), before.slice(1));
});
