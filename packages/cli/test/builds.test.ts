// A build as a package: what it holds, how it is rebuilt, and what other tools make of it.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { SourceMap } from "node:module";
import { buildSync } from "esbuild";
import { expect } from "vitest";
import { bin, printed, test } from "./harness.ts";

const read = (box, name) => readFileSync(box.path(name), "utf8");

function bundle(box, entry, outfile, format) {
  buildSync({ absWorkingDir: box.folder, entryPoints: [entry], bundle: true, platform: "node", format, outfile });
  return read(box, outfile);
}

test("tests stay out, with their globals, their text and their dependencies", async ({ box }) => {
  box.write({
    "sums/sums.bs": `use test;
      private Str token on Compiler = "secret-global";
      Int base on Compiler = 1;
      Int plus(Int a) on Compiler { a + base; }
      private Str login on Compiler = "secret-of-a-helper";
      private Str header() on Compiler { "Basic " + login; }
      // secret-comment
      test Beside on Compiler { check header.any; check token == "secret-check"; check plus(1) == 2; }`,
    "sums/checks.bs": `use test;
      use sql;
      SQLite db on Compiler;
      private Str helper() { "secret-helper"; }
      test Apart on Compiler { check helper.any; db.close(); }`,
  });
  expect(await box.stormc("build", "sums", "-o", "out")).toEqual(printed(""));
  for (const name of readdirSync(box.path("out")))
    expect(read(box, `out/${name}`)).not.toMatch(/secret|Beside|sqlite/i);
  expect(await box.node(["-p", 'require("./out").plus(1)'])).toEqual(printed("2\n"));
});

test("local files travel with all that they name, and links lead where Node would go", async ({ box }) => {
  box.write({
    "app/package.json": '{ "imports": { "#end": "./end.cjs" } }',
    "app/tool/tool.bs":
      '#!/usr/bin/env stormc\nuse js;\njs "./loud.mjs" { Str loud(); }\nvoid main() { print(loud() + argv.toS); }',
    "app/tool/loud.mjs": `import { readFileSync } from "node:fs";
      import upper from "../shared/upper.js";
      import end from "#end";
      export const loud = () => upper(readFileSync(new URL("word.txt", import.meta.url), "utf8")) + end;`,
    "app/tool/word.txt": "hi",
    "app/tool/unused.js": "",
    "app/end.cjs": 'module.exports = "!";',
    "app/shared/upper.js": 'module.exports = require("./inner");',
    "app/shared/inner/index.js": 'module.exports = require("shout");',
    "store/shout/package.json": '{ "version": "1.0.0" }',
    "store/shout/index.js": "module.exports = (text) => text.toUpperCase();",
  });
  mkdirSync(box.path("app/node_modules"));
  symlinkSync(box.path("store/shout"), box.path("app/node_modules/shout"));
  symlinkSync("app/tool/tool.bs", box.path("linked.bs"));
  expect(await box.node([bin, "linked.bs", "--flag"])).toEqual(printed("HI![--flag]\n"));
  expect(await box.stormc("build", "linked.bs", "-o", "out")).toEqual(printed(""));
  cpSync(box.path("out"), box.path("moved"), { recursive: true });
  rmSync(box.path("app"), { recursive: true });
  expect(execFileSync(box.path("moved/main.js"), { encoding: "utf8" })).toBe("HI![]\n");
  expect(JSON.parse(read(box, "moved/package.json")).dependencies).toEqual({ shout: "^1.0.0" });
  expect(readdirSync(box.path("moved/local-js/tool"))).toEqual(["loud.mjs", "word.txt"]);
});

test("JavaScript that computes a path is imported from where it is", async ({ box }) => {
  box.write({
    "app.bs": 'use js;\njs "./tool.mjs" { Str word(); }\nvoid main() { print(word()); }',
    "tool.mjs": `import { readFileSync } from "node:fs";
      export const word = () => readFileSync(import.meta.dirname + "/word.txt", "utf8");`,
    "word.txt": "beside",
  });
  await box.stormc("build", "app.bs", "-o", "out");
  expect((await box.node([box.path("out/main.js")])).stdout).toBe("beside\n");
  expect(readdirSync(box.path("out"))).not.toContain("local-js");
});

