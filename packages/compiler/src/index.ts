// Nothing here imports the parser, checker or code generator: `runCompiler` loads them when a task needs them.
export {
  exitProgram,
  isDebugging,
  isStackOverflow,
  isTerminal,
  standardError,
  writeError,
  writeOutput,
} from "@stormc/runtime";
export { type LoadedCompiler, loadCompiler, runCompiler } from "./bundles.ts";
export { cacheFolder, cacheLimit, ProgramCache } from "./cache.ts";
export { reasonOf } from "./command-error.ts";
export { writeDeclarations } from "./declaration-file.ts";
export { findInstalled } from "./dependencies.ts";
export type { SingleModule } from "./exports/single-module.ts";
export { holdsSources, type Input, isUnchanged } from "./inputs.ts";
export { type Executable, runExecutable } from "./load.ts";
export type { Problem } from "./report.ts";
export type { Import, ProgramRequest, Target, TestRequest } from "./request.ts";
export type { Outcome, Task } from "./tasks.ts";
export type { TopLoopReply, TopLoopRequest, TopLoopSettings } from "./top-loop/protocol.ts";
export { startTopLoop } from "./top-loop/start.ts";
