import { readFileSync, realpathSync, renameSync } from "node:fs";
import { expect } from "vitest";
import { printed, test } from "./harness.ts";

const macros = "use lang:bs:macro;\n";

test.concurrent("a build finds its packages after it has moved with them", async ({ box }) => {
  box.write({
    "old/app/main.bs": `use core:io; ${macros} void main() { if (u = named{res}.url) print((u / "a.txt").readAllText + u.toS); }`,
    "old/app/res/a.txt": "in ",
  });
  const top = realpathSync(box.folder);
  expect(await box.stormc("old/app")).toEqual(printed(`in ${top}/old/app/res/\n`));
  expect(await box.stormc("build", "old/app", "-o", "old/out/a b")).toEqual(printed(""));
  expect(readFileSync(box.path("old/out/a b/program.js"), "utf8")).not.toContain(top);
  renameSync(box.path("old"), box.path("new"));
  expect(await box.node(["new/out/a b/main.js"])).toEqual(printed(`in ${top}/new/app/res/\n`));
});

test.concurrent("compile and runTests follow edits to packages that nothing calls", async ({ box }) => {
  box.write({
    "app/main.bs": `${macros} use test;
      void main() {
        try { named{}.compile(); } catch (core:lang:CodeError e) { print(e.message); }
        print(runTests(named{checks}, false).total.toS + app:lib:word());
      }`,
    "app/lib/a.bs": 'Str word() { " checks"; }',
    "app/spare/a.bs": "Int one() { 1; }",
    "app/checks/a.bs": "use test; test A { check true; }",
  });
  expect(await box.stormc("app")).toEqual(printed("Running A...\n1 checks\n"));
  box.write({ "app/spare/a.bs": "Int one() { won; }" });
  expect((await box.stormc("app")).stdout).toMatch(/^app\/spare\/a.bs:1:13: error\[E0301\].*1 checks\n$/s);
  box.write({ "app/spare/a.bs": "Int one() { 1; }", "app/checks/b.bs": "use test; test B { check true; }" });
  expect(await box.stormc("app")).toEqual(printed("Running A...\nRunning B...\n2 checks\n"));
});

test.concurrent("named{} follows a name that comes to mean another package", async ({ box }) => {
  box.write({
    "app/main.bs": `${macros} void main() { print(named{res}.identifier + res:word()); }`,
    "res/a.bs": 'Str word() { "!"; }',
  });
  expect(await box.stormc("app", "-i", "res")).toEqual(printed("res!\n"));
  box.write({ "app/res/a.txt": "" });
  expect(await box.stormc("app", "-i", "res")).toEqual(printed("app.res!\n"));
});

test.concurrent("other macros are refused where they stand", async ({ box }) => {
  const uses = ["named{Int}", 'named{Int:"+"<Int, Int>}', "name{a:b}", "pattern(b) { 1; }"];
  box.write({ "a.bs": macros + uses.map((use, at) => `void f${at}() { ${use}; }\n`).join("") });
  const { stderr } = await box.stormc("check", "a.bs");
  expect(stderr.match(/^a\.bs\S+ \S+/gm)).toEqual([2, 3, 4, 5].map((line) => `a.bs:${line}:13: error[E0125]:`));
});
