import { onNode } from "./browser.ts";
import { failProgram } from "./failure.ts";
import { startProgramWorker, type WorkerStart } from "./host.ts";
import { exitProgram } from "./output.ts";

/** Room for 50,000 calls of 5 kB each. Only the part that is used takes memory. */
export const deepStackMegabytes = 256;

/** Runs a program in a worker, since only a worker's stack can be enlarged without a flag, and ends as it does. */
export function runOnDeepStack(start: WorkerStart): void {
  // A browser's workers have no more stack than its pages.
  if (!onNode) return void import(/* @vite-ignore */ String(start.code));
  startProgramWorker(start, deepStackMegabytes).on("exit", exitProgram).on("error", failProgram);
}
