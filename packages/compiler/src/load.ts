import { join, resolve } from "node:path";
import { type Launch, runOnDeepStack, superviseThreads } from "@stormc/runtime";

/** A linked program, as the cache stores it. */
export interface Executable {
  /** For `new Function`. It returns a function that takes a `Launch` and runs the program. */
  readonly body: string;
  readonly lineOffset: number;
  /** The trace table, left as JSON because most runs never read it. */
  readonly traces: string;
  readonly supervisor: keyof typeof supervisors | undefined;
  /** How many errors the program would raise if it called the functions that hold them. */
  readonly deferredErrors: number;
  /** For --explain-parallel. */
  readonly explanation?: string;
}

const supervisors = { runOnDeepStack, superviseThreads };

export const scriptName = "stormc-program.js";

/** Its text is also the worker's script, so it refers to nothing outside itself. */
function start({ body, lineOffset, traces }: Executable, setting: Omit<Launch, "lineOffset" | "traces">): void {
  const run = new Function(body)() as (launch: Launch) => void;
  run({ ...setting, lineOffset, traces: () => traces });
}

/** A library's npm package comes with stormc, or else is one that the user has installed. */
export function packageOriginsFor(installation: string): string[] {
  return [join(installation, "launcher.cjs"), resolve("package.json")];
}

/** Runs a program, which ends the process when it is done. */
export function runExecutable(executable: Executable, programArguments: string[], installation: string): void {
  const setting = { name: scriptName, arguments: programArguments, origins: packageOriginsFor(installation) };
  if (executable.supervisor) {
    const code = `(${start})(...require("node:worker_threads").workerData)`;
    supervisors[executable.supervisor]({ code, arguments: [], data: [executable, setting] });
  } else {
    start(executable, setting);
  }
}
