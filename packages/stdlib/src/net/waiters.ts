import { type UserThread, waitForHost } from "@stormc/runtime";

/** Starts a timer, unless `milliseconds` is 0 or less. A time beyond what a timer takes counts as no limit too. */
export function startTimeout(milliseconds: number, expire: () => void): ReturnType<typeof setTimeout> | undefined {
  return milliseconds > 0 && milliseconds < 2 ** 31 - 1 ? setTimeout(expire, Math.ceil(milliseconds)) : undefined;
}

/** User threads that wait for the host to change the state of one object. */
export class HostWaiters {
  private readonly waiting: Set<() => void> = new Set();

  /** Waits until `ready` holds, and gives false if the time runs out first. */
  *until(ready: () => boolean, milliseconds: number): UserThread<boolean> {
    if (ready()) return true;
    let expired: boolean = false;
    const timer: ReturnType<typeof setTimeout> | undefined = startTimeout(milliseconds, (): void => {
      expired = true;
      this.wake();
    });
    while (!expired && !ready()) yield* waitForHost<void>((resume: () => void): void => void this.waiting.add(resume));
    clearTimeout(timer);
    return ready();
  }

  /** Has every waiter test its condition again. */
  wake(): void {
    for (const resume of this.waiting) resume();
    this.waiting.clear();
  }
}
