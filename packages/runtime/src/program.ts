import { setProgramArguments } from "./arguments.ts";
import { unwindProgram } from "./failure.ts";
import { commandLineArguments } from "./host.ts";
import { setPackageOrigins } from "./origins.ts";
import { exitProgram } from "./output.ts";
import { runUserThreads, type UserThread } from "./scheduler.ts";
import { enableTraces, type ProgramScript } from "./trace.ts";

export interface Launch extends ProgramScript {
  readonly arguments: string[];
  readonly origins: readonly string[];
}

/** Runs an entry function that gives the exit code, and ends the process. */
export function runProgram(entry: () => number, launch: Launch): void {
  prepare(launch);
  try {
    exitProgram(entry());
  } catch (error) {
    unwindProgram(error);
  }
}

/** The same for an entry that can block. It is separate so that other programs carry no scheduler. */
export function runBlockingProgram(entry: () => UserThread<number>, launch: Launch): void {
  prepare(launch);
  runUserThreads(entry());
}

function prepare(launch: Launch): void {
  setProgramArguments(launch.arguments);
  setPackageOrigins(launch.origins);
  enableTraces(launch);
}

/** Describes a program that `stormc build` wrote, and that starts from the file at `address`. */
export function builtLaunch(script: ProgramScript, address: string): Launch {
  return { ...script, arguments: commandLineArguments(), origins: [address] };
}
