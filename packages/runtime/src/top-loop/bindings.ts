import { promising } from "../promises.ts";
import type { Pause, UserThread } from "../scheduler.ts";
import { currentThread, ThreadRef } from "../threads/thread-ref.ts";
import { Turnstile } from "../turnstile.ts";
import { type WaitQueue, waitOn, wakeOne } from "../wait-queue.ts";
import { waitInLine } from "./interruption.ts";

class InterruptibleTurnstile extends Turnstile {
  /** An Event hands out no tickets, and lets all go on at once. */
  override wait(ticket: number, awaits: string): Pause {
    const wait = (): Pause => super.wait(ticket, awaits);
    return this.tickets === 0 ? wait() : waitInLine(wait, () => this.raise());
  }
}

/** Any virtual call counts as one that can block here, so a callback gives a Promise only if it does wait. */
function promisingIfWaiting(blocking: (...args: unknown[]) => UserThread): (...args: unknown[]) => unknown {
  return (...args) => {
    let finish: (() => unknown) | undefined;
    const promise = promising(function* () {
      try {
        const result = yield* blocking(...args);
        finish = () => result;
      } catch (error) {
        finish = () => {
          throw error;
        };
      }
    })();
    return finish ? finish() : promise.then(() => finish?.());
  };
}

/** What takes the place of the runtime's own exports in the top loop, where a Thread is only a name. */
export function topLoopBindings(): Record<string, unknown> {
  const named = new Map([[currentThread.name, currentThread]]);
  let lastId = 0;
  const newThread = (name = ""): ThreadRef => new ThreadRef({ id: ++lastId, slot: 0, name });
  return {
    newThread,
    namedThread: (name: string) => named.get(name) ?? named.set(name, newThread(name)).get(name),
    Turnstile: InterruptibleTurnstile,
    waitOn: (queue: WaitQueue, awaits: string) =>
      waitInLine(
        () => waitOn(queue, awaits),
        () => wakeOne(queue),
      ),
    promising: promisingIfWaiting,
  };
}
