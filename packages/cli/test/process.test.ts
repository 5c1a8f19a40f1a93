// What a program shows of itself as a process, whichever thread it runs on.
import { readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { finished, firstMatch, printed, test } from "./harness.ts";

const deep = "Int deep(Int n) { if (n == 0) { 1; } else { deep(n - 1) * deep(0); } }";

const kinds = [
  ["flat", "", ""],
  ["recursive", deep, "deep(argv.count.int + 2);"],
  ["threaded", "thread Far;\nvoid far() on Far {}", "far();"],
];

test.for(kinds)("JavaScript has signals, standard input and all its output (%s)", async ([, more, start], { box }) => {
  box.write({
    "sub/empty": "",
    "host.mjs": `import { once } from "node:events";
      import { text } from "node:stream/consumers";
      export async function probe() {
        const signalled = once(process, "SIGUSR2");
        const alive = setInterval(() => {}, 1000);
        process.kill(process.pid, "SIGUSR2");
        const [signal] = await signalled;
        process.chdir("sub");
        try { process.chdir("absent"); } catch (error) { console.log(error.code); }
        console.log(signal, process.cwd().endsWith("sub"), process.argv.at(-1), await text(process.stdin));
        process.stdout.write("x".repeat(1e6));
      }`,
    "app.bs": `use js;\njs "./host.mjs" { void probe() : async; }\n${more}\nvoid main() { ${start} probe(); print("!"); }`,
  });
  const { code, stdout, stderr } = await box.node(await box.launcher("optimised", "app.bs", ["word"]), {
    input: "typed",
  });
  expect([code, stderr, stdout.replace("x".repeat(1e6), "x")]).toEqual([
    0,
    "",
    "ENOENT\nSIGUSR2 true word typed\nx!\n",
  ]);
});

test.for(kinds)("a flood is not held back while the program computes (%s)", async ([, more, start], { box }) => {
  box.write({ "app.bs": `${more}\nvoid main() { ${start} for (Int i = 0; i < 20000; i++) print(i.toS); do {} }` });
  const child = box.start(await box.launcher("optimised", "app.bs"));
  const result = finished(child);
  await firstMatch(child, /19999\n/);
  child.kill();
  const stdout = Array.from({ length: 20_000 }, (_, at) => `${at}\n`).join("");
  expect(await result).toEqual({ code: "SIGTERM", stdout, stderr: "" });
});

test("a recursive program leaves one profile, which is its own", async ({ box }) => {
  box.write({ "app.bs": `${deep}\nInt main() { for (Int i = 0; i < 200; i++) deep(50000); 3; }` });
  const result = await box.node(["--cpu-prof", "--cpu-prof-dir=profiles", ...(await box.launcher("built", "app.bs"))]);
  const profiles = readdirSync(box.path("profiles")).map((name) => readFileSync(box.path("profiles", name), "utf8"));
  expect([result, profiles.map((text) => text.includes('"deep"'))]).toEqual([{ ...printed(""), code: 3 }, [true]]);
});

test("the failure of a spawn is reported once, unless its future is read", async ({ box }) => {
  const { code, stdout, stderr } = await box.runSource(`thread Far;
    void job(Str name) { throw StrError(name); }
    Future<void>? keptFar on Far;
    void keepFar() on Far { keptFar = spawn job("kept far"); yield(); }
    void farJob() on Far { job("dropped far"); }
    void readFar(Future<void> future) on Far { try { future.result; } catch (StrError e) {} }
    void main() {
      spawn job("dropped");
      spawn farJob();
      var kept = spawn job("kept");
      var read = spawn job("read");
      var sent = spawn job("sent");
      keepFar();
      readFar(sent);
      try { read.result; } catch (StrError e) { print(e.message); }
    }`);
  const reported = [...stderr.matchAll(/^Unhandled exception .*\n(.*)\n {4}at job/gm)].map((match) => match[1]);
  expect([code, stdout, reported]).toEqual([0, "read\n", ["dropped", "dropped far", "kept", "kept far"]]);
});

test("paths keep their roots where the platform is said to be Windows", async ({ box }) => {
  const paths = {
    "\\\\server\\share\\a\\..\\..\\b": "//server/share/../b",
    "\\\\.\\pipe\\name": "//./pipe/name",
    "\\\\?\\C:\\a": "//?/C:/a",
    "\\data\\a": "/data/a",
    "\\": "/",
    "C:\\": "C:/",
    "C:\\..\\a": "C:/../a",
  };
  const lines = Object.keys(paths).map((path) => `print(parsePath(${JSON.stringify(path)}).format);`);
  box.write({
    "windows.cjs": 'Object.defineProperty(process, "platform", { value: "win32" });',
    "app.bs": `use core:io;\nvoid main() { ${lines.join("\n")} }`,
  });
  const result = await box.node(["--require", "./windows.cjs", ...(await box.launcher("built", "app.bs"))]);
  expect(result).toEqual(printed(`${Object.values(paths).join("\n")}\n`));
});
