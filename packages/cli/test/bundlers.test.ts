import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { context } from "esbuild";
import { build, createServer, preview } from "vite";
import { expect, vi } from "vitest";
import { patiently, test as testInBrowser } from "./chromium.ts";
import { printed, root, test } from "./harness.ts";
import { makeProject, shell } from "./project.ts";

/** As Node loads them, and with the sandbox's cache. */
function plugins(box) {
  vi.stubEnv("STORMC_CACHE", box.cache);
  return createRequire(import.meta.url)(join(root, "dist", "plugin.cjs"));
}

const threaded = "thread Far;\nInt triple(Int n) on Far { n * 3; }";
const local = { host: "127.0.0.1", port: 0 };

const site = {
  "index.html": '<link rel="icon" href="data:,"><button>0</button><script type="module" src="main.js"></script>',
  "main.js": `import { next, fail } from "./counter.bs";
    import { step } from "./steps";
    const button = document.querySelector("button");
    button.onclick = async () => { button.textContent = await next(step()); };
    try { fail(); } catch (error) { console.log(error.name, /counter\\.bs:7:\\d+/.test(error.stack)); }
    document.title = "step " + step();`,
  "counter.bs": `Int total on Compiler = 0;
    Int next(Int step) on Compiler {
      sleep(1 ms);
      print("adding \${step}");
      total += step;
    }
    void fail() { throw Failure(); }
    class Failure extends Exception { void message(StrBuf to) : override { to << "failing"; } }`,
  "steps/step.bs": "Int step() { 2; }",
};

async function expectCounting(page, address) {
  await page.goto(address);
  await expect.poll(() => page.title(), patiently).toBe("step 2");
  for (const total of ["2", "4"]) {
    await page.click("button");
    await expect.poll(() => page.textContent("button"), patiently).toBe(total);
  }
  const heard = page.heard.splice(0).filter((line) => !line.startsWith("debug: [vite]"));
  expect(heard).toEqual(["log: Failure true", "log: adding 2", "log: adding 2"]);
}

testInBrowser("a Vite page imports Storm, follows edits, shows errors, and builds", async ({ box, page }) => {
  box.write(site);
  const config = () => ({ root: box.folder, logLevel: "silent", plugins: [plugins(box).vite({ declarations: true })] });
  const server = await createServer(config());
  // Vite's own `listen` takes port 0 for its default one.
  await new Promise((resolve) => server.httpServer.listen(local.port, local.host, resolve));
  try {
    await expectCounting(page, `http://${local.host}:${server.httpServer.address().port}`);
    expect(readFileSync(box.path("counter.d.bs.ts"), "utf8")).toContain("next(step: number): Promise<number>");
    box.write({ "steps/step.bs": "Int step() {\n    size();\n}" });
    await page.locator("vite-error-overlay .file", { hasText: "step.bs:2:5" }).waitFor();
    box.write({ "steps/new.bs": "Int size() { 7; }" });
    await page.waitForFunction(() => document.title === "step 7");
    await page.goto("about:blank");
  } finally {
    await server.close();
  }

  box.write(site);
  await build({ ...config(), build: { target: "es2022" } });
  const built = await preview({ ...config(), preview: local });
  try {
    page.heard.length = 0;
    await expectCounting(page, built.resolvedUrls.local[0]);
  } finally {
    await built.close();
  }
});

test("Vite builds a worker that imports Storm", async ({ box }) => {
  box.write({
    "index.html": '<script type="module" src="./page.js"></script>',
    "page.js": 'new Worker(new URL("./helper.js", import.meta.url), { type: "module" });',
    "helper.js": 'import { answer } from "./sums"; postMessage(answer());',
    "sums/answer.bs": "Int answer() { 7007; }",
  });
  const { output } = await build({ root: box.folder, logLevel: "silent", plugins: [plugins(box).vite()] });
  const worker = output.find(({ fileName }) => fileName.includes("helper"));
  const posted = [];
  new Function("postMessage", worker.source)((message) => posted.push(message));
  expect(posted).toEqual([7007]);
});

test("Vitest imports files, folders, dependencies and packages with OS threads, and knows their files", async ({
  box,
}) => {
  makeProject(box);
  box.write({
    "vite.config.js": 'import stormc from "stormc/vite";\nexport default { plugins: [stormc()], cacheDir: ".vite" };',
    "far.bs": threaded,
    "steps/step.bs": "Int step() { one + 1; }",
    "steps/one.bs": "Int one() { 1; }",
    "package.json": '{ "type": "module", "dependencies": { "half": "1" } }',
    "node_modules/half/package.json": '{ "type": "module" }',
    "node_modules/half/index.js": 'export { half } from "./half.bs";',
    "node_modules/half/half.bs": "Int half(Int n) { n / 2; }",
    "a.test.js": `import { expect, test } from "vitest";
      import { triple } from "./far.bs";
      import { step } from "./steps.bs";
      import { half } from "half";
      test("all", async () => expect(half(await triple(step()))).toBe(3));`,
  });
  expect(await shell(box, "vitest related --run steps/one.bs")).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Tests +1 passed/),
  });
});

test("esbuild bundles, watches folders, and reports errors at their place", async ({ box }) => {
  box.write({
    "app.js": 'import { step } from "./steps";\nconsole.log(step());',
    "steps/step.bs": 'use js;\njs "./one.js" { Int one(); }\nInt step() { "é"; size() + one(); }',
    "steps/one.js": "export const one = () => 1;",
  });
  const results = [];
  const listener = { name: "listener", setup: ({ onEnd }) => onEnd((result) => void results.push(result)) };
  const options = { absWorkingDir: box.folder, entryPoints: ["app.js"], outfile: "out.mjs", logLevel: "silent" };
  const bundler = await context({
    ...options,
    bundle: true,
    format: "esm",
    plugins: [plugins(box).esbuild(), listener],
  });
  const errors = () => expect.poll(() => results.at(-1)?.errors, patiently);
  try {
    await bundler.watch();
    const location = { file: "steps/step.bs", line: 3, column: 19, length: 4 };
    await errors().toMatchObject([{ text: expect.stringContaining("E0301"), location }]);
    box.write({ "steps/size.bs": "Int size() { 7; }" });
    await errors().toEqual([]);
    rmSync(box.path("steps/one.js"));
    await errors().toHaveLength(1);
    box.write({ "steps/one.js": "export const one = () => 2;" });
    await errors().toEqual([]);
    expect(await box.node(["out.mjs"])).toEqual(printed("9\n"));
    box.write({ "steps/far.bs": threaded });
    await errors().toMatchObject([{ text: expect.stringContaining("cannot be bundled") }]);
  } finally {
    await bundler.dispose();
  }
});
