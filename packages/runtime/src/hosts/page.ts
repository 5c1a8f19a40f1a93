// Starts a program that was built for a browser.
import { embed } from "../embedding.ts";
import { unwindProgram } from "../failure.ts";
import { exitProgram } from "../output.ts";
import { promising } from "../promises.ts";
import type { UserThread } from "../scheduler.ts";
import { enableTraces, type ProgramScript } from "../trace.ts";

export type Entry = () => number | UserThread<number>;

/** Gives the exit code, whether the entry can block or not. */
export function* runEntry(entry: Entry): UserThread<number> {
  const result = entry();
  return typeof result === "number" ? result : yield* result;
}

/** The page outlives `main`, and so do its listeners and user threads. */
export async function openPage(entry: Entry, script: ProgramScript): Promise<void> {
  embed();
  enableTraces(script);
  try {
    const code = await promising(runEntry)(entry);
    if (code !== 0) exitProgram(code);
  } catch (error) {
    unwindProgram(error);
  }
}
