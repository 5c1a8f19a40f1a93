import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { deepStackMegabytes, isStackOverflow, startWorker } from "@stormc/runtime";
import { checkedContent, withChecksum } from "./checksum.ts";
import type { Outcome, performTask, readLibrary, Task, TaskOptions } from "./tasks.ts";

/** The compiler, loaded from the files that scripts/build.mjs wrote into `folder`. */
export interface LoadedCompiler {
  perform(task: Task, colour: boolean, observer?: TaskOptions["observer"]): Outcome;
  /** V8's compiled form of what has run so far, which saves later runs from compiling the compiler. */
  codeCache(): Buffer;
  /** Whether the folder had such a cache that suits this compiler and this Node. */
  readonly usedCodeCache: boolean;
}

/**
 * What a code cache is good for. V8 compares only its flags, its own version without Node's patches, and the length of
 * the source, and crashes on a cache that passes those tests wrongly or is damaged. The source's first line holds its
 * hash, and the size of the executable tells apart two builds of one version of Node.
 */
function codeCacheHeading(source: string): string {
  const { version, versions, platform, arch, execPath } = process;
  const size = statSync(execPath).size;
  return `${source.slice(0, source.indexOf("\n"))} ${version} ${versions.v8} ${platform} ${arch} ${size}\n`;
}

function readCodeCache(folder: string, source: string): Buffer | undefined {
  try {
    return checkedContent(codeCacheHeading(source), readFileSync(join(folder, "compiler.cache")));
  } catch {
    return undefined;
  }
}

export function loadCompiler(folder: string): LoadedCompiler {
  const { Script } = process.getBuiltinModule("node:vm");
  const filename = join(folder, "compiler.cjs");
  const source = readFileSync(filename, "latin1");
  const cachedData = readCodeCache(folder, source);
  const script = new Script(`(function (module, require) {${source}\n})`, { filename, cachedData });
  const loaded = { exports: {} as { performTask: typeof performTask; readLibrary: typeof readLibrary } };
  script.runInThisContext()(loaded, process.getBuiltinModule);
  const library = loaded.exports.readLibrary(folder);
  return {
    perform: (task, colour, observer) =>
      loaded.exports.performTask(task, library, { colour, installation: folder, deepStack: false, observer }),
    codeCache: () => withChecksum(codeCacheHeading(source), script.createCachedData()),
    usedCodeCache: script.cachedDataRejected === false,
  };
}

/**
 * The compiler is much code that runs briefly. V8 does best by compiling all of it to plain machine code at once, and
 * optimising only what stays hot. The program that runs afterwards gets V8's own settings back, which we
 * know for the V8 of Node 20.
 */
function withCompilerTuning<Result>(work: () => Result): Result {
  if (!process.versions.v8.startsWith("11.3.")) return work();
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--always-sparkplug --interrupt-budget=2000000");
  try {
    return work();
  } finally {
    setFlagsFromString("--no-always-sparkplug --interrupt-budget=67584");
  }
}

const workerScript = `
const { parentPort, workerData: { compiler, task, options } } = require("node:worker_threads");
const { performTask, readLibrary } = require(compiler);
parentPort.postMessage(performTask(task, readLibrary(options.installation), options));
`;

/** Kept for the next task, as under `--watch`, when V8 has already compiled it. */
let warm: { readonly folder: string; readonly compiler: LoadedCompiler } | undefined;

/** Performs a task, and does it again on a deep stack if the source nests too far for this thread's. */
export async function runCompiler(folder: string, task: Task, colour: boolean): Promise<Outcome> {
  try {
    if (warm?.folder !== folder) warm = { folder, compiler: loadCompiler(folder) };
    const { compiler } = warm;
    return withCompilerTuning(() => compiler.perform(task, colour));
  } catch (error) {
    // It was stopped at some arbitrary point.
    warm = undefined;
    if (!isStackOverflow(error)) throw error;
  }
  const options = { colour, installation: folder, deepStack: true };
  const data = { compiler: join(folder, "compiler.cjs"), task, options };
  return new Promise((resolve, reject) => {
    startWorker({ code: workerScript, arguments: [], data }, deepStackMegabytes)
      .on("message", resolve)
      .on("error", reject);
  });
}
