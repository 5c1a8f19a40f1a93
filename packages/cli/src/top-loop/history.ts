import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export const HISTORY_SIZE = 1000;

function historyFile(): string {
  return process.env.STORMC_HISTORY ?? join(homedir(), ".stormc_history");
}

/** The lines of earlier runs, newest first. The top loop does as well without them, so a failure is no error. */
export function loadHistory(): string[] {
  try {
    const lines = readFileSync(historyFile(), "utf8").split("\n").filter(Boolean);
    const kept = lines.slice(-HISTORY_SIZE);
    if (lines.length > 2 * HISTORY_SIZE) writeFileSync(historyFile(), `${kept.join("\n")}\n`);
    return kept.reverse();
  } catch {
    return [];
  }
}

/** Appending lets several top loops share the file. */
export function addToHistory(line: string): void {
  try {
    if (line.trim() !== "") appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    // As above.
  }
}
