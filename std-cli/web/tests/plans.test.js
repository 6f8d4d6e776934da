// Planning, and what comes out.

import assert from "node:assert/strict";
import { unzipSync } from "fflate";
import { command, repository } from "./browser.js";
import { pageTest } from "./suite.js";

const KITCHEN = "docs/examples/kitchen.csv";
const SHELVES = "Name,Length,Width,Qty\nSide,1800,580,3\nShelf,560,500,5\n";

function assertSame(actual, expected, what) {
  assert.ok(expected.equals(actual), `${what} differs from the command's`);
}

pageTest("the plan and each download are the command's, byte for byte", async (shop, page) => {
  const files = {
    JSON: "a.json",
    "Download PDF": "a.pdf",
    DXF: "a.dxf",
    SVG: "a.svg",
    CSV: "a.csv",
  };
  const usual = "--sheet 2440x1220 --kerf 3 --guillotine";
  const run = (flags) => command(["solve", repository(KITCHEN), ...`${usual} ${flags}`.split(" ")]);
  const expected = run(`-o ${Object.values(files).join(" -o ")} --remnants rack.csv`);
  const others = run(
    "--labels -o labelled.pdf --label-file labels.pdf --label-size avery-l7160 --layout-dxf layout.dxf --overcut 0.5 -o a.nc",
  );

  await shop.button("Example").click();
  const headline = await shop.plan();
  assert.match(headline, /^74 of 74 parts on \d sheets$/);
  assert.ok(expected.out.includes(headline));
  const remnants = expected["rack.csv"].toString().trim().split("\n").length - 1;
  for (const [button, name] of Object.entries({ ...files, [`${remnants} remnants`]: "rack.csv" })) {
    assertSame(await shop.download(button), expected[name], name);
  }
  await shop.press("Labels…");
  await page.getByLabel("Label sheet").selectOption("Avery L7160");
  assertSame(await shop.download("Download labels"), others["labels.pdf"], "labels");
  const labelled = await shop.download("Labels…", "The plan with labels, on plain paper");
  assertSame(labelled, others["labelled.pdf"], "the plan with labels");
  const layouts = unzipSync(await shop.download("DXF by layout"));
  assertSame(layouts["layout-2.dxf"], others["layout-2.dxf"], "a layout's DXF");

  await shop.button("G-code…").click();
  await shop.button("Download G-code").click();
  await page
    .getByRole("dialog")
    .getByText(/has no depth/)
    .waitFor();
  await page.getByLabel(/^Depth/).fill("18.5");
  await shop.button("Download G-code").click();
  await shop.sees(/one depth cannot serve both.*give an overcut/);
  await page.getByLabel(/^Depth/).fill("");
  await page.getByLabel(/^Overcut/).fill("0.5");
  const programs = Object.entries(unzipSync(await shop.download("Download G-code")));
  assert.equal(programs.length, JSON.parse(expected["a.json"]).sheets.length);
  for (const [name, program] of programs) {
    assertSame(program, others[name.replace("sheet", "a")], name);
  }
});

pageTest("job files of every kind give the command's plan", async (shop) => {
  const paths = [
    "docs/examples/wardrobe.json",
    "docs/examples/knapsack.json",
    "tests/data/jobs/remnant-roll-length.json",
    "std-cli/web/tests/rules.json",
  ];
  for (const path of paths) {
    await shop.openFile(path);
    await shop.plan();
    const expected = command(["solve", repository(path), "--json"]).out;
    assert.equal((await shop.download("JSON")).toString(), expected, path);
  }
});

pageTest(
  "Stop keeps the best plan of 10,000 parts, and the page works meanwhile",
  async (shop, page) => {
    const row = (_, at) => `${100 + ((at * 37) % 700)},${80 + ((at * 53) % 491)},5\n`;
    await shop.openFile(
      "large.csv",
      `Length,Width,Qty\n${Array.from({ length: 2000 }, row).join("")}`,
    );
    await page.getByText("More settings").click();
    await page.getByLabel("Search for").selectOption("600");
    await shop.button("Plan").click();
    await shop.sees("10000 of 10000 parts");
    await page.locator(".layout rect[data-part]").first().waitFor();
    assert.equal((await shop.savedJob()).parts.length, 2000);
    await shop.button("Stop").click();
    assert.match(await shop.finished(), /^10000 of 10000 parts on \d+ sheets$/);
    await shop.sees(/gap of \d/);
    await shop.button("Later").click();
    await shop.sees("Layouts 13 to 24");
  },
);

pageTest("a part that does not fit is shown with the reason", async (shop, page) => {
  await shop.openFile("a.csv", `${SHELVES}Worktop,3000,600,1\n`);
  assert.match(await shop.plan(), /^8 of 9 parts/);
  await shop.sees("3000 x 600 mm is larger than any sheet");
  await shop.button("1 of Worktop").click();
  await page.locator("[aria-label='Length, parts row 3']:focus").waitFor();
});

