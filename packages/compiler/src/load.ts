import { join, resolve } from "node:path";
import { type Launch, runOnDeepStack, superviseThreads } from "@stormc/runtime";

/** Some UTF-8 in a file that is open. */
export interface StoredText {
  readonly descriptor: number;
  readonly position: number;
  readonly length: number;
}

/** A linked program. */
export interface Executable<Text = string | StoredText> {
  /** For `new Function`, with `$moduleText`. It returns a function that takes a `Launch` and runs the program. */
  readonly body: string;
  readonly lineOffset: number;
  /** The trace table, left as JSON because most runs never read it. */
  readonly traces: Text;
  /** None for a small program, which is all in `body`. */
  readonly modules: readonly Text[];
  readonly supervisor: keyof typeof supervisors | undefined;
  /** How many errors the program would raise if it called the functions that hold them. */
  readonly deferredErrors: number;
  /** For --explain-parallel. */
  readonly explanation?: string;
}

const supervisors = { runOnDeepStack, superviseThreads };

export const scriptName = "stormc-program.js";

/** Its text is also the worker's script, so it refers to nothing outside itself. */
function start(
  { body, lineOffset, traces, modules }: Executable,
  setting: Omit<Launch, "lineOffset" | "traces">,
): void {
  const read = (text: string | StoredText): string => {
    if (typeof text === "string") return text;
    const bytes = Buffer.allocUnsafe(text.length);
    const count = process.getBuiltinModule("node:fs").readSync(text.descriptor, bytes, 0, text.length, text.position);
    if (count < text.length) throw new Error("the program's file in the cache has been cut short");
    return bytes.toString();
  };
  const run = new Function("$moduleText", body)((at: number) => read(modules[at])) as (launch: Launch) => void;
  run({ ...setting, lineOffset, traces: () => read(traces) });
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
