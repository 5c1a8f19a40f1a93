import { preview } from "vite";
import { expect } from "vitest";
import { patiently, test } from "./chromium.ts";
import { printed } from "./harness.ts";

const failed = "uncaught: The program ended with exit code 1.";

const programs = {
  recursive: [
    "Nat depth(Nat n) { if (n == 0) 0n; else (depth(n - 1) ^ n) + 1; }\nvoid main() { print(depth(2).toS); }",
    ["log: 1"],
  ],
  threads: [
    'thread Far;\nvoid far() on Far { print("far"); }\nvoid main() { far(); }',
    ["uncaught: This needs Node: a browser has no OS threads."],
  ],
  plain: [
    `use core:io;
    void main() {
      print("Grüße\\n\${argv.count} \${parsePath("/a/b.txt").ext}");
      for (Nat i = 0; i < 500; i++) stdOut.write(".");
      gc();
      stdError.writeLine("aside");
    }`,
    ["log: Grüße", "log: 0 txt", "error: aside", `log: ${".".repeat(500)}`],
  ],
  waiting: [
    `Int later(Int n) { sleep(5 ms); print("woke"); n; }
    void never() { sleep(20 ms); print("too late"); }
    void main() {
      Moment start;
      var answer = spawn later(42);
      print("\${answer.result} \${Moment() - start >= 5 ms}");
      (spawn never()).detach();
    }`,
    ["log: woke", "log: 42 true"],
  ],
  throwing: [
    "Int first(Int[] all) { all[0]; }\nvoid main() { first([]); }",
    [
      "error: Array error: Index 0 out of bounds (of 0).",
      expect.stringMatching(/^error: +at first \(throwing\.bs:1:/),
      expect.stringMatching(/^error: +at main \(throwing\.bs:2:/),
      failed,
    ],
  ],
  files: [
    'use core:io;\nvoid main() { print(parsePath("/a").exists.toS); }',
    ["error: This needs Node: a browser has no 'node:fs'.", expect.stringMatching(/at main \(files\.bs:2:/), failed],
  ],
};

test("builds run in a browser", async ({ box, page }) => {
  for (const [name, [source]] of Object.entries(programs)) {
    box.write({
      [`${name}.bs`]: source,
      [`dist/${name}.html`]: `<link rel="icon" href="data:,"><script type="module" src="${name}/main.js"></script>`,
    });
    expect(await box.stormc("build", `${name}.bs`, "-o", `dist/${name}`)).toEqual(printed(""));
  }
  const server = await preview({ root: box.folder, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
  try {
    for (const [name, [, expected]] of Object.entries(programs)) {
      page.heard.length = 0;
      await page.goto(`${server.resolvedUrls.local[0]}${name}.html`);
      await expect.poll(() => page.heard.length, patiently).toBeGreaterThanOrEqual(expected.length);
      // Whatever a program that has ended still had in a timer is due before this one.
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 50)));
      expect.soft(page.heard, name).toEqual(expected);
    }
  } finally {
    await server.close();
  }
});