pageTest("the work and its plan survive a reload, and a saved plan opens", async (shop, page) => {
  await shop.openFile("a.csv", SHELVES);
  await page.getByLabel("Trim off each edge").fill("10");
  const headline = await shop.plan();
  const plan = await shop.download("JSON");
  await page.reload();
  assert.equal(await shop.finished(), headline);
  assert.deepEqual(await shop.savedJob(), JSON.parse(plan).job);

  await shop.cell("Qty", 1).fill("9");
  await shop.sees("The job has changed");
  await shop.button("New").click();
  await shop.openFile("plan.json", plan);
  assert.equal(await shop.finished(), headline);
  assert.deepEqual(await shop.savedJob(), JSON.parse(plan).job);
});

pageTest("pointing at a part marks it in the list and on the sheets", async (shop, page) => {
  await shop.openFile("a.csv", SHELVES);
  await shop.plan();
  const style = (selector, name) =>
    page
      .locator(selector)
      .first()
      .evaluate((node, name) => getComputedStyle(node)[name], name);
  const marks = async (part) => [
    await style(`rect[data-part="${part}"]`, "fill"),
    await style(`tr[data-part="${part}"]`, "backgroundColor"),
  ];
  const marked = ["rgb(255, 182, 72)", "rgb(255, 236, 203)"];
  await page.locator('rect[data-part="1"]').first().hover();
  await page.locator(".pointed").getByText("Shelf").first().waitFor();
  assert.deepEqual(await marks(1), marked);
  await shop.cell("Name", 1).hover();
  await page.locator(".pointed").getByText("Side").first().waitFor();
  assert.deepEqual(await marks(0), marked);
  assert.notDeepEqual(await marks(1), marked);
});

pageTest("a chosen part stays marked, and leads to its next layout", async (shop, page) => {
  await shop.openFile(
    "a.csv",
    "Name,Length,Width,Qty\nTop,2400,900,1\nEnd,2400,800,1\nRail,2400,300,2\n",
  );
  await shop.plan();
  const isMarked = (part) =>
    page
      .locator(`rect[data-part="${part}"]`)
      .evaluateAll((all) => all.every((one) => getComputedStyle(one).fill === "rgb(255, 182, 72)"));
  await page.locator('rect[data-part="2"]').first().click();
  await page.locator('rect[data-part="0"]').hover();
  await shop.cell("Name", 2).hover();
  assert.deepEqual([await isMarked(0), await isMarked(1), await isMarked(2)], [false, false, true]);
  for (const layout of [1, 0]) {
    await shop.press("Next layout");
    await page.waitForFunction((index) => {
      const { top, bottom } = document.querySelectorAll(".layout")[index].getBoundingClientRect();
      return top >= 0 && bottom <= innerHeight + 1;
    }, layout);
  }
});

pageTest("an old plan is marked, and its files and steps ask first", async (shop, page) => {
  await shop.openFile("hall.csv", SHELVES);
  await shop.plan();
  await shop.openFile("study.csv", "Length,Width,Qty\n900,300,1\n", {
    answer: "Replace the parts",
  });
  await shop.sees("The job has changed");
  assert.equal(
    await page.locator(".layout .outdated").count(),
    await page.locator(".layout").count(),
  );
  let downloads = 0;
  page.on("download", () => downloads++);
  await shop.press("Download PDF", "Go back", "Start cutting", "Go back");
  const plan = JSON.parse(await shop.download("JSON", "Use the old plan"));
  assert.deepEqual(
    [downloads, shop.lastName, plan.job.parts.length],
    [1, "hall-outdated-plan.json", 2],
  );
  await shop.press("Start cutting", "Use the old plan");
  await page.locator(".steps").getByText("out of date").waitFor();
  await shop.press("Close", "Undo");
  await shop.download("JSON");
  assert.equal(shop.lastName, "hall-plan.json");
});

pageTest(
  "a double click searches on, and a worse plan replaces no better one",
  async (shop, page) => {
    const row = (_, at) => `${200 + ((at * 137) % 700)},${150 + ((at * 253) % 491)},3\n`;
    const list = `Length,Width,Qty\n${Array.from({ length: 40 }, row).join("")}`;
    const flags = "solve a.csv --sheet 2440x1220 --kerf 3 --guillotine --json --evaluations";
    const planWith = (work) => command(`${flags} ${work}`.split(" "), { "a.csv": list }).out;
    // No search of the page's can have done more work than this claims, nor have a lower value.
    const good = planWith(20_000).replace(/"evaluations": \d+/, '"evaluations": 9000000000000');
    const poor = planWith("1 --algorithm greedy --param decoder=blf2g --param order=ih");
    assert.ok(JSON.parse(good).value < JSON.parse(poor).value);
    const searchAndStop = async () => {
      await shop.button("Plan").dblclick();
      await page.waitForFunction(() => document.querySelector("progress")?.value > 0.001);
      await shop.press("Stop");
      await shop.finished();
      return JSON.parse(await shop.download("JSON"));
    };
    await shop.unfold();
    await page.getByLabel("Search for").selectOption("600");
    await shop.openFile("poor.json", poor);
    assert.ok((await searchAndStop()).value < JSON.parse(poor).value);
    await shop.openFile("good.json", good);
    assert.deepEqual(await searchAndStop(), JSON.parse(good));
  },
);

pageTest("Ctrl+Enter plans from a cell", async (shop, page) => {
  await shop.paste(shop.cell("Length", 1), "600\t400\t2\n");
  await page.keyboard.press("Control+Enter");
  assert.equal(await shop.finished(), "2 of 2 parts on 1 sheet");
});
