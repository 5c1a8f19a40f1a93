import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Worker } from "bullmq";
import type { Connection } from "../connection.ts";
import type { SignedPiece } from "../protocol.ts";

/** In milliseconds. */
const firstPause = 50;
const longestPause = 2000;

/**
 * BullMQ pauses only after a lost connection. If Redis refuses to hand out a job, as it does when it is full or has
 * become a replica, BullMQ asks again at once. This worker waits first, and twice as long each time.
 */
export function patientWorkerClass(bullmq: Connection["bullmq"]): typeof Worker<SignedPiece> {
  return class extends bullmq.Worker<SignedPiece> {
    private refusals = 0;

    protected override async moveToActive(token: string, name?: string): Promise<Job<SignedPiece>> {
      try {
        const job = await super.moveToActive(token, name);
        this.refusals = 0;
        return job;
      } catch (error) {
        await sleep(Math.min(firstPause * 2 ** this.refusals++, longestPause));
        throw error;
      }
    }
  };
}
