// Failed writes that the program has not asked about. They are reported when it ends.
import { writeError } from "@stormc/runtime";

/** Each report, and whether it makes the program fail. */
let lostWrites: Map<string, boolean> | undefined;

export function reportAtExit(text: string, fatal: boolean): void {
  if (lostWrites === undefined) {
    lostWrites = new Map();
    process.on("exit", reportLostWrites);
  }
  lostWrites.set(text, fatal || lostWrites.get(text) === true);
}

export function withdrawReport(text: string): void {
  lostWrites?.delete(text);
}

function reportLostWrites(code: number): void {
  for (const [text, fatal] of lostWrites ?? []) {
    writeError(`${text}. The program did not check the stream's 'error'.\n`);
    if (fatal && code === 0) process.exitCode = 1;
  }
}