test("a rebuild keeps edits inside the fields that it writes, and touches only what has changed", async ({ box }) => {
  const source = (npm) => `use js;\njs "${npm}" { Int one(); }\nInt two() { one() * 2; }`;
  box.write({ "lib.bs": source("old") });
  await box.stormc("build", "lib.bs", "-o", "out");
  const manifest = () => JSON.parse(read(box, "out/package.json"));
  const edited = manifest();
  edited.dependencies.mine = "1";
  edited.exports["./extra"] = "./extra.js";
  box.write({ "out/package.json": JSON.stringify(edited), "lib.bs": source("new") });
  for (const name of readdirSync(box.path("out"))) utimesSync(box.path("out", name), 0, 0);
  await box.stormc("build", "lib.bs", "-o", "out");
  expect([manifest().dependencies, manifest().exports["./extra"]]).toEqual([{ mine: "1", new: "*" }, "./extra.js"]);
  const isUntouched = (name) => statSync(box.path("out", name)).mtimeMs === 0;
  expect(["runtime.js", "index.d.ts", "library.js"].map(isUntouched)).toEqual([true, true, false]);
});

test("esbuild bundles a recursive program, and drops the exports that are not used", async ({ box }) => {
  box.write({
    "app.bs": `use http;
      class Shape { Int sides = 3; }
      class Square extends Shape { Int side = 2; }
      class Downloader { Str fetch(Str address) { Client().get(address).text; } }
      Shape square() { Square(); }
      Int deep(Int n) { if (n == 0) throw StrError("bottom"); deep(n - 1) * deep(0); }
      void main() { deep(50000); }`,
    "user.js": 'import { square } from "./out/index.js";\nconsole.log(square());',
  });
  expect(await box.stormc("build", "app.bs", "-o", "out")).toEqual(printed(""));
  for (const [outfile, format] of [
    ["app.mjs", "esm"],
    ["app.cjs", "cjs"],
  ]) {
    bundle(box, "out/main.js", outfile, format);
    expect(await box.node([outfile])).toMatchObject({ code: 1, stderr: expect.stringMatching(/^bottom\n.*app.bs:6/) });
  }
  expect(bundle(box, "user.js", "user.mjs", "esm")).not.toMatch(/undici|HttpCall|function.*Downloader/);
  expect(await box.node(["user.mjs"])).toEqual(printed("Square { sides: 3, side: 2 }\n"));
});

test("the optimiser's copy of a function does not stand for it in the source map", async ({ box }) => {
  box.write({
    "app.bs": `Int deep(Int n) {
      if (n > 1000) sleep(1 ms);
      if (n == 0) { 0; } else { deep(n - 1) + 1; }
    }
    void main() { print(deep(argv.count.int).toS); }`,
  });
  await box.stormc("build", "app.bs", "-o", "out");
  const map = new SourceMap(JSON.parse(read(box, "out/program.js.map")));
  const lines = read(box, "out/program.js").split("\n");
  const sourceOf = (name) =>
    map.findEntry(
      lines.findIndex((text) => text.includes(` ${name}(`) && text.startsWith("function")),
      0,
    ).originalSource;
  expect([sourceOf("deep"), sourceOf("deep$resume")].map((path) => path.split("/").at(-1))).toEqual([
    "app.bs",
    "library",
  ]);
});

test("the source map has each function whole, compiled or not, and the library's code apart", async ({ box }) => {
  box.write({ "app.bs": "private Int never() {\n    1;\n}\nvoid main() {\n    print(argv.toS);\n}\n" });
  await box.stormc("build", "app.bs", "-o", "out", "--no-optimize");
  const map = new SourceMap(JSON.parse(read(box, "out/program.js.map")));
  const lines = read(box, "out/program.js").split("\n");
  const origin = (line, column) => {
    const { originalSource, originalLine, originalColumn } = map.findEntry(line, column);
    return `${originalSource.split("/").at(-1)}:${originalLine + 1}:${originalColumn + 1}`;
  };
  const extents = lines.flatMap((text, first) => {
    const last = lines.findIndex((other, at) => at >= first && /^(function .*\{)?\}$/.test(other));
    return text.startsWith("function") ? `${origin(first, 0)} ${origin(last, lines[last].length - 1)}` : [];
  });
  expect([...new Set(extents)]).toEqual(["app.bs:4:1 app.bs:6:1", "library:1:1 library:1:1", "app.bs:1:1 app.bs:3:1"]);
});
