// On an upright phone.

import assert from "node:assert/strict";
import { command, PHONE } from "./browser.js";
import { pageTest } from "./suite.js";

const phoneTest = (name, body) => pageTest(name, body, PHONE);

phoneTest("it fits, names stay text, and every control is labelled", async (shop, page) => {
  const name = "<img src=x onerror=alert(1)></text></svg><u>&amp;";
  await shop.openFile("a.csv", `Name,Length,Width,Qty,Material\n${name},2000,900,1,${name}\n`);
  await shop.unfold();
  const widths = (pane) =>
    page.locator(pane).evaluate((one) => [one.scrollWidth, document.body.scrollWidth]);
  assert.deepEqual(await widths(".job"), [360, 360]);
  await shop.plan();
  await page.locator("rect[data-part]").waitFor();
  await page.locator(".summary").getByText(name).waitFor();
  assert.equal(await page.locator("img, u").count(), 0);
  assert.deepEqual(await widths(".result"), [360, 360]);
  const unlabelled = await page
    .locator("input, select, button, progress")
    .evaluateAll((controls) =>
      controls
        .filter((one) => !one.labels.length && !one.ariaLabel && !one.matches("button:not(:empty)"))
        .map((one) => one.outerHTML),
    );
  assert.deepEqual(unlabelled, []);
});

phoneTest(
  "an opened plan goes to its own view, and the notice covers no button",
  async (shop, page) => {
    const inputs = { "a.csv": "Length,Width,Qty\n600,400,2\n" };
    await shop.openFile(
      "plan.json",
      command("solve a.csv --sheet 2440x1220 --json".split(" "), inputs).out,
    );
    await shop.finished();
    assert.ok(await page.locator("#parts").isHidden());
    const notice = await page.locator(".notice").boundingBox();
    const [top, bar] = [
      await page.locator(".top").boundingBox(),
      await page.locator(".bar").boundingBox(),
    ];
    assert.ok(top.y + top.height <= notice.y && notice.y + notice.height <= bar.y + 0.5);
    await page.getByRole("tab", { name: "List" }).tap();
    await page.locator("#parts").waitFor();
    assert.ok(await page.locator(".result").isHidden());
  },
);

phoneTest(
  "the steps fit their picture, pass over no sheet, and keep the screen awake",
  async (shop, page) => {
    await page.evaluate(() => {
      window.locks = 0;
      navigator.wakeLock.request = async () => {
        window.locks++;
        return { release: () => window.locks-- };
      };
    });
    const stock = [
      { width: 2440, height: 1220, material: "Oak", trims: { left: 15 } },
      { width: 800, height: 600, material: "Ash" },
    ];
    const parts = [
      { name: "Top", width: 2425, height: 900, quantity: 2, material: "Oak" },
      { name: "Lid", width: 800, height: 600, material: "Ash" },
    ];
    await shop.openFile("a.json", JSON.stringify({ guillotine: true, stock, parts }));
    await shop.plan();
    await page.getByRole("tab", { name: "Saw" }).tap();
    const seen = [];
    for (let sheet = 0; sheet < 3; sheet++) {
      await shop.sees(`${sheet} of 3 cut`);
      await page
        .locator(".steps")
        .getByText(/Step 1 of/)
        .waitFor();
      const words = await page.locator(".steps").innerText();
      seen.push(words);
      if (words.includes("Oak")) {
        assert.match(words, /15 off left/);
        const { width, height } = await page.locator(".steps rect[data-part]").boundingBox();
        assert.ok(width > height, "the sheet is drawn as it lies");
        await shop.press("Next");
        await page.locator('.steps [data-step="1"]').waitFor();
        assert.equal(await page.locator(".step strong").textContent(), "900 mm");
      }
      await page.waitForFunction(() => window.locks === 1);
      await page.getByRole("button", { name: /is cut$/ }).click();
    }
    assert.equal(
      seen.filter((words) => /Oak/.test(words) && /\d of 2 alike/.test(words)).length,
      2,
    );
    assert.equal(seen.filter((words) => /Ash.*no saw cuts.*1 × #2 Lid/s.test(words)).length, 1);
    await page.locator(".steps").waitFor({ state: "detached" });
    await shop.sees("3 of 3 cut");
    await page.waitForFunction(() => window.locks === 0);
  },
);
