// At the saw, and on the rack afterwards.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { command, repository } from "./browser.js";
import { pageTest } from "./suite.js";

const week = (name) => readFileSync(repository(`docs/examples/week/${name}`));

async function book(shop, button = "All is cut: book it") {
  await shop.press(button);
  await shop.sees("The rack has booked");
}

pageTest(
  "a plan is booked once, in the rack's own columns, with or without remnants",
  async (shop) => {
    await shop.openRack("Shelf,Length,Width,Qty\nA1,2440,1220,3\n");
    await shop.openFile("a.csv", "Length,Width,Qty\n2440,1220,1\n");
    await shop.plan();
    const plan = await shop.download("JSON");
    await book(shop);
    const booked = await shop.rows("rack");
    assert.equal(booked[0], "A1,2440,1220,2");
    assert.equal(await shop.page.getByText("The job has changed").count(), 0);

    await shop.press("Plan");
    await shop.page.getByRole("dialog").getByText("Plan the rest", { exact: true }).click();
    await shop.sees("Nothing is left to cut");
    await shop.press("New");
    await shop.openFile("plan.json", plan);
    await book(shop);
    assert.deepEqual(await shop.rows("rack"), booked);
  },
);

pageTest("a remnant is cut from next, also once the units have changed", async (shop) => {
  await shop.openRack("Length,Width,Qty,Price\n2540,1270,3,50\n");
  await shop.page.getByLabel("Blade kerf").fill("0");
  await shop.openFile("a.csv", "Length,Width,Qty,Grain\n1016,1270,1,yes\n");
  await shop.plan();
  await shop.chooseUnits("in", "Convert everything");
  const stock = async () =>
    (await shop.savedJob()).stock.map((row) => [row.width, row.height, row.quantity]);
  await book(shop);
  assert.deepEqual(await stock(), [
    [100, 50, 2],
    [60, 50, 1],
  ]);
  await shop.plan("Plan", "Plan all the parts again");
  await book(shop);
  assert.deepEqual(await stock(), [
    [100, 50, 2],
    [20, 50, 1],
  ]);
});

pageTest(
  "the rest of a plan is in its units, whatever the page's have become",
  async (shop, page) => {
    await shop.chooseUnits("in");
    await shop.openFile("a.csv", "Length,Width,Qty\n90,40 1/16,2\n");
    await shop.plan();
    await page.getByLabel("Sheet 1 is cut").check();
    await shop.chooseUnits("mm", "Convert everything");
    await shop.plan("Plan the rest");
    const { units, kerf, parts } = JSON.parse(await shop.download("JSON")).job;
    assert.deepEqual(
      [units, kerf, parts],
      ["in", 0.125, [{ width: 90, height: 40.0625, quantity: 1 }]],
    );
  },
);

/** The copies still to cut of each part, and the sizes and counts of the stock. */
const outline = ({ job }) => ({
  parts: job.parts.map((part) => [part.id, part.width, part.height, part.quantity]),
  stock: job.stock.map((row) => [row.width, row.height, row.quantity]).sort(),
  done: job.done.parts,
});

async function beginKitchen(shop) {
  await shop.openFile("shop.toml", week("shop.toml"));
  await shop.openRack(week("rack.csv"), "Add to the rack");
  await shop.openFile("kitchen.csv", week("kitchen.csv"));
  await shop.plan();
  return shop.download("JSON");
}

pageTest("the rest of a changed job, with a spoiled part, is the command's", async (shop, page) => {
  const first = await beginKitchen(shop);
  for (const sheet of [1, 2]) await page.getByLabel(`Sheet ${sheet} is cut`).check();
  await book(shop, "Book on the rack");
  await shop.press("Spoiled parts…");
  const key = JSON.parse(first).sheets[1].placements[0].part + 1;
  await shop.press(`One more of #${key} is spoiled`, "Close");
  await shop.openFile("changed.csv", week("kitchen-changed.csv"), { answer: "Replace the parts" });
  await shop.plan("Plan the rest");
  await page.getByLabel("Sheet 3 is cut").waitFor();

  const inputs = {
    "first.json": first,
    "shop.toml": week("shop.toml"),
    "a.csv": week("kitchen-changed.csv"),
  };
  const restocked = command("restock first.json --rack rack.csv --done 1-2".split(" "), {
    ...inputs,
    "rack.csv": week("rack.csv"),
  });
  const flags = `solve a.csv --settings shop.toml --stock rack.csv --from first.json --done 1-2 --recut ${key}`;
  const expected = command(`${flags} --evaluations 1 --json`.split(" "), {
    ...inputs,
    "rack.csv": restocked["rack.csv"],
  });
  assert.deepEqual(
    outline(JSON.parse(await shop.download("JSON"))),
    outline(JSON.parse(expected.out)),
  );

  // The saved rack gives the command the stock that the page has.
  await book(shop);
  const fromFile = command("solve a.csv --stock rack.csv --evaluations 1 --json".split(" "), {
    ...inputs,
    "rack.csv": await shop.download("Save rack"),
  });
  assert.deepEqual(JSON.parse(fromFile.out).job.stock, (await shop.savedJob()).stock);
});

pageTest(
  "a plan of the rest goes on in the same way once it is saved and opened",
  async (shop, page) => {
    await beginKitchen(shop);
    await page.getByLabel("Sheet 1 is cut").check();
    await page.getByLabel("Sheet 2 is cut").check();
    await shop.plan("Plan the rest");
    const rest = await shop.download("JSON");
    const goOn = async () => {
      await page.getByLabel("Sheet 3 is cut").check();
      await shop.plan("Plan the rest");
      return outline(JSON.parse(await shop.download("JSON")));
    };
    const expected = await goOn();
    await shop.openFile("rest.json", rest, { answer: "Leave the plan" });
    assert.deepEqual(await goOn(), expected);
  },
);

pageTest(
  "a reload comes back to the same step, and a plan being cut is not replaced unasked",
  async (shop, page) => {
    await shop.press("Example");
    await shop.plan();
    const plan = await shop.download("JSON");
    await page.getByLabel("Sheet 1 is cut").check();
    await shop.button("Step through").nth(3).click();
    await shop.sees("Step 1 of");
    await shop.press("Next", "Next");
    await shop.sees("Step 3 of");
    const words = await page.locator(".steps").innerText();
    await page.reload();
    await shop.sees("Step 3 of");
    assert.equal(await page.locator(".steps").innerText(), words);
    await shop.press("Close");
    assert.ok(await page.getByLabel("Sheet 1 is cut").isChecked());

    await shop.press("Plan");
    await shop.sees("Begun but not ticked");
    await shop.press("Cancel", "New", "Keep the plan", "Example", "Keep the plan");
    assert.ok(plan.equals(await shop.download("JSON")));
  },
);
