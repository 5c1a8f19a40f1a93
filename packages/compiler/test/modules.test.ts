// A large program is cut into modules, which are loaded on demand.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { execute } from "./random-programs/run/in-process.mjs";
import { Installation, runProcess } from "./random-programs/run/installation.mjs";

const folder = mkdtempSync(join(tmpdir(), "stormc-modules-"));
afterAll(() => rmSync(folder, { recursive: true }));
const installation = new Installation(folder);
const path = join(folder, "large.bs");
const program = { imports: [{ path, searchMain: true }], optimize: false };

/** `step999` adds 1000 to `total`, and throws at the bottom if it is told to. Each step is on a line of its own. */
const steps = Array.from(
  { length: 1000 },
  (_, at) =>
    `class Box${at} { Int size; } void step${at}(Bool fails) { Box${at} box; total += ++box.size; ` +
    `${at === 0 ? 'if (fails) throw InternalError("deep");' : `step${at - 1}(fails);`} }`,
).join("\n");

function write(rest) {
  writeFileSync(path, `use js; ${steps}\nInt total on Compiler;\n${rest}`.replaceAll("(Bool fails)", "$& on Compiler"));
}

function loadsOf(main) {
  write(main);
  const { executable } = installation.perform({ kind: "run", program });
  const loaded = [];
  const modules = new Proxy(executable.modules, { get: (all, at) => loaded.push(at) && all[at] });
  return { ...execute({ ...executable, modules }), loaded, count: executable.modules.length };
}

function runTwice(rest) {
  write(rest);
  const words = [installation.command, "run", "--no-optimize", path];
  const [cold, warm] = [0, 1].map(() => runProcess(process.execPath, words, { STORMC_CACHE: join(folder, "cache") }));
  expect(warm).toEqual(cold);
  return warm;
}

test("a run loads only the modules that it comes to, and each once", () => {
  const short = loadsOf('void main() on Compiler { if (argv.any) step999(false); print("usage"); }');
  const long = loadsOf("void main() on Compiler { step999(false); step999(false); print(total.toS); }");
  expect([short.output, long.output]).toEqual(["usage\n", "2000\n"]);
  expect(short.loaded.length).toBeLessThan(short.count / 4);
  expect(new Set(long.loaded).size).toBe(long.count);
  expect(long.loaded).toHaveLength(long.count);
});

test("a trace through several modules has each call once", () => {
  const { errors } = runTwice("void main() on Compiler { step220(true); step999(false); }");
  const places = [...errors.matchAll(/at (\w+) \(.*:(\d+):\d+\)/g)].map(([, name, line]) => `${name} ${line}`);
  expect(places).toEqual([...Array.from({ length: 221 }, (_, at) => `step${at} ${at + 1}`), "main 1002"]);
});

test("each OS thread has the modules, and objects go between them", () => {
  const { output } = runTwice(`thread Other;
    Box7 grown(Box900 box) on Other { Box7 other; other.size = box.size + 1; other; }
    void main() on Compiler { step999(false); Box900 box; box.size = total; print(grown(box).size.toS); }`);
  expect(output).toBe("1001\n");
});

test("modules share what the program imports from JavaScript", () => {
  const { output } = runTwice(`
    js "node:path" { Str basename(Str path); }
    void main() on Compiler { step999(false); print(basename("a/" + total.toS)); }`);
  expect(output).toBe("1000\n");
});
