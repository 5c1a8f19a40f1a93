// Compiles in the test's own process. Most of a short command's time goes into warming the compiler up, so for hundreds
// of programs this is several times quicker. They still run through the real command.
import { createRequire } from "node:module";
import { join } from "node:path";
import { Verifier } from "../../codegen/test/verifier/verifier.mjs";
import { ProgramCache } from "../../compiler/src/cache.ts";
import { root } from "./harness.ts";

const { identity, loadCompiler } = createRequire(import.meta.url)(join(root, "dist", "launcher.cjs"));
const compiler = loadCompiler(identity.folder);

export function performIn(box, task) {
  const outer = process.cwd();
  process.chdir(box.folder);
  try {
    const outcome = compiler.perform(task, false, task.kind === "run" ? new Verifier() : undefined);
    if (outcome.kind === "compiled") {
      new ProgramCache(box.cache, identity.build).store(task.program, outcome.inputs, outcome.executable);
    }
    return outcome;
  } finally {
    process.chdir(outer);
  }
}

export function requestFor(path, mode = "optimised") {
  const spread = mode === "spread" ? { parallel: "quietly", threads: 2 } : {};
  return { imports: [{ path, searchMain: true }], optimize: mode !== "unoptimised", ...spread };
}

/** Like the sandbox's `launcher`, with the compiling done already. */
export async function warmLauncher(box, mode, path, programArguments = []) {
  const program = requestFor(path, mode);
  if (mode !== "built") {
    performIn(box, { kind: "run", program });
    return box.launcher(mode, path, programArguments);
  }
  const output = join(box.top, "built");
  const outcome = performIn(box, { kind: "build", program, output, emitIr: false });
  if (outcome.kind === "failed") throw new Error(`the build failed:\n${outcome.report}`);
  return [join(output, "main.js"), ...programArguments];
}
