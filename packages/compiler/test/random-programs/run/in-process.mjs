import { createContext, Script } from "node:vm";

const timeLimit = 5000;
const timed = { script: new Script("work()"), context: createContext() };

/** Runs a compiled program in this process, behind a `process` that records what it writes and how it ends. */
export function execute({ body, lineOffset, traces, modules }) {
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
    timed.context.work = () =>
      new Function("globalThis", "$moduleText", body)({ process: host }, (at) => modules[at])(launch);
    timed.script.runInContext(timed.context, { timeout: timeLimit });
  } catch (error) {
    if (!result) return { fault: error.message };
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  const fault = result.errors.match(/^(Internal error|Stack overflow|Out of memory|Deadlock).*/m);
  return fault ? { fault: `${fault[0]}\n${result.errors}` } : result;
}
