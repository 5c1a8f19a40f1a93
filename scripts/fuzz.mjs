// Runs random programs with and without the optimiser, and saves those on which something goes wrong.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { findProblem } from "../packages/compiler/test/random-programs/compare.mjs";
import { tryEdits } from "../packages/compiler/test/random-programs/edits.mjs";
import { render } from "../packages/compiler/test/random-programs/fragment.mjs";
import { generateProgram } from "../packages/compiler/test/random-programs/program.mjs";
import { shrink } from "../packages/compiler/test/random-programs/shrink.mjs";
import { compareSpread, spreadingProgram } from "../packages/compiler/test/random-programs/spreading.mjs";

const usage = `Usage: npm run fuzz -- [OPTIONS]
  --seed N      the first program's seed; the others follow it (1)
  --count N     how many programs to try (1000)
  --shrink N    seconds to spend on shrinking each program that fails (90)
  --out DIR     where to save those programs (stormc-fuzz in the temporary folder)
  --edits N     instead, edit each program N times, and compare partial compilations with whole ones
  --parallel    instead, compare each, and a program made for the purpose, with its run under --parallel
  --storm PATH  compare with this Storm too, on programs that avoid its known faults`;

function readOptions() {
  const text = (fallback) => ({ type: "string", default: fallback });
  const out = text(join(tmpdir(), "stormc-fuzz"));
  const options = {
    seed: text("1"),
    count: text("1000"),
    shrink: text("90"),
    edits: text("0"),
    out,
    parallel: { type: "boolean" },
    storm: { type: "string" },
  };
  try {
    const { values } = parseArgs({ options });
    for (const name of ["seed", "count", "shrink", "edits"]) {
      if (!/^\d+$/.test(values[name])) throw new Error(`--${name} takes a whole number, not '${values[name]}'`);
      values[name] = Number(values[name]);
    }
    return values;
  } catch (error) {
    console.error(`${error.message}\n\n${usage}`);
    process.exit(2);
  }
}

const options = readOptions();
const scratch = mkdtempSync(join(tmpdir(), "stormc-fuzz-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const examine = (source) => findProblem(source, join(scratch, "random.bs"), options.storm);

function save(name, source) {
  const path = join(options.out, name);
  mkdirSync(options.out, { recursive: true });
  writeFileSync(path, source);
  return path;
}

function report(seed, program, problem) {
  let path = save(`seed${seed}.bs`, render(program));
  let { details } = problem;
  // Any careless cut makes a program that is rejected, so shrinking one would lose the cause.
  if (options.shrink > 0 && problem.kind !== "rejected") {
    const stillFails = (source) => {
      const found = examine(source);
      if (found?.kind === problem.kind) details = found.details;
      return found?.kind === problem.kind;
    };
    path = save(`seed${seed}_shrunk.bs`, shrink(program, stillFails, options.shrink * 1000));
  }
  console.log(`Seed ${seed} ${problem.kind}: ${path}\n${details.split("\n").slice(0, 8).join("\n")}\n`);
}

function examineEdits(seed, source) {
  const { problem } = tryEdits(source, scratch, seed, options.edits);
  if (problem) console.log(`Seed ${seed} differs ${problem}\n`);
  return problem;
}

let jobs = 0;

function examineSpread(seed, source) {
  const results = [source, spreadingProgram(seed)].map((text, at) => {
    const result = compareSpread(text, join(scratch, "random.bs"));
    jobs += result.jobs;
    if (result.problem)
      console.log(`${save(`seed${seed}_${at}.bs`, text)} ${result.problem.kind}\n${result.problem.details}\n`);
    return result.problem;
  });
  return results.find(Boolean);
}

function examineSeed(seed) {
  const program = generateProgram(seed, { portable: options.storm !== undefined });
  if (options.parallel) return examineSpread(seed, render(program));
  if (options.edits > 0) return examineEdits(seed, render(program));
  const problem = examine(render(program));
  if (problem) report(seed, program, problem);
  return problem;
}

let failures = 0;
for (let done = 1; done <= options.count; done++) {
  if (examineSeed(options.seed + done - 1)) failures++;
  if (done % 100 === 0 || done === options.count) console.log(`${done} programs, ${failures} with a problem`);
}
if (options.parallel) console.log(`Workers did part of ${jobs} jobs.`);
process.exitCode = failures === 0 ? 0 : 1;
