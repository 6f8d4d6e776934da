// Opens the built page from disk in Chromium, and runs the command beside it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const repository = (path) => join(import.meta.dirname, "../../..", path);

export function launch() {
  const found = () => execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? found(),
    // Keeps the browser's own services off the network.
    args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"],
  });
}

/** What the command prints, and the files that it writes, by name. `OFFCUT` is the program. */
export function command(args) {
  const folder = mkdtempSync(join(tmpdir(), "offcut-"));
  const program = process.env.OFFCUT ?? repository("target/debug/offcut");
  try {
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

  static async open(browser, viewport = { width: 1360, height: 860 }) {
    const shop = new Shop();
    const page = await (await browser.newContext({ viewport })).newPage();
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => shop.faults.push(error.message));
    page.on("console", (line) => line.type() === "error" && shop.faults.push(line.text()));
    page.context().on("request", (request) => {
      if (!/^(file|blob|data):/.test(request.url())) shop.faults.push(request.url());
    });
    await page.goto(pathToFileURL(repository("target/offcut.html")).href);
    shop.page = page;
    await shop.cell("Length", 1).waitFor();
    return shop;
  }

  /** No script may have failed, and nothing may have been asked of a network. */
  async close() {
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  cell(field, row, kind = "parts") {
    return this.page.getByLabel(`${field}, ${kind} row ${row}`, { exact: true });
  }

  sees(text) {
    return this.page.getByText(text).first().waitFor();
  }

  async openFile(name, content = readFileSync(repository(name))) {
    const file = { name: name.split("/").at(-1), mimeType: "", buffer: Buffer.from(content) };
    await this.page.locator("input[type=file]").first().setInputFiles(file);
    await this.sees(`Opened ${file.name}`);
  }

  async paste(cell, text) {
    await cell.evaluate((input, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, text);
    await this.sees(/Pasted the|pasted list/);
  }

  /** Plans to the end, and gives the summary's first line. */
  async plan() {
    const worker = this.page.waitForEvent("worker");
    await this.button("Plan").click();
    await worker;
    return this.finished();
  }

  async finished() {
    await this.button("Download PDF").waitFor();
    return this.page.locator(".summary h2").textContent();
  }

  async download(button) {
    const download = this.page.waitForEvent("download");
    await this.button(button).click();
    return readFileSync(await (await download).path());
  }

  async savedJob() {
    return JSON.parse(await this.download("Save job"));
  }
}
