import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import { deepStackMegabytes, startWorker } from "@stormc/runtime";
import type { TopLoopSettings } from "./protocol.ts";

/** Starts the worker that holds the program. It replies `done` when it is ready for the first input. */
export function startTopLoop(settings: TopLoopSettings): Worker {
  const code = `require(${JSON.stringify(join(settings.folder, "top-loop.cjs"))})`;
  return startWorker({ code, arguments: [], data: settings }, deepStackMegabytes);
}
