import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, utimesSync } from "node:fs";
import { extname, join } from "node:path";
import { expect } from "vitest";
import { bin, printed, printing, root, test } from "./harness.ts";

const entries = (box) => readdirSync(join(box.cache, "programs")).map((name) => join(box.cache, "programs", name));

/** A copy of stormc that can be changed. */
function copyOfStormc(box) {
  for (const name of ["bin", "dist"]) cpSync(join(root, name), box.path("copy", name), { recursive: true });
  return box.path("copy", "bin", "stormc.cjs");
}

test("a cached run needs neither the compiler nor yargs, whatever the timestamps say", async ({ box }) => {
  const copy = copyOfStormc(box);
  box.write({ "app.bs": printing("one") });
  await box.node([copy, "run", "app.bs"]);
  for (const name of ["compiler.cjs", "parse.cjs", "library.pack"]) rmSync(box.path("copy", "dist", name));
  utimesSync(box.path("app.bs"), 1000, 1000);
  expect(await box.node([copy, "run", "app.bs"])).toEqual(printed("one\n"));
});

test("a new compiler does not use an old one's entries", async ({ box }) => {
  const copy = copyOfStormc(box);
  box.write({ "app.bs": printing("one") });
  await box.node([copy, "run", "app.bs"]);
  const launcher = readFileSync(box.path("copy", "dist", "launcher.cjs"), "utf8");
  box.write({
    "copy/dist/launcher.cjs": launcher.replace('"build":"', '"build":"new'),
    "copy/dist/compiler.cjs": '// new\nthrow new Error("the new compiler ran");',
  });
  // This is also how a fault in the compiler looks: two lines, and no JavaScript stack.
  const stderr = expect.stringMatching(/^stormc: internal error: the new compiler ran\n.*STORMC_DEBUG.*\n$/);
  expect(await box.node([copy, "run", "app.bs"])).toEqual({ code: 1, stdout: "", stderr });
});

test("an edit of the same size with the same timestamp is seen", async ({ box }) => {
  for (const word of ["one", "two", "one"]) {
    box.write({ "app.bs": printing(word) });
    utimesSync(box.path("app.bs"), 1000, 1000);
    expect(await box.stormc("run", "app.bs")).toEqual(printed(`${word}\n`));
  }
});

test("added and deleted files, and changed dependencies, are seen", async ({ box }) => {
  const run = () => box.stormc("run", "app", "-i", "lib");
  box.write({ "app/main.bs": "use lib;\nvoid main() { print(word()); }", "lib/word.bs": 'Str word() { "one"; }' });
  expect(await run()).toEqual(printed("one\n"));
  box.write({ "lib/word.bs": 'Str word() { "two"; }' });
  expect(await run()).toEqual(printed("two\n"));
  box.write({ "app/own.bs": 'Str word() { "own"; }' });
  expect(await run()).toEqual(printed("own\n"));
  rmSync(box.path("app", "own.bs"));
  expect(await run()).toEqual(printed("two\n"));
  rmSync(box.path("lib", "word.bs"));
  expect(await run()).toMatchObject({ code: 1, stdout: "" });
});

test("16 runs at once leave one good entry", async ({ box }) => {
  box.write({ "app.bs": printing("one") });
  const results = await Promise.all(Array.from({ length: 16 }, () => box.stormc("run", "app.bs")));
  expect(results).toEqual(Array(16).fill(printed("one\n")));
  expect(entries(box).map((entry) => extname(entry))).toEqual([".memory", ".program"]);
  expect(await box.stormc("run", "app.bs")).toEqual(printed("one\n"));
});

test("a truncated entry is replaced", async ({ box }) => {
  box.write({ "app.bs": printing("one") });
  await box.stormc("run", "app.bs");
  const sizes = () => entries(box).map((entry) => statSync(entry).size);
  const whole = sizes();
  for (const [at, entry] of entries(box).entries()) truncateSync(entry, whole[at] >> 1);
  expect(await box.stormc("run", "app.bs")).toEqual(printed("one\n"));
  expect(sizes()).toEqual(whole);
});

test("a cache that cannot be written costs only time", async ({ box }) => {
  box.write({ "app.bs": printing("one"), file: "" });
  const env = { STORMC_CACHE: box.path("file", "cache") };
  expect(await box.node([bin, "run", "app.bs"], { env })).toEqual(printed("one\n"));

  await box.stormc("run", "app.bs");
  chmodSync(join(box.cache, "programs"), 0o500);
  box.write({ "app.bs": printing("two") });
  const result = await box.stormc("run", "app.bs");
  chmodSync(join(box.cache, "programs"), 0o700);
  expect(result).toEqual(printed("two\n"));
});

test("a user without a home runs without a cache", async ({ box }) => {
  // Node throws like this for a user id that has no account.
  box.write({
    "app.bs": printing("one"),
    "homeless.cjs": 'require("node:os").homedir = () => { throw new Error("ENOENT"); };',
  });
  const env = { STORMC_CACHE: undefined, HOME: undefined, XDG_CACHE_HOME: undefined, LOCALAPPDATA: undefined };
  const stormc = (...words) => box.node(["--require", "./homeless.cjs", bin, ...words], { env });
  expect(await stormc("run", "app.bs")).toEqual(printed("one\n"));
  expect(await stormc("cache")).toEqual(printed(expect.stringContaining("There is no cache")));
  expect(readdirSync(box.folder).sort()).toEqual(["app.bs", "homeless.cjs"]);
});

test("V8 is given its code cache only if that is whole and was made by this Node", async ({ box }) => {
  copyOfStormc(box);
  const isUsed = async (change = "", flags = []) => {
    const script = `${change}; require("./copy/dist/launcher.cjs").loadCompiler("copy/dist").usedCodeCache`;
    return JSON.parse((await box.node([...flags, "-p", script], { env: { FORCE_COLOR: "0" } })).stdout);
  };
  expect(await isUsed()).toBe(true);
  for (const name of ["version", "arch", "platform"]) {
    expect(await isUsed(`Object.defineProperty(process, "${name}", { value: "other" })`), name).toBe(false);
  }
  expect(await isUsed("", ["--no-opt"])).toBe(false);

  const whole = readFileSync(box.path("copy", "dist", "compiler.cache"));
  for (const damaged of [Buffer.from(whole).fill(255, 5000, 5004), whole.subarray(0, 5000), ""]) {
    box.write({ "copy/dist/compiler.cache": damaged });
    expect(await isUsed()).toBe(false);
  }
});

test("the cache command shows and clears it", async ({ box }) => {
  expect(await box.stormc("cache")).toEqual(printed(expect.stringContaining("0 programs")));
  box.write({ "app.bs": printing("one") });
  await box.stormc("run", "app.bs");
  const { stdout } = await box.stormc("cache");
  expect(stdout).toContain(box.cache);
  expect(stdout).toContain("1 program,");
  expect(await box.stormc("cache", "clear")).toEqual(printed(expect.stringContaining("Removed 1 program")));
  expect(entries(box)).toEqual([]);
});
