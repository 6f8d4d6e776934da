// One browser for each file of tests, and a fresh page for each test.

import { after, before, test } from "node:test";
import { launch, Shop } from "./browser.js";

let browser;
before(async () => {
  browser = await launch();
});
after(() => browser.close());

export function pageTest(name, body, device) {
  test(name, async () => {
    const shop = await Shop.open(browser, device);
    try {
      await body(shop, shop.page);
    } finally {
      await shop.close();
    }
  });
}
