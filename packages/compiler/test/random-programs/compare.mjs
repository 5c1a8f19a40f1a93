import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createContext, Script } from "node:vm";

const require = createRequire(import.meta.url);
const { performTask } = require("../../../../dist/compiler.cjs");
const library = require("../../../../dist/library.json");

const timeLimit = 5000;
const timed = { script: new Script("work()"), context: createContext() };

/** Runs a compiled program in this process, behind a `process` that records what it writes and how it ends. */
export function execute({ body, lineOffset, traces }) {
  const written = { 1: [], 2: [] };
  let result;
  const finish = (exitCode) => {
    const [output, errors] = [written[1], written[2]].map((chunks) => Buffer.concat(chunks).toString());
    result ??= { output, errors, exitCode };
  };
  const fs = {
    fstatSync: () => ({ isCharacterDevice: () => false }),
    writeSync(descriptor, bytes, offset) {
      written[descriptor].push(bytes.subarray(offset));
      return bytes.length - offset;
    },
  };
  const exit = (exitCode) => {
    finish(exitCode);
    throw new Error("The program has ended.");
  };
  const host = { env: {}, hrtime: process.hrtime, getBuiltinModule: () => fs, exit };
  const launch = { name: "stormc-program.js", lineOffset, traces: () => traces, arguments: [] };
  const { stackTraceLimit } = Error;
  try {
    timed.context.work = () => new Function("globalThis", body)({ process: host })(launch);
    timed.script.runInContext(timed.context, { timeout: timeLimit });
  } catch (error) {
    if (!result) return { fault: error.message };
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  const fault = result.errors.match(/^(Internal error|Stack overflow|Out of memory|Deadlock).*/m);
  return fault ? { fault: `${fault[0]}\n${result.errors}` } : result;
}

export function compile(task) {
  return performTask(task, library, { colour: false, deepStack: false });
}

function compileAndRun(path, optimize) {
  const program = { imports: [{ path, searchMain: true }], optimize };
  const perform = (kind) => compile({ kind, program });
  let outcome;
  try {
    outcome = perform("run");
  } catch (error) {
    return { fault: `The compiler crashed: ${error.stack}` };
  }
  if (outcome.kind === "failed") return { rejection: outcome.report };
  return outcome.executable.deferredErrors > 0 ? { rejection: perform("check").report } : execute(outcome.executable);
}

function runStorm(storm, path) {
  const { stdout, stderr, status, error } = spawnSync(storm, [path], { encoding: "utf8", timeout: 60_000 });
  if (error) throw error;
  return { output: stdout.replaceAll("-nan", "nan"), errors: stderr, exitCode: status };
}

export function firstDifference(expected, actual, parts) {
  const part = parts.find((name) => expected[name] !== actual[name]);
  if (!part) return undefined;
  const [left, right] = [expected, actual].map((result) => String(result[part]).split("\n"));
  let line = 0;
  while (left[line] === right[line]) line++;
  return `${part}, line ${line + 1}:\n  expected ${left[line]}\n  but got  ${right[line]}`;
}

/**
 * Writes a program to `path`, and runs it with and without the optimiser, and on `storm` if that is given. Gives
 * nothing if all agree, or else the `kind` of problem and its `details`.
 */
export function findProblem(source, path, storm) {
  writeFileSync(path, source);
  const plain = compileAndRun(path, false);
  if (plain.rejection) return { kind: "rejected", details: plain.rejection };
  if (plain.fault) return { kind: "fails unoptimised", details: plain.fault };
  const optimised = compileAndRun(path, true);
  const fault = optimised.rejection ?? optimised.fault;
  if (fault) return { kind: "fails optimised", details: fault };
  const changed = firstDifference(plain, optimised, ["output", "exitCode", "errors"]);
  if (changed) return { kind: "differs when optimised", details: changed };
  if (!storm) return undefined;
  const reference = runStorm(storm, path);
  if (/^@.* error:/im.test(reference.errors)) return { kind: "rejected by Storm", details: reference.errors };
  const differs = firstDifference(reference, plain, ["output", "exitCode"]);
  return differs && { kind: "differs from Storm", details: differs };
}
