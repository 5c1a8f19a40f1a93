import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { test as base } from "./harness.ts";

const candidates = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
const executablePath = process.env.CHROMIUM || candidates.find((path) => existsSync(path));

if (!executablePath) console.warn("Skipping the tests in a browser: put chromium on the PATH, or name it in CHROMIUM.");

/** A test with a `page`. Its `heard` has what came to the console, and each uncaught error. */
export const test = base
  .extend({
    // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern.
    page: async ({}, use) => {
      const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
      const page = Object.assign(await browser.newPage(), { heard: [] });
      page.on("console", (message) => page.heard.push(`${message.type()}: ${message.text()}`));
      page.on("pageerror", ({ message }) => page.heard.push(`uncaught: ${message}`));
      await use(page);
      await browser.close();
    },
  })
  .skipIf(!executablePath);

export const patiently = { timeout: 30_000 };
