import { promising } from "../promises.ts";
import type { Pause, UserThread } from "../scheduler.ts";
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
  return promising(blocking).unlessWaiting;
}

/** What takes the place of the runtime's own exports in the top loop. */
export function topLoopBindings(): Record<string, unknown> {
  return {
    Turnstile: InterruptibleTurnstile,
    waitOn: (queue: WaitQueue, awaits: string) =>
      waitInLine(
        () => waitOn(queue, awaits),
        () => wakeOne(queue),
      ),
    promising: promisingIfWaiting,
  };
}
