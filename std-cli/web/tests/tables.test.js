// Working in the tables.

import assert from "node:assert/strict";
import { pageTest } from "./suite.js";
import { workbook } from "./workbook.js";

const LIST = "Name,Length,Width,Qty\nSide,720,560,2\n";

pageTest("a part with a title's words, and parts without quantities, are pasted", async (shop) => {
  await shop.paste(shop.cell("Name", 1), "Side\t700\t500\t1\n");
  await shop.paste(shop.cell("Name", 2), "Panel\t720\t560\t2\tOak\tlength\n");
  await shop.paste(shop.cell("Name", 3), "Rail\t500\t80\nBack\t700\t600\n");
  const { parts } = await shop.savedJob();
  const found = parts.map(({ name, quantity }) => `${quantity} ${name}`);
  assert.deepEqual(found, ["1 Side", "2 Panel", "1 Rail", "1 Back"]);
});

for (const width of [1360, 360]) {
  pageTest(
    `no size or material is cut off at a width of ${width}`,
    async (shop, page) => {
      await shop.chooseUnits("in");
      await shop.paste(
        shop.cell("Name", 1),
        `Side\t34 15/16\t1' 11-15/16"\t12000\tBirch ply 3/4\n`,
      );
      const cutOff = await page
        .locator(".grid input")
        .evaluateAll((all) =>
          all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.value),
        );
      assert.deepEqual(cutOff, []);
    },
    { viewport: { width, height: 800 }, hasTouch: width < 600 },
  );
}

pageTest(
  "the arrows in a column's menu change nothing, and a column is removed",
  async (shop, page) => {
    await shop.openFile("a.csv", "Name,Colour,Length,Width,Wanted\nSide,red,720,560,2\n");
    await shop.press("Not used, parts column 5", "Qty");
    const before = await shop.savedJob();
    await shop.button("Name, parts column 1").focus();
    for (const key of ["ArrowDown", "Enter", ...Array(6).fill("ArrowDown"), "Escape"]) {
      await page.keyboard.press(key);
    }
    assert.deepEqual(await shop.savedJob(), before);
    await page.getByLabel(/parts column 2$/).click();
    await shop.press("Remove the column");
    assert.deepEqual(await shop.rows(), ["Side,720,560,2"]);
    assert.equal((await shop.savedJob()).parts[0].quantity, 2);
  },
);

pageTest(
  "a worksheet is chosen from a menu, of the file that Undo has brought back",
  async (shop, page) => {
    const list = (length) => [
      ["Length", "Width", "Qty"],
      [length, 100, 1],
    ];
    await shop.openFile("a.xlsx", workbook({ Hall: list(500), Study: list(600) }));
    await shop.openFile("b.xlsx", workbook({ Study: list(700) }), { answer: "Replace the parts" });
    await shop.press("Undo");
    await page.getByText("How a.xlsx was read").click();
    await page.getByLabel("Worksheet").selectOption("Study");
    await shop.press("Open it again");
    await shop.sees("Opened a.xlsx again");
    assert.deepEqual(await shop.rows(), ["600,100,1"]);
  },
);

pageTest("fractions in millimetres are warned of, also after a job was opened", async (shop) => {
  await shop.openFile("docs/examples/wardrobe.json");
  await shop.openFile("a.csv", LIST.replace("720", "23 1/4"), { answer: "Replace the parts" });
  await shop.sees("sizes with fractions but no unit are read as mm");
});
