import {
  cancelSleep,
  type Pause,
  runningThread,
  startUserThread,
  type UserThread,
  type UThread,
} from "../scheduler.ts";

/** Ends what was typed at the top loop. Storm code cannot catch it, but guards and `finally` parts run. */
export class Interruption extends Error {}

const heirs = new WeakMap<UThread, () => void>();

/** A wait for something that only one waiter gets. Should that come to one that has given up, `passOn` is called. */
export function* waitInLine(wait: () => Pause, passOn: () => void): UserThread<void> {
  const thread = runningThread();
  heirs.set(thread, passOn);
  yield* wait();
  heirs.delete(thread);
}

function* unwind(code: UserThread, error: Error): UserThread<void> {
  for (let step = code.throw(error); !step.done; step = code.next()) yield;
}

// biome-ignore lint/correctness/useYield: it is a user thread that never waits.
function* standIn(passOn: (() => void) | undefined): UserThread<void> {
  passOn?.();
}

/**
 * Throws `error` where a user thread waits, and gives the thread that its code goes on in. What it waited for may still
 * wake the old one, which must not disturb a later wait.
 */
export function interruptWait(thread: UThread, error: Error): UThread {
  const successor = startUserThread(unwind(thread.code, error));
  successor.id = thread.id;
  thread.code = standIn(heirs.get(thread));
  thread.awaits = undefined;
  cancelSleep(thread);
  return successor;
}
