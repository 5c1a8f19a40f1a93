// `stormc/register`, the API and `stormc types`.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire, SourceMap } from "node:module";
import { join } from "node:path";
import { printed, root, test } from "./harness.ts";
import { watched } from "./hosts.ts";
import { makeProject } from "./project.ts";

const { SourceMapConsumer } = createRequire(join(root, "packages/codegen/package.json"))("source-map");

const registered = (box, options) => box.node(["--import", "stormc/register", "app.js"], options);

const threaded = (factor) => `thread Far;
Int scale(Int n) on Far { n * ${factor}; }
Int scaleOnNew(Int n) { Thread fresh; (spawn(fresh) times(n)).result; }
private Int times(Int n) { n * ${factor}; }`;

test.concurrent("files and folders are imported, and compiled again only after an edit", async ({ box, expect }) => {
  makeProject(box);
  box.write({
    "odd #1%/lists.bs": "Int first(Int[] all) { all[0]; }",
    "shop/prices.bs": 'use js;\njs "./tax.js" { Int tax(); }\nInt price() { parts:base() + tax(); }',
    "shop/tax.js": "export const tax = () => 2;",
    "shop/parts/base.bs": "Int base() { 10; }",
    "mixed/a.bs": "Int one() { 1; }",
    "mixed/index.js": "",
    "broken.bs": "Int f() { nothing; }",
    "app.js": `import { first } from "./odd %231%25/lists.bs";
      import { price } from "./shop";
      import * as again from "./shop.bs";
      console.log(first([4]), price(), price === again.price);
      try { first([]); } catch (error) { console.log(/lists\\.bs:1:\\d+/.test(error.stack)); }
      for (const path of ["./mixed", "./missing.bs", "./broken.bs"])
        await import(path).catch((error) => console.log(error.code ?? error.name + /broken.bs:1:11: /.exec(error.message)));`,
  });
  const rest = "true\ntrue\nERR_UNSUPPORTED_DIR_IMPORT\nERR_MODULE_NOT_FOUND\nCompileErrorbroken.bs:1:11: \n";
  const written = () => {
    const folder = join(box.cache, "programs");
    return readdirSync(folder).map((name) => statSync(join(folder, name)).ino);
  };
  expect(await registered(box)).toEqual(printed(`4 12 ${rest}`));
  const before = written();
  expect(await registered(box)).toEqual(printed(`4 12 ${rest}`));
  expect(written()).toEqual(before);
  box.write({ "shop/parts/base.bs": "Int base() { 20; }" });
  expect(await registered(box)).toEqual(printed(`4 22 ${rest}`));
});

test("under coverage, code that never ran is mapped to the whole of its lines", async ({ box, expect }) => {
  makeProject(box);
  box.write({
    "sums.bs": `private Int tiny(Int n) {
        n * 3;
      }
      Int pick(Int n) {
        if (n > 200)
          print("huge");
        if (n > 100) {
          return tiny(n);
        }
        try {
          n++;
        } catch (Exception e) {
          print("caught");
        }
        n;
      }`,
    "app.js": 'import { pick } from "./sums.bs"; pick(1);',
  });
  await registered(box, { env: { NODE_V8_COVERAGE: box.path("counts") } });
  const reports = readdirSync(box.path("counts")).map((name) => JSON.parse(readFileSync(box.path(`counts/${name}`))));
  const isOurs = ({ url }) => url.includes("sums.bs");
  const report = reports.find(({ result }) => result.some(isOurs));
  const { url, functions } = report.result.find(isOurs);
  const { data, lineLengths } = report["source-map-cache"][url];
  const origin = (offset) => {
    let [line, column] = [0, offset];
    while (column > lineLengths[line]) column -= lineLengths[line++] + 1;
    const { originalLine, originalColumn } = new SourceMap(data).findEntry(line, column);
    return [originalLine + 1, originalColumn];
  };
  const missed = functions
    .filter(({ functionName }) => /^(tiny|pick)$/.test(functionName))
    .flatMap(({ ranges }) => ranges.filter(({ count }) => count === 0));
  expect(missed.map(({ endOffset }) => origin(endOffset - 1)[0]).sort((a, b) => a - b)).toEqual([3, 6, 8, 13]);
  // Node gives the last mapping of a place, and c8 the first. So the starts of lines are looked for among them all.
  const starts = [];
  (await new SourceMapConsumer(data)).eachMapping(({ source, originalLine, originalColumn }) => {
    if (source.endsWith("sums.bs") && originalColumn === 0) starts.push(originalLine);
  });
  expect(starts).toEqual(expect.arrayContaining([1, 6, 8]));
});

