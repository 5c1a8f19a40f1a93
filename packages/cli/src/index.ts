import { resolve } from "node:path";
import {
  cacheFolder,
  cacheLimit,
  type Executable,
  exitProgram,
  isDebugging,
  isTerminal,
  type Outcome,
  ProgramCache,
  type ProgramRequest,
  reasonOf,
  runCompiler,
  runExecutable,
  standardError,
  type Task,
  writeError,
  writeOutput,
} from "@stormc/compiler";
import { joinCluster, serveCluster } from "./cluster.ts";
import type { Command, RunCommand, WatchCommand } from "./command.ts";
import type { parseCommand, serve } from "./parse.ts";
import { parseQuickRun } from "./quick-run.ts";
import { withScriptArguments } from "./script.ts";
import { asStormWould, leadsToTopLoop, openTopLoop } from "./top-loop/open.ts";
import { writeTypes } from "./types.ts";
import { watch } from "./watch.ts";

export { loadCompiler, runCompiler } from "@stormc/compiler";

/** A built copy of stormc. */
export interface Installation {
  readonly version: string;
  /** A hash of everything in `folder`. */
  readonly build: string;
  readonly folder: string;
  /** Loads the bundle that holds yargs. */
  loadParser(): { parseCommand: typeof parseCommand; serve: typeof serve };
}

/** Carries out a command line, and ends the process. */
export async function main(commandLine: readonly string[], installation: Installation): Promise<void> {
  try {
    const words = withScriptArguments(commandLine);
    const command = parseQuickRun(words) ?? installation.loadParser().parseCommand(words, installation.version);
    await perform(asStormWould(command, words), installation);
  } catch (error) {
    const detail = isDebugging() && error instanceof Error ? error.stack : undefined;
    writeError(`stormc: internal error: ${error instanceof Error ? error.message : error}\n`);
    writeError(`${detail ?? "This is a fault in stormc, not in your program. STORMC_DEBUG=1 shows where."}\n`);
    exitProgram(1);
  }
}

async function perform(command: Command, installation: Installation): Promise<void> {
  switch (command.kind) {
    case "run":
      return run(command, installation);
    case "topLoop":
      return openTopLoop(command, installation, hasColour());
    case "check":
    case "build":
      return finish(await compile(command, installation));
    case "checkAsJson":
      return finishAsJson(await compile({ kind: "check", program: command.program }, installation));
    case "types":
      return finish(await writeTypes(command.program, (task) => compile(task, installation)));
    case "serve":
      return exitProgram(await installation.loadParser().serve(command, (task) => compile(task, installation)));
    case "watch":
      return watchCommand(command, installation);
    case "worker":
      return serveCluster(command, installation);
    case "cache":
      return finish(manageCache(command.clear, installation));
    case "print":
      return finish({ kind: "done", output: command.text });
    case "misuse":
      writeError(command.text);
      return exitProgram(2);
  }
}

function hasColour(): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(standardError);
}

async function compile(task: Task, { folder, build }: Installation): Promise<Outcome> {
  if (task.kind !== "build" || task.output === undefined) return runCompiler(folder, task, hasColour());
  const [cache, output] = [new ProgramCache(cacheFolder(), build), resolve(task.output)];
  const outcome = await runCompiler(
    folder,
    { ...task, memory: cache.findMemory(task.program, output) ?? "" },
    hasColour(),
  );
  if (outcome.kind === "done" && outcome.memory) cache.storeMemory(task.program, output, outcome.memory);
  return outcome;
}

function finish(outcome: Outcome): never {
  if (outcome.kind === "done") writeOutput(outcome.output);
  if (outcome.kind === "failed") writeError(outcome.report);
  exitProgram(outcome.kind === "failed" ? 1 : 0);
}

function finishAsJson(outcome: Outcome): never {
  const diagnostics = (outcome.kind === "failed" && outcome.problems) || [];
  writeOutput(`${JSON.stringify({ diagnostics })}\n`);
  exitProgram(outcome.kind === "failed" ? 1 : 0);
}

function watchCommand({ command, words }: WatchCommand, installation: Installation): Promise<void> {
  const { program } = command;
  const compileOnce = (): Promise<Outcome> =>
    command.kind === "run" ? compileIntoCache(program, installation) : compile(command, installation);
  return watch({ imports: program.imports, compile: compileOnce, words });
}

async function compileIntoCache(program: ProgramRequest, installation: Installation): Promise<Outcome> {
  const cache = new ProgramCache(cacheFolder(), installation.build);
  const outcome = await compile({ kind: "run", program, memory: cache.findMemory(program) }, installation);
  if (outcome.kind === "compiled") cache.store(program, outcome.inputs, outcome.executable, outcome.memory);
  return outcome;
}

async function run(command: RunCommand, installation: Installation): Promise<void> {
  const { program, arguments: programArguments } = command;
  let executable = new ProgramCache(cacheFolder(), installation.build).find(program);
  if (!executable) {
    const outcome = await compileIntoCache(program, installation);
    if (outcome.kind === "failed" && command.orTopLoop && leadsToTopLoop(program, outcome)) {
      return openTopLoop(command, installation, hasColour());
    }
    if (outcome.kind !== "compiled") finish(outcome);
    executable = outcome.executable;
  }
  warnOfDeferredErrors(executable);
  if (executable.explanation) writeError(executable.explanation);
  if (command.cluster !== undefined) await joinCluster(command.cluster, installation);
  runExecutable(executable, programArguments, installation.folder);
}

function warnOfDeferredErrors({ deferredErrors: count }: Executable): void {
  if (count === 0) return;
  const errors = count === 1 ? "1 error, raised if its function is" : `${count} errors, raised if their functions are`;
  writeError(`stormc: warning: the program has ${errors} called; see 'stormc check'\n`);
}

function manageCache(clear: boolean, { build }: Installation): Outcome {
  const folder = cacheFolder();
  if (folder === undefined) {
    return { kind: "done", output: "There is no cache, since you have no home folder. STORMC_CACHE can name one.\n" };
  }
  const cache = new ProgramCache(folder, build);
  const megabytes = (bytes: number): string => `${Number((bytes / 2 ** 20).toFixed(2))} MB`;
  try {
    const { entries, bytes } = cache.size();
    const contents = `${entries} ${entries === 1 ? "program" : "programs"}, ${megabytes(bytes)}`;
    if (clear) cache.clear();
    const limit = `${cacheLimit.entries} programs, ${megabytes(cacheLimit.bytes)}`;
    const output = clear
      ? `Removed ${contents} from ${folder}\n`
      : `Folder: ${folder}\nHolds:  ${contents}\nLimit:  ${limit}\n`;
    return { kind: "done", output };
  } catch (error) {
    return {
      kind: "failed",
      report: `stormc: error: cannot ${clear ? "clear" : "read"} '${folder}': ${reasonOf(error)}\n`,
    };
  }
}
