// The optimiser must not change what a program prints, how it exits, or the trace of its uncaught exception.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { findProblem } from "./random-programs/compare.mjs";
import { render } from "./random-programs/fragment.mjs";
import { generateProgram } from "./random-programs/program.mjs";
import { shrink } from "./random-programs/shrink.mjs";

const folder = mkdtempSync(join(tmpdir(), "stormc-random-"));
const path = join(folder, "random.bs");
afterAll(() => rmSync(folder, { recursive: true }));

test.each(Array.from({ length: 50 }, (_, index) => index + 1))("both modes agree on program %i", async (seed) => {
  // vitest gives up on a worker that keeps its event loop busy for a minute.
  await setImmediate();
  const problem = findProblem(render(generateProgram(seed)), path);
  expect(problem, `shrink it with: npm run fuzz -- --seed ${seed} --count 1`).toBeUndefined();
});

test("a seed always gives the same program, and the next seed another", () => {
  expect(render(generateProgram(7))).toBe(render(generateProgram(7)));
  expect(render(generateProgram(7))).not.toBe(render(generateProgram(8)));
});

test("an error in any function that runs is a problem, although both modes agree on it", () => {
  expect(findProblem("void f() { missing(); } void main() { f(); }", path)?.kind).toBe("rejected");
});

test("a difference in output is a problem", () => {
  const source = "void main() { print(rand(0, 1000000000).toS + rand(0, 1000000000).toS); }";
  expect(findProblem(source, path)?.kind).toBe("differs when optimised");
});

test("shrinking keeps what fails and drops the rest", () => {
  const program = generateProgram(1);
  const { length } = render(program);
  const shrunk = shrink(program, (source) => source.includes("catch"), 60_000);
  expect(shrunk).toContain("catch");
  expect(shrunk.length).toBeLessThan(length / 10);
});
