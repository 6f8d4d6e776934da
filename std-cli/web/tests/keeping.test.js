// No work is lost.

import assert from "node:assert/strict";
import { command } from "./browser.js";
import { pageTest } from "./suite.js";

const LIST = "Name,Length,Width,Qty\nSide,720,560,2\nShelf,500,300,3\n";
const ROWS = ["Side,720,560,2", "Shelf,500,300,3"];
const RACK = "Shelf,Length,Width,Qty\nA1,2800,2070,4\nB2,900,600,1\n";
const RACK_ROWS = ["A1,2800,2070,4", "B2,900,600,1"];

pageTest(
  "undo and redo go back through a paste, typing, Plan, New and a file",
  async (shop, page) => {
    await shop.openFile("a.csv", LIST);
    await shop.cell("Qty", 2).fill("");
    await page.keyboard.type("12");
    await shop.paste(shop.cell("Name", 1), "Door\t600\t400\t1\n");
    await page.keyboard.press("Control+z");
    assert.deepEqual(await shop.rows(), [ROWS[0], "Shelf,500,300,12"]);
    await page.keyboard.press("Control+Shift+z");
    const headline = await shop.plan();
    await shop.press("New");
    await shop.openFile("b.csv", "Length,Width,Qty\n1,2,3\n");
    await page.reload();

    await shop.press("Undo", "Undo");
    assert.equal(await shop.finished(), headline);
    await shop.press("Undo");
    await shop.sees("From a cut list to the saw");
    assert.deepEqual(await shop.rows(), ["Door,600,400,1", "Shelf,500,300,12"]);
    await shop.press("Undo", "Undo");
    assert.deepEqual(await shop.rows(), ROWS);
    for (let step = 0; step < 5; step++) await shop.press("Redo");
    assert.deepEqual(await shop.rows(), ["1,2,3"]);
  },
);

pageTest(
  "New, the example and a plan file leave the rack, and are undone at once",
  async (shop) => {
    await shop.openRack(RACK);
    await shop.openFile("a.csv", LIST);
    const plan = command("solve a.csv --sheet 1000x1000 --json".split(" "), { "a.csv": LIST }).out;
    const actions = [
      () =>
        shop
          .button("New")
          .dblclick()
          .then(() => shop.sees("Began a new job")),
      () =>
        shop
          .button("Example")
          .dblclick()
          .then(() => shop.sees("Opened the example")),
      () => shop.openFile("plan.json", plan),
    ];
    for (const act of actions) {
      await act();
      assert.deepEqual(await shop.rows("rack"), RACK_ROWS);
      await shop.press("Undo");
      assert.deepEqual([await shop.rows(), await shop.rows("stock")], [ROWS, []]);
    }
    assert.match(await shop.plan("Try it on a kitchen"), /^74 of 74 parts/);
    assert.deepEqual(await shop.rows("rack"), RACK_ROWS);
    await shop.press("Undo", "Undo");
    assert.deepEqual(await shop.rows(), ROWS);
  },
);

pageTest(
  "a second list is added or takes the first one's place, as the user says",
  async (shop, page) => {
    await shop.openFile("a.csv", LIST);
    await shop.openFile("b.csv", "Qty,Width,Length,Supplier\n1,100,900,Acme\n", {
      answer: "Add to the parts",
    });
    await shop.paste(shop.cell("Name", 1), "Length\tWidth\n400\t50\n", "Add to the parts");
    const all = [...ROWS, ",900,100,1,Acme", ",400,50,1"];
    assert.deepEqual(await shop.rows(), all);
    const file = { name: "c.csv", mimeType: "", buffer: Buffer.from(LIST) };
    await page.locator("input[type=file]").first().setInputFiles(file);
    await shop.press("Cancel");
    assert.deepEqual(await shop.rows(), all);
    await shop.openFile("c.csv", LIST, { answer: "Replace the parts" });
    assert.deepEqual(await shop.rows(), ROWS);
  },
);

pageTest("a list whose rows are written anew to be added says what it left out", async (shop) => {
  await shop.openFile("a.csv", LIST);
  const list = "Name,Length (cm),Width (cm),Qty\nDoor,60,40,1\nSpare,50,40,0\n";
  await shop.openFile("b.csv", list, { answer: "Add to the parts" });
  assert.deepEqual(await shop.rows(), [...ROWS, "Door,600,400,1"]);
  await shop.sees(/written anew.*Spare, 50, 40, 0/);
});

pageTest("two tabs agree", async (shop) => {
  const other = await shop.openTab();
  await shop.openFile("a.csv", LIST);
  await other.sees("How a.csv was read");
  await other.cell("Qty", 1).fill("7");
  await shop.sees("10 in all");
  await shop.cell("Qty", 2).fill("8");
  await other.sees("15 in all");
  const headline = await other.plan();
  assert.equal(await shop.finished(), headline);
  assert.deepEqual(await shop.rows(), await other.rows());
});

pageTest("a saved job opens as it was entered, even unfinished", async (shop, page) => {
  const list =
    "Name,Length,Width,Qty,Edge Length 1,Supplier\nSide,72 cm,56 cm,2,ABS,Acme\nSpare,50 cm,30 cm,0,,\n";
  await shop.openFile("a.csv", list);
  await shop.unfold();
  await page.getByLabel("Band thickness").fill("2");
  await page.getByLabel("My sizes include the banding").check();
  const [rows, job, finished] = [
    await shop.rows(),
    await shop.savedJob(),
    await shop.download("Save job"),
  ];
  assert.equal(job.parts[0].height, 558);
  assert.deepEqual(
    JSON.parse(command(["solve", "a.json", "--json"], { "a.json": finished }).out).job,
    job,
  );
  await shop.cell("Name", 3).fill("Door");
  const unfinished = await shop.download("Save job");

  await shop.press("New");
  await page.getByLabel("My sizes include the banding").uncheck();
  await shop.openFile("unfinished.json", unfinished);
  assert.deepEqual(await shop.rows(), [...rows, "Door,,,1"]);
  await shop.openFile("finished.json", finished);
  assert.deepEqual(
    [await shop.rows(), await shop.rows("stock"), await shop.savedJob()],
    [rows, [], job],
  );
  assert.ok(await page.getByLabel("My sizes include the banding").isChecked());
});

pageTest("a full browser says so, and keeps what it had", async (shop, page) => {
  await shop.openRack(RACK);
  await page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(`other ${size}`, "x".repeat(size));
      } catch {}
    }
  });
  await shop.openFile("a.csv", LIST);
  await shop.sees("The browser cannot keep this work");
  assert.deepEqual(await (await shop.openTab()).rows("rack"), RACK_ROWS);
});

pageTest("New brings back the shop's kerf after two jobs, in their units", async (shop, page) => {
  const [stock, parts] = [[{ width: 96, height: 48 }], [{ width: 20, height: 10 }]];
  await page.getByLabel("Blade kerf").fill("2.54");
  await shop.openFile("a.json", JSON.stringify({ units: "cm", kerf: 1, stock, parts }));
  await shop.openFile("b.json", JSON.stringify({ units: "in", kerf: 0.5, stock, parts }));
  await page.reload();
  await shop.press("New");
  await shop.sees("Began a new job");
  assert.equal(await page.getByLabel("Blade kerf").inputValue(), "0.1");
});
