// Opens the built page from disk in Chromium, and runs the command beside it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const repository = (path) => join(import.meta.dirname, "../../..", path);
export const ADDRESS = pathToFileURL(repository("target/offcut.html")).href;
export const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true };

export const onPath = (program) => execFileSync("which", [program], { encoding: "utf8" }).trim();

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath("chromium"),
    // Keeps the browser's own services off the network.
    args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"],
  });
}

/**
 * What the command prints, and the files of its folder afterwards, by name. `inputs` are put there
 * first. `OFFCUT` is the program.
 */
export function command(args, inputs = {}) {
  const folder = mkdtempSync(join(tmpdir(), "offcut-"));
  const program = process.env.OFFCUT ?? repository("target/debug/offcut");
  try {
    for (const [name, content] of Object.entries(inputs))
      writeFileSync(join(folder, name), content);
    const out = execFileSync(program, args, { cwd: folder, stdio: "pipe", maxBuffer: 1 << 28 });
    const files = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);
    return { out: out.toString(), ...Object.fromEntries(files) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The page, as a user works it. */
export class Shop {
  faults = [];

  static async open(browser, device = { viewport: { width: 1360, height: 860 } }) {
    const shop = new Shop();
    const context = await browser.newContext(device);
    context.on("request", (request) => {
      if (!/^(file|blob|data):/.test(request.url())) shop.faults.push(request.url());
    });
    return shop.#openIn(context);
  }

  async #openIn(context) {
    this.page = await context.newPage();
    this.page.setDefaultTimeout(Number(process.env.TIMEOUT ?? 60_000));
    this.page.on("pageerror", (error) => this.faults.push(error.message));
    this.page.on("console", (line) => line.type() === "error" && this.faults.push(line.text()));
    await this.page.goto(ADDRESS);
    await this.cell("Length", 1).waitFor({ state: "attached" });
    return this;
  }

  openTab() {
    return Object.assign(new Shop(), { faults: this.faults }).#openIn(this.page.context());
  }

  /** No script may have failed, and nothing may have been asked of a network. */
  async close() {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Presses each in turn. */
  async press(...names) {
    for (const name of names) await this.button(name).click();
  }

  cell(field, row, kind = "parts") {
    return this.page.getByLabel(`${field}, ${kind} row ${row}`, { exact: true });
  }

  /** The rows of a table that are not blank, each with its cells between commas. */
  rows(kind = "parts") {
    return this.page.locator(`#${kind} tbody tr`).evaluateAll((rows) =>
      rows
        .map((row) => [...row.querySelectorAll("input")].map((input) => input.value).join(","))
        .map((text) => text.replace(/,+$/, ""))
        .filter(Boolean),
    );
  }

  sees(text) {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  async #dismissNotice() {
    if (await this.button("Dismiss").count()) await this.press("Dismiss");
  }

  /** `answer` is the button to press when the page asks. */
  async openFile(path, content = readFileSync(repository(path)), { answer, input = 0 } = {}) {
    const file = { name: path.split("/").at(-1), mimeType: "", buffer: Buffer.from(content) };
    await this.#dismissNotice();
    await this.page.locator("input[type=file]").nth(input).setInputFiles(file);
    if (answer) await this.press(answer);
    await this.sees(new RegExp(`(Opened|Added) ${file.name}`));
  }

  openRack(content, answer) {
    return this.openFile("rack.csv", content, { answer, input: 1 });
  }

  async paste(cell, text, answer) {
    await this.#dismissNotice();
    await cell.focus();
    await cell.evaluate((input, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, text);
    if (answer) await this.press(answer);
    await this.sees(/Pasted the cells|(Opened|Added) the pasted list/);
  }

  async chooseUnits(units, answer) {
    await this.press(units, ...(answer ? [answer] : []));
    await this.button(units).and(this.page.locator("[aria-pressed=true]")).waitFor();
  }

  async unfold() {
    for (const summary of await this.page.locator(".job summary").all()) await summary.click();
  }

  /** Presses buttons that start a search, waits for its end, and gives the summary's first line. */
  async plan(...buttons) {
    await this.page.evaluate(() => {
      const result = document.querySelector(".result");
      window.hasSearched = new Promise((resolve) => {
        new MutationObserver(resolve).observe(result, { attributeFilter: ["aria-busy"] });
      });
    });
    await this.press(...(buttons.length > 0 ? buttons : ["Plan"]));
    await this.page.evaluate(() => window.hasSearched.then(() => {}));
    return this.finished();
  }

  async finished() {
    await this.button("Download PDF").waitFor();
    return this.page.locator(".summary h2").textContent();
  }

  /** Its name is then in `lastName`. */
  async download(...buttons) {
    const started = this.page.waitForEvent("download");
    await this.press(...buttons);
    const download = await started;
    this.lastName = download.suggestedFilename();
    return readFileSync(await download.path());
  }

  /** As the command reads it. */
  async savedJob() {
    const { entered, ...job } = JSON.parse(await this.download("Save job"));
    return job;
  }
}
