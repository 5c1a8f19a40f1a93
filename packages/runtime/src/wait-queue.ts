import { Fifo } from "./queue.ts";
import { type Pause, park, runningThread, type UThread, wake } from "./scheduler.ts";

export type WaitQueue = Fifo<UThread>;

export function newWaitQueue(): WaitQueue {
  return new Fifo();
}

export function waitOn(queue: WaitQueue, awaits: string): Pause {
  queue.push(runningThread());
  return park(awaits);
}

export function wakeOne(queue: WaitQueue): boolean {
  const thread = queue.shift();
  if (thread !== undefined) wake(thread);
  return thread !== undefined;
}

export function wakeAll(queue: WaitQueue): void {
  while (wakeOne(queue));
}
