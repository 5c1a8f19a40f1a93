import { execFileSync } from "node:child_process";
import { isStackOverflow, type LoadedCompiler, loadCompiler, type Outcome, type Task } from "@stormc/compiler";

/** scripts/build.mjs defines it: the folder of the bundles, and a hash of them. */
declare const identity: { readonly folder: string; readonly build: string };

export const installation = identity;

let compiler: LoadedCompiler | undefined;

const childScript = `
const { folder, task } = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
require(folder + "/launcher.cjs").runCompiler(folder, task, false)
  .then((outcome) => process.stdout.write(JSON.stringify(outcome)));
`;

/** It is synchronous, as Node's module hooks must be. So a source that needs a deep stack takes another process. */
export function perform(task: Task): Outcome {
  const { folder } = installation;
  try {
    compiler ??= loadCompiler(folder);
    return compiler.perform(task, false);
  } catch (error) {
    compiler = undefined;
    if (!isStackOverflow(error)) throw error;
  }
  const options = { input: JSON.stringify({ folder, task }), encoding: "utf8", maxBuffer: Infinity } as const;
  const env = { ...process.env, NODE_OPTIONS: undefined };
  return JSON.parse(execFileSync(process.execPath, ["-e", childScript], { ...options, env })) as Outcome;
}
