// Workers could not share a program that grows. So in the top loop a Thread is a set of user threads on the one OS
// thread.
import type { Outcome } from "../future.ts";
import { runningThread, startUserThread, type UserThread, type UThread } from "../scheduler.ts";
import { currentThread, describeThread, ThreadRef } from "../threads/thread-ref.ts";

interface Delivery {
  readonly message: unknown;
  readonly outcome: Outcome;
}

/** What takes the place of the runtime's exports for threads. `runningOn` gives what `currentThread` stands for. */
export function localThreadBindings(
  deliver: (delivery: Delivery) => UserThread,
): Record<string, unknown> & { runningOn(): ThreadRef } {
  const homes = new WeakMap<UThread, ThreadRef>();
  const named = new Map([[currentThread.name, currentThread]]);
  let lastId = 0;
  const newThread = (name = ""): ThreadRef => new ThreadRef({ id: ++lastId, slot: 0, name });
  const runningOn = (): ThreadRef => homes.get(runningThread()) ?? currentThread;
  return {
    runningOn,
    newThread,
    namedThread: (name: string) => named.get(name) ?? named.set(name, newThread(name)).get(name),
    startUserThread: (code: UserThread) => void homes.set(startUserThread(code), runningOn()),
    // The library has made the copy.
    sendCall(thread: ThreadRef, message: unknown, outcome: Outcome): void {
      thread.slot = thread.id;
      outcome.awaits = `a call to ${describeThread(thread)}`;
      homes.set(startUserThread(deliver({ message, outcome })), thread);
    },
    answer({ outcome }: Delivery, result: unknown, failed: boolean): void {
      if (outcome.settle(result, failed)) outcome.reportIfDetached();
    },
  };
}
