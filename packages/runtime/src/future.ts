import { writeError } from "./output.ts";
import { type Pause, park, runningThread, startUserThread, type UserThread, type UThread, wake } from "./scheduler.ts";
import { type Describe, forgetFailure, watchFailure } from "./unread-failures.ts";

/** Storm code that gives the text for a call's exception, or for the death of its thread, to `take`. */
type FailureWriter = (exception: unknown, death: string | null, take: (text: string) => void) => unknown;

function describing(write: FailureWriter, exception: unknown, death: string | null): Describe {
  return (take) => write(exception, death, take);
}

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
  /** Set for the future of a `spawn`, whose failure must not go unnoticed. */
  failureWriter: FailureWriter | undefined = undefined;
  /** What has ended the call in imported code, if that is nothing that Storm code can catch. */
  private fault: unknown = undefined;
  private dropped = false;
  private unreadKey: string | undefined = undefined;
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

  /** Says that the program has thrown the future away. */
  drop(): void {
    this.dropped = true;
    if (!this.failed || this.seen) return;
    this.stopWatching();
    this.watch();
  }

  /** Says that the failure is being dealt with. */
  see(): void {
    this.seen = true;
    this.stopWatching();
    if (this.fault !== undefined) throw this.fault;
  }

  /** For a future that another OS thread may read, too. */
  stopWatching(): void {
    if (this.unreadKey !== undefined) forgetFailure(this.unreadKey);
    this.unreadKey = undefined;
  }

  /** Runs the call on this OS thread. */
  start(call: UserThread): void {
    this.copies = false;
    startUserThread(call).outcome = this;
  }

  /** Passes on a fault of the call to those who read the future. Tells whether anyone is waiting to. */
  breakOff(fault: unknown): boolean {
    if (this.settled || this.link) return false;
    const isAwaited = this.waiters !== undefined;
    this.fault = fault;
    this.failureWriter = undefined;
    this.learn(null, true, null);
    return isAwaited;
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
    if (failed && !this.isWanted && !this.link) this.watch();
    if (this.waiters) for (const thread of this.waiters) wake(thread);
    this.waiters = undefined;
  }

  /** For a result that has come while no Storm code was running. */
  reportIfDetached(): void {
    if (this.failed && this.reporter) startUserThread(this.reporter);
    this.reporter = null;
  }

  private watch(): void {
    if (this.failureWriter === undefined) return;
    const describe = describing(this.failureWriter, this.result, this.death);
    if (this.dropped) describe(writeError);
    else this.unreadKey = watchFailure(this, describe);
  }
}
