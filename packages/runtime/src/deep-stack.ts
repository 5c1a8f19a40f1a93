import { failProgram } from "./failure.ts";
import { type WorkerStart, workerStackMegabytes } from "./host.ts";
import { leaveProfilesToWorker } from "./node/profiles.ts";
import { startProgramWorker } from "./node/program-worker.ts";
import { exitProgram } from "./output.ts";

/** Room for 50,000 calls of 5 kB each. Only the part that is used takes memory. */
export const deepStackMegabytes = 256;

let isDeep: boolean | undefined;

/** Whether this thread has that stack. Imported code and the other targets have to do with the usual one. */
export function hasDeepStack(): boolean {
  isDeep ??= workerStackMegabytes() === deepStackMegabytes;
  return isDeep;
}

/** Runs a program in a worker, since only a worker's stack can be enlarged without a flag, and ends as it does. */
export function runOnDeepStack(start: WorkerStart): void {
  leaveProfilesToWorker();
  startProgramWorker(start, deepStackMegabytes).on("exit", exitProgram).on("error", failProgram);
}
