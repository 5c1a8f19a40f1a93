import { NeedsNode, ProgramEnd } from "./browser.ts";
import { isDebugging, systemErrorCode } from "./host.ts";
import { Abandoned, exitProgram, writeError } from "./output.ts";
import { writeUncaught } from "./trace.ts";

export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack size|stack (space|overflow)|too much recursion/i.test(error.message);
}

export function describeFailure(error: unknown): string {
  if (isStackOverflow(error)) return "Stack overflow: calls are nested too deeply, perhaps in an endless recursion.";
  if (!(error instanceof Error)) return "An exception was not caught, and could not be printed.";
  // The second is Deno's, for a permission that was not given.
  if (error instanceof NeedsNode || error.name === "NotCapable") return error.message;
  if (error instanceof Abandoned) return error.message;
  if ((error as NodeJS.ErrnoException).syscall === "write") return `Cannot write to standard output: ${error.message}`;
  if (systemErrorCode(error) === "ERR_WORKER_OUT_OF_MEMORY") {
    return "Out of memory: the program's objects no longer fit in the heap.";
  }
  if (error instanceof RangeError && /length|allocation|maximum/i.test(error.message)) {
    return "Out of memory: a string or a container grew too large.";
  }
  return `Internal error in stormc: ${error.message}`;
}

/** For something that Storm code cannot catch. */
export function reportFailure(error: unknown): void {
  if (error instanceof ProgramEnd) return;
  writeUncaught(describeFailure(error), error instanceof Error ? error : null);
  if (isDebugging() && error instanceof Error) writeError(`${error.stack}\n`);
}

export function failProgram(error: unknown): never {
  reportFailure(error);
  exitProgram(1);
}

/** Ends the program for an error in a callback, or a rejection, that no call from Storm was waiting for. */
export function failInJavaScript(error: unknown): never {
  writeError(`Uncaught in JavaScript: ${(error instanceof Error && error.stack) || String(error)}\n`);
  exitProgram(1);
}

/** For whatever is thrown out of a program. In a browser, its end is too, and the page hears of one that is bad. */
export function unwindProgram(error: unknown): void {
  if (!(error instanceof ProgramEnd)) failProgram(error);
  if (error.exitCode !== 0) throw error;
}
