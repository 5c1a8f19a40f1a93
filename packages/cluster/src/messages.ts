import { writeError } from "@stormc/runtime";

/** A failure that is the user's to mend. Its message holds no password. */
export class ClusterError extends Error {}

export function warn(text: string): void {
  writeError(`stormc: warning: ${text}\n`);
}

/** In milliseconds. */
const quietPeriod = 60_000;
const recentWarnings = new Set<string>();

/** For trouble that may last, and is then met again and again. */
export function warnSeldom(text: string): void {
  if (recentWarnings.has(text)) return;
  recentWarnings.add(text);
  setTimeout(() => recentWarnings.delete(text), quietPeriod).unref();
  warn(text);
}

export function fail(text: string): never {
  writeError(`stormc: error: ${text}\n`);
  process.exit(1);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** For text that comes from Redis, which must not steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{C}/gu, "?").slice(0, 300);
}
