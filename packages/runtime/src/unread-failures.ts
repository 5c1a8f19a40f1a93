// Spawned calls that have failed, and whose futures nobody has read. Each is reported once that is sure to stay so:
// when its future has been collected, or else when the program ends.
import { isEmbedded } from "./embedding.ts";
import { noteReport, withdrawReport } from "./exit-reports.ts";
import { atExit } from "./host.ts";
import { beforeProgramEnds, writeError } from "./output.ts";
import { currentThread } from "./threads/thread-ref.ts";

/** Gives the report's text to `take`. It runs the exception's own code, so it is put off for as long as it can be. */
export type Describe = (take: (text: string) => void) => void;

let unread: Map<string, Describe> | undefined;
let finalizer: FinalizationRegistry<string> | undefined;
let lastNumber = 0;

function report(key: string): void {
  const describe = unread?.get(key);
  forgetFailure(key);
  describe?.(writeError);
}

function reportAll(): void {
  for (const key of unread?.keys() ?? []) report(key);
}

function startWatching(): Map<string, Describe> {
  // A workers runtime may lack it.
  if (typeof FinalizationRegistry === "function") finalizer = new FinalizationRegistry(report);
  if (!isEmbedded()) beforeProgramEnds(reportAll);
  else {
    atExit((code) => {
      reportAll();
      return code;
    });
  }
  return new Map();
}

/** Gives the key for `forgetFailure`. `describe` must not hold on to `outcome`. */
export function watchFailure(outcome: object, describe: Describe): string {
  unread ??= startWatching();
  const key = `${currentThread.id}.${++lastNumber}`;
  unread.set(key, describe);
  finalizer?.register(outcome, key);
  // Only the first OS thread learns of the end in time.
  if (currentThread.id !== 0) describe((text) => unread?.has(key) && noteReport({ key, text }));
  return key;
}

export function forgetFailure(key: string): void {
  if (unread?.delete(key) && currentThread.id !== 0) withdrawReport(key);
}
