// Pieces run on threads, which leaves the event loop free to renew BullMQ's locks, and lets a piece be stopped.
import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { deepStackMegabytes, startWorker } from "@stormc/runtime";
import type { Result } from "../protocol.ts";
import type { Assignment } from "./runner-thread.ts";

function startRunner(): Worker {
  const code = `require(${JSON.stringify(__filename)}).runPieces()`;
  // An error that matters reaches whoever waits for the thread.
  return startWorker({ code, arguments: [] }, deepStackMegabytes).on("error", () => {});
}

export class Runners {
  private readonly idle: Worker[];

  constructor(count: number) {
    this.idle = Array.from({ length: count }, startRunner);
  }

  /** Gives nothing if `signal` stops it, and throws if the thread dies. */
  async run(assignment: Assignment, signal: AbortSignal): Promise<Result | undefined> {
    let thread = this.idle.pop() ?? startRunner();
    try {
      thread.postMessage(assignment);
      return (await once(thread, "message", { signal }))[0];
    } catch (error) {
      thread.terminate();
      thread = startRunner();
      if (!signal.aborted) throw error;
      return undefined;
    } finally {
      this.idle.push(thread);
    }
  }
}
