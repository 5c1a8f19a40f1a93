// Runs random programs, compares them with what their evaluator says, and saves those on which something goes wrong.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { tryEdits } from "../packages/compiler/test/random-programs/edits.mjs";
import { generateProgram } from "../packages/compiler/test/random-programs/generate/program.mjs";
import { sourceOf } from "../packages/compiler/test/random-programs/model/source.mjs";
import { Examiner, MODES } from "../packages/compiler/test/random-programs/run/compare.mjs";
import { Installation } from "../packages/compiler/test/random-programs/run/installation.mjs";
import { shrink } from "../packages/compiler/test/random-programs/shrink.mjs";
import { compareSpread, spreadingProgram } from "../packages/compiler/test/random-programs/spreading.mjs";

const usage = `Usage: npm run fuzz -- [OPTIONS]
  --seed N       the first program's seed; the others follow it (1)
  --count N      how many programs to try (1000)
  --modes A,B    how to run each: ${MODES.join(", ")} or storm (all; storm if STORM is set)
  --shrink N     seconds to spend on shrinking each program that fails (90)
  --out DIR      where to save those programs (stormc-fuzz in the temporary folder)
  --bail         stop at the first program that fails
  --no-verify    do not check the intermediate form after each pass
  --stormc DIR   try another built checkout in place of this one
  --edits N      instead, edit each program N times, and compare partial compilations with whole ones.
                 With --modes built, those are builds
  --parallel     instead, compare programs made for --parallel with their serial runs
  --storm PATH   the real Storm, in place of the variable STORM. Programs then avoid its known faults`;

function readOptions() {
  const text = (fallback) => ({ type: "string", default: fallback });
  const flag = { type: "boolean" };
  const options = {
    seed: text("1"),
    count: text("1000"),
    modes: text(),
    shrink: text("90"),
    out: text(join(tmpdir(), "stormc-fuzz")),
    bail: flag,
    "no-verify": flag,
    stormc: text(),
    edits: text("0"),
    parallel: flag,
    storm: text(process.env.STORM || undefined),
  };
  try {
    const { values } = parseArgs({ options });
    for (const name of ["seed", "count", "shrink", "edits"]) {
      if (!/^\d+$/.test(values[name])) throw new Error(`--${name} takes a whole number, not '${values[name]}'`);
      values[name] = Number(values[name]);
    }
    const available = values.storm ? [...MODES, "storm"] : MODES;
    const modes = values.modes?.split(",") ?? available;
    const unknown = modes.find((mode) => !available.includes(mode));
    if (unknown !== undefined) throw new Error(`'${unknown}' is not among the modes ${available.join(", ")}`);
    return { ...values, modes };
  } catch (error) {
    console.error(`${error.message}\n\n${usage}`);
    process.exit(2);
  }
}

const options = readOptions();
const scratch = mkdtempSync(join(tmpdir(), "stormc-fuzz-"));
const installation = new Installation(scratch, options.stormc && resolve(options.stormc));
const examiner = new Examiner(installation, { storm: options.storm, verify: !options["no-verify"] });
process.on("exit", () => {
  examiner.close();
  rmSync(scratch, { recursive: true, force: true });
});

function save(name, content) {
  const path = join(options.out, name);
  mkdirSync(options.out, { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** As a conformance case: the source, and beside it the right output. */
function saveProgram(name, program) {
  save(`${name}.out`, program.expected.output);
  return save(`${name}.bs`, `// exit: ${program.expected.exitCode}\n${sourceOf(program)}`);
}

async function examineProgram(seed) {
  const program = generateProgram(seed, { portable: options.storm !== undefined });
  let problem = await examiner.findProblem(program, options.modes);
  if (!problem) return undefined;
  let path = saveProgram(`seed${seed}`, program);
  const { mode, kind, details } = problem;
  // Any careless cut makes a program that is rejected, so the reason has to stay the same.
  const reasonOf = (text) => (kind === "is rejected" ? /error(\[E\d+\])?: [^\d(\n]*/.exec(text)?.[0] : undefined);
  const stillFails = async () => {
    const found = await examiner.findProblem(program, kind === "has another trace" ? options.modes : [mode]);
    const isSame = found?.kind === kind && reasonOf(found.details) === reasonOf(details);
    if (isSame) problem = found;
    return isSame;
  };
  if (options.shrink > 0) {
    await shrink(program, stillFails, options.shrink * 1000);
    path = saveProgram(`seed${seed}_shrunk`, program);
  }
  console.log(
    `Seed ${seed}, ${mode}, ${kind}: ${path}\n${problem.details.split("\n").slice(0, 8).join("\n").trim()}\n`,
  );
  return problem;
}

function examineEdits(seed) {
  const { problem } = tryEdits(installation, seed, options.edits, options.modes.join() === "built");
  if (problem) console.log(`Seed ${seed} differs ${problem}\n`);
  return problem;
}

let jobs = 0;

function examineSpread(seed) {
  const source = spreadingProgram(seed);
  const { problem, jobs: done } = compareSpread(source, join(scratch, "random.bs"));
  jobs += done;
  if (problem) console.log(`${save(`seed${seed}.bs`, source)} ${problem.kind}\n${problem.details}\n`);
  return problem;
}

const examine = options.parallel ? examineSpread : options.edits > 0 ? examineEdits : examineProgram;
let failures = 0;
for (let done = 1; done <= options.count; done++) {
  if (await examine(options.seed + done - 1)) failures++;
  const isLast = done === options.count || (options.bail && failures > 0);
  if (done % 100 === 0 || isLast) console.log(`${done} programs, ${failures} with a problem`);
  if (isLast) break;
}
if (options.parallel) console.log(`Workers did part of ${jobs} jobs.`);
process.exit(failures === 0 ? 0 : 1);
