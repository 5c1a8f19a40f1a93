import { type Pause, park, runningThread, startUserThread, type UserThread, type UThread, wake } from "./scheduler.ts";

/** How a future that several OS threads hold stays the same on all of them. */
export interface FutureLink {
  /** Tells whether no thread has done so before. */
  claim(): boolean;
  publish(outcome: Outcome): void;
  /** Has the result sent here when there is one. */
  subscribe(outcome: Outcome): void;
}

/** What the copies of a future on one OS thread share. Its result is one of the program's objects. */
export class Outcome {
  settled = false;
  failed = false;
  result: unknown = null;
  /** Why the thread that should have given the result is gone. */
  death: string | null = null;
  /** A call spawned on the same thread hands over its result as it is. Anything else is cloned for each reader. */
  copies = true;
  /** Whether the failure has been thrown or printed. */
  seen = false;
  /** Set for a detached future. It prints the failure. */
  reporter: UserThread | null = null;
  link: FutureLink | undefined = undefined;
  awaits = "a Future";
  private waiters: UThread[] | undefined = undefined;

  get isWanted(): boolean {
    return this.waiters !== undefined || this.reporter !== null;
  }

  wait(): Pause {
    if (this.waiters) this.waiters.push(runningThread());
    else this.waiters = [runningThread()];
    this.link?.subscribe(this);
    return park(this.awaits);
  }

  detach(reporter: UserThread): void {
    this.reporter = reporter;
    this.link?.subscribe(this);
  }

  /** The first result stands. Tells whether this is it. */
  settle(result: unknown, failed: boolean, death: string | null = null): boolean {
    if (this.settled || this.link?.claim() === false) return false;
    this.learn(result, failed, death);
    this.link?.publish(this);
    return true;
  }

  /** Takes the result, wherever it was given. */
  learn(result: unknown, failed: boolean, death: string | null): void {
    this.settled = true;
    this.result = result;
    this.failed = failed;
    this.death = death;
    if (this.waiters) for (const thread of this.waiters) wake(thread);
    this.waiters = undefined;
  }

  /** For a result that has come while no Storm code was running. */
  reportIfDetached(): void {
    if (this.failed && this.reporter) startUserThread(this.reporter);
    this.reporter = null;
  }
}
