// Damages the conformance programs at random. The compiler must answer with diagnostics or with valid JavaScript.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { loadCompiler } from "../src/bundles.ts";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const cases = join(root, "test-fixtures", "conformance");
const folder = mkdtempSync(join(tmpdir(), "stormc-mutations-"));
afterAll(() => rmSync(folder, { recursive: true }));

const programs = readdirSync(cases, { recursive: true })
  .filter((name) => /^[^\\/]+[\\/][^\\/]+\.bs$/.test(name))
  .sort();

/** Each takes the tokens and two places among them. */
const edits = {
  remove: (tokens, at) => tokens.toSpliced(at, 1),
  repeat: (tokens, at) => tokens.toSpliced(at, 0, tokens[at]),
  insert: (tokens, at, other) => tokens.toSpliced(at, 0, tokens[other]),
  replace: (tokens, at, other) => tokens.with(at, tokens[other]),
  cut: (tokens, at) => tokens.slice(0, at + 1),
  // A word in place of a word mostly still parses, and so reaches the checker and the code generator.
  rename: (tokens, at, other) => {
    const words = [...tokens.keys()].filter((index) => /^\w/.test(tokens[index]));
    return words.length === 0 ? tokens : tokens.with(words[at % words.length], tokens[words[other % words.length]]);
  },
};

const mutant = fc
  .tuple(
    fc.constantFrom(...programs),
    fc.array(fc.tuple(fc.constantFrom(...Object.keys(edits), "rename", "rename", "rename"), fc.nat(), fc.nat()), {
      minLength: 1,
      maxLength: 2,
    }),
  )
  .map(([name, changes]) => {
    let tokens = readFileSync(join(cases, name), "utf8").match(/\w+\s*|\S\s*/gu);
    for (const [edit, at, other] of changes) tokens = edits[edit](tokens, at % tokens.length, other % tokens.length);
    return tokens.join("");
  });

test.each([1, 2, 3, 4])("mutated programs never crash the compiler (seed %i)", async (seed) => {
  const compiler = loadCompiler(join(root, "dist"));
  const path = join(folder, "mutant.bs");
  const program = { imports: [{ path, searchMain: true }], optimize: true };
  const property = fc.asyncProperty(fc.noBias(mutant), async (source) => {
    // vitest gives up on a worker that keeps its event loop busy for a minute.
    await setImmediate();
    writeFileSync(path, source);
    for (const kind of ["check", "run"]) {
      const outcome = compiler.perform({ kind, program }, false);
      if (outcome.kind === "failed")
        expect(outcome.report).toMatch(/^.*mutant\.bs:\d+:\d+: error\[|no function 'main'/);
      if (outcome.kind === "compiled") new Function(outcome.executable.body);
    }
  });
  await fc.assert(property, { seed, numRuns: 100, endOnFailure: true });
});
