import { failProgram } from "./failure.ts";
import { startWorker, systemErrorCode, type WorkerStart } from "./host.ts";
import { exitProgram, writeError } from "./output.ts";

/** Room for 50,000 calls of 5 kB each. Only the part that is used takes memory. */
export const deepStackMegabytes = 256;

/** Runs a program in a worker, since only a worker's stack can be enlarged without a flag, and ends as it does. */
export function runOnDeepStack(start: WorkerStart): void {
  startWorker(start, deepStackMegabytes)
    .on("exit", exitProgram)
    .on("error", (error) => {
      if (systemErrorCode(error) !== "ERR_WORKER_OUT_OF_MEMORY") failProgram(error);
      writeError("Out of memory: the program's objects no longer fit in the heap.\n");
      exitProgram(1);
    });
}
