// Links JavaScript that stands in for the code generator's, and runs it in both ways.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, describe, expect, test } from "vitest";
import { runtimeTable } from "../../../scripts/runtime-table.mjs";
import { linkExecutable, linkRuntime } from "../src/link.ts";
import { buildModules } from "../src/modules.ts";
import { writeBuild } from "../src/output-folder.ts";

function bundle(path, format) {
  const entryPoints = [fileURLToPath(new URL(path, import.meta.url))];
  return buildSync({ entryPoints, format, bundle: true, write: false, platform: "node" }).outputFiles[0].text;
}

const table = runtimeTable(bundle("../../runtime/src/index.ts", "esm"));
const loader = bundle("../src/load.ts", "cjs");
const folder = mkdtempSync(join(tmpdir(), "stormc-launch-"));
afterAll(() => rmSync(folder, { recursive: true }));

function launch(mode, code, { flags = [], ...options } = {}) {
  const program = {
    code,
    freeNames: table.exports.map(([name]) => name).filter((name) => code.includes(name)),
    entry: "main",
    blocking: code.includes("function* main"),
    deepStack: false,
    traces: {
      files: ["a.bs"],
      names: ["a.first", "a.second"],
      sites: [
        [0, 4, 2, 0, -1],
        [0, 9, 2, 1, -1],
      ],
      mappings: [1, 0, 0, 2, 0, 1],
    },
    deferredErrors: [],
    marks: [],
    modules: [],
    ...options,
  };
  const script = join(folder, mode === "built" ? "main.js" : "run.cjs");
  if (mode === "built")
    writeBuild(folder, "a", buildModules({ program }, table, { map: () => "{}", imports: () => "" }), []);
  else
    writeFileSync(
      script,
      `${loader}\nrunExecutable(${JSON.stringify(linkExecutable(program, table))}, process.argv.slice(2), ".");`,
    );
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, script, "--help", "b c"], {
    encoding: "utf8",
  });
  return { code: status, stdout, stderr };
}

test("only what is reached is linked", () => {
  expect(linkRuntime(table, ["programArguments", "Math"]).code).not.toContain("writeOutput");
  expect(linkRuntime(table, ["runProgram"]).code).not.toContain("setTimeout");
  expect(() => linkRuntime(table, ["noSuchBinding"])).toThrow("noSuchBinding");
});

describe.each(["loaded", "built"])("a %s program", (mode) => {
  test.each([false, true])("has arguments, output, traces and an exit code (deep stack: %s)", (deepStack) => {
    const code = `function first() { writeUncaught("failed", captureTrace()); }
function main() { writeOutput(programArguments().join("|")); first(); return 3; }`;
    expect(launch(mode, code, { deepStack })).toEqual({
      code: 3,
      stdout: "--help|b c",
      stderr: "failed\n    at a.first (a.bs:4:2)\n    at a.second (a.bs:9:2)\n",
    });
  });

  test("may declare the names that the runtime uses", () => {
    const code = `class Date {} function process() {} const pending = "ok"; function Buffer() {}
function main() { writeOutput(pending); return 0; }`;
    expect(launch(mode, code)).toEqual({ code: 0, stdout: "ok", stderr: "" });
  });

  test("recurses 50,000 deep through generators with large frames", () => {
    const locals = Array.from({ length: 200 }, (_, index) => `v${index}`);
    const code = `function* down(n) {
  const ${locals.map((name) => `${name} = n`)};
  if (n === 0) return yield* yieldUserThread(), 0;
  return (yield* down(n - 1)) + (${locals.join(" & ")}) / n;
}
function* main() { writeOutput(String(yield* down(50000))); return 0; }`;
    expect(launch(mode, code, { deepStack: true })).toEqual({ code: 0, stdout: "50000", stderr: "" });
  });

  test("reports a full heap", () => {
    const code = `function main() { writeOutput("before"); for (let list = null; ; ) list = { list }; }`;
    const result = launch(mode, code, { deepStack: true, flags: ["--max-old-space-size=32"] });
    expect(result).toEqual({ code: 1, stdout: "before", stderr: expect.stringMatching(/^Out of memory.*\n$/) });
  });

  test("reports a string that grows too long", () => {
    const result = launch(mode, `function main() { for (let text = "x"; ; ) text += text; }`);
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Out of memory.*\n {4}at a.first/) });
  });

  test("runs threads in turn, wakes sleepers by deadline and never early, and ends with main", () => {
    const code = `const done = newWaitQueue();
function* turns(name) { for (const n of [1, 2]) { writeOutput(name + n); yield* yieldUserThread(); } }
function* sleeper(ms) {
  const start = monotonicMicroseconds();
  yield* sleepUserThread(ms);
  writeOutput(monotonicMicroseconds() - start >= ms * 1000 ? " " + ms : " early");
  if (ms === 300.5) wakeAll(done);
}
function* main() {
  for (const thread of [turns("a"), turns("b"), ...[1e12, 300.5, 100, 200].map(sleeper)]) startUserThread(thread);
  yield* waitOn(done);
  return 7;
}`;
    expect(launch(mode, code)).toEqual({ code: 7, stdout: "a1b1a2b2 100 200 300.5", stderr: "" });
  });

  test("reports a deadlock", () => {
    const result = launch(mode, `function* main() { writeOutput("x"); yield* waitOn(newWaitQueue()); return 0; }`);
    expect(result).toEqual({ code: 1, stdout: "x", stderr: expect.stringMatching(/^Deadlock.*\n$/) });
  });
});