test("node --watch sees each file of a folder, also after an error", async ({ box, expect }) => {
  makeProject(box);
  box.write({
    "shop/prices.bs": "Int price() { parts:base(); }",
    "shop/parts/base.bs": "Int base() { 10; }",
    "app.js": 'import { price } from "./shop"; console.log("price", price());',
  });
  const child = watched(box.start(["--watch", "--import", "stormc/register", "app.js"]));
  const shows = (pattern) => expect.poll(() => child.log, { timeout: 30_000 }).toMatch(pattern);
  await shows(/price 10.*Completed/s);
  box.write({ "shop/parts/base.bs": "Int base() { oops; }" });
  await shows(/oops.*Failed/s);
  box.write({ "shop/parts/base.bs": "Int base() { 20; }" });
  await shows(/price 20.*Completed/s);
});

test.concurrent("OS threads run the code that was imported, with or without a cache", async ({ box, expect }) => {
  makeProject(box);
  box.write({
    "no-folder": "",
    "app.js": `import { writeFileSync } from "node:fs";
      import { scale, scaleOnNew } from "./far.bs";
      writeFileSync("far.bs", ${JSON.stringify(threaded(100))});
      console.log(await scale(2), await scaleOnNew(3));`,
  });
  for (const env of [{}, { STORMC_CACHE: box.path("no-folder", "cache") }]) {
    box.write({ "far.bs": threaded(3) });
    expect(await registered(box, { env })).toEqual(printed("6 9\n"));
  }
  const script = 'import { load } from "stormc"; console.log(await (await load("far.bs")).scale(2));';
  expect(await box.node(["--input-type=module", "-e", script])).toEqual(printed("200\n"));
});

test.concurrent("load, compile and check", async ({ box, expect }) => {
  makeProject(box);
  box.write({
    "uses.bs": "Int total() { lib:one() + tools:text:two(); }",
    "lib.bs": "Int one() { 1; }",
    "other/two.bs": "Int two() { 2; }",
    "far.bs": threaded(3),
    "broken.bs": "Int f() { nothing; }",
    "deep.bs": `Int sum(Int n) { n${" + n".repeat(30_000)}; }`,
    "app.js": `import assert from "node:assert/strict";
      import { writeFileSync } from "node:fs";
      import { CompileError, check, compile, load } from "stormc";

      const imports = [new URL("lib.bs", import.meta.url), { name: "tools.text", path: "other" }];
      const uses = await load("uses.bs", { imports });
      assert.equal(uses.total(), 3);
      assert.equal(await load("uses.bs", { imports }), uses);
      writeFileSync("lib.bs", "Int one() { 5; }");
      assert.deepEqual([(await load("uses.bs", { imports })).total(), uses.total()], [7, 3]);
      assert.equal(await (await load("far.bs")).scale(5), 15);

      const { code, map, declarations } = await compile("lib.bs", { optimize: false, folder: "." });
      writeFileSync("saved.js", code);
      assert.equal((await import("./saved.js")).one(), 5);
      assert.match(declarations, /function one\\(\\): number/);
      assert.ok(JSON.parse(map).sources.some((source) => source.endsWith("lib.bs")));

      const [problem, ...others] = await check("broken.bs");
      assert.deepEqual([problem.code, problem.file, problem.start, others], ["E0301", "broken.bs", { line: 1, column: 11 }, []]);
      const error = await load("broken.bs").catch((thrown) => thrown);
      assert.ok(error instanceof CompileError);
      assert.deepEqual(error.diagnostics, [problem]);
      assert.match((await check("missing.bs"))[0].message, /cannot open 'missing.bs'/);
      assert.deepEqual(await check("deep.bs"), []);

      await assert.rejects(load(7), /TypeError: path must be/);
      await assert.rejects(check("lib.bs", { optimise: false }), /no option 'optimise'/);
      await assert.rejects(compile("lib.bs", { imports: [null] }), /imports\\[0\\] must be/);
      console.log("done");`,
  });
  expect(await box.node(["app.js"])).toEqual(printed("done\n"));
});

test.concurrent("stormc types writes beside each package, and over nothing else", async ({ box, expect }) => {
  box.write({
    "a.bs": "Int one() { 1; }",
    "b/b.bs": "Long two() { 2; }",
    "c.bs": "",
    "c.d.bs.ts": "// Mine.",
    "d.bs": "?",
  });
  expect(await box.stormc("types", "a.bs", "b/")).toEqual(printed(""));
  expect(readFileSync(box.path("a.d.bs.ts"), "utf8")).toContain("function one(): number");
  expect(readFileSync(box.path("b.d.bs.ts"), "utf8")).toContain("function two(): bigint");
  expect(await box.stormc("types", "c.bs")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("not overwrite"),
  });
  expect(readFileSync(box.path("c.d.bs.ts"), "utf8")).toBe("// Mine.");
  expect(await box.stormc("types", "d.bs")).toMatchObject({ code: 1, stderr: expect.stringContaining("d.bs:1:1") });
  expect(existsSync(box.path("d.d.bs.ts"))).toBe(false);
});
