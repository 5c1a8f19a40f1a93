// Generated programs must print what their evaluator says, however stormc runs them. `npm run fuzz` tries more.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { NODE_KINDS } from "./random-programs/evaluate/expressions.mjs";
import { realText } from "./random-programs/evaluate/numbers.mjs";
import { generateProgram } from "./random-programs/generate/program.mjs";
import { sourceOf } from "./random-programs/model/source.mjs";
import { Examiner, MODES } from "./random-programs/run/compare.mjs";
import { Installation } from "./random-programs/run/installation.mjs";
import { shrink } from "./random-programs/shrink.mjs";

const storm = process.env.STORM;
const folder = mkdtempSync(join(tmpdir(), "stormc-random-"));
const examiner = new Examiner(new Installation(folder), { storm });
afterAll(() => {
  examiner.close();
  rmSync(folder, { recursive: true });
});

const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

test.each(seeds(30))("program %i gives its result in every mode", async (seed) => {
  const problem = await examiner.findProblem(generateProgram(seed), MODES);
  expect(problem, `shrink it with: npm run fuzz -- --seed ${seed} --count 1`).toBeUndefined();
});

test.runIf(storm).each(seeds(10))("program %i gives its result on Storm", async (seed) => {
  await setImmediate();
  expect(await examiner.findProblem(generateProgram(seed, { portable: true }), ["storm", "optimised"])).toBeUndefined();
});

test("a seed always gives the same program, and the next seed another", () => {
  expect(sourceOf(generateProgram(7))).toBe(sourceOf(generateProgram(7)));
  expect(sourceOf(generateProgram(7))).not.toBe(sourceOf(generateProgram(8)));
});

test("every kind of node is both written and run", () => {
  const missing = new Set(NODE_KINDS);
  for (let seed = 1; seed <= 500 && missing.size > 0; seed++)
    for (const kind of generateProgram(seed).expected.kinds) missing.delete(kind);
  expect([...missing]).toEqual([]);
});

test.each(MODES)("a wrong line or exit code is a problem when %s", async (mode) => {
  const program = generateProgram(2);
  const { expected } = program;
  for (const wrong of [{ output: `more\n${expected.output}` }, { exitCode: expected.exitCode + 1 }]) {
    program.expected = { ...expected, ...wrong };
    expect(await examiner.findProblem(program, [mode])).toMatchObject({ mode, kind: expect.stringContaining("wrong") });
  }
});

test("the evaluator prints fractions as C's %g does", () => {
  const numbers = [0.5, 100000, 1000000, 1234565, 1234575, 999999.5, 0.0001, 0.00001234, -0, -1 / 0];
  expect(numbers.map(realText).join(" ")).toBe(
    "0.5 100000 1e+06 1.23456e+06 1.23458e+06 1e+06 0.0001 1.234e-05 -0 -inf",
  );
});

test("shrinking keeps what fails and drops the rest", async () => {
  const program = generateProgram(2);
  const { length } = sourceOf(program);
  const [line] = program.expected.output.match(/^is\d+/m);
  await shrink(program, ({ expected }) => expected.output.includes(line), 60_000);
  expect(program.expected.output).toContain(line);
  expect(sourceOf(program).length).toBeLessThan(length / 10);
});
