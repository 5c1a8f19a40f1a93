// Which command lines lead to the top loop. The loop itself is in bundles that only they load.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Import, type ProgramRequest, writeError } from "@stormc/compiler";
import { loadBundle } from "../bundle.ts";
import { type Command, type RunCommand, splitArguments } from "../command.ts";
import type { runTopLoop } from "./prompt.ts";

function withoutMissing(imports: readonly Import[]): Import[] {
  const missing = imports.filter(({ path }) => !existsSync(path));
  for (const { path } of missing) {
    writeError(`WARNING: The path ${resolve(path)} could not be found. Will not import it.\n`);
  }
  return imports.filter((item) => !missing.includes(item));
}

/** Without the word `run`, a command line is Storm's, and opens the top loop unless it has something to run. */
export function asStormWould(command: Command, words: readonly string[]): Command {
  if (command.kind !== "run" || splitArguments(words)[0].includes("run")) return command;
  const { program } = command;
  if (program.expression !== undefined) {
    return { ...command, program: { ...program, imports: withoutMissing(program.imports) } };
  }
  if (program.entry !== undefined || program.tests) return command;
  const searches = program.imports.some(({ searchMain }) => searchMain);
  return searches ? { ...command, orTopLoop: true } : { ...command, kind: "topLoop" };
}

/** A missing path beside one that exists is more likely a mistyped command, or an argument that belongs after `--`. */
export function leadsToTopLoop({ imports }: ProgramRequest, failure: { lacksMain?: boolean }): boolean {
  return failure.lacksMain === true || imports.every(({ path, searchMain }) => !searchMain || !existsSync(path));
}

export function openTopLoop(
  { program, arguments: programArguments }: Omit<RunCommand, "kind">,
  { folder, version }: { folder: string; version: string },
  colour: boolean,
): void {
  const loaded = loadBundle<{ runTopLoop: typeof runTopLoop }>(folder, "prompt.cjs");
  loaded.runTopLoop({ folder, imports: withoutMissing(program.imports), arguments: programArguments, colour }, version);
}
