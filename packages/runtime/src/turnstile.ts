import { Fifo } from "./queue.ts";
import { type Pause, park, runningThread, type UThread, wake } from "./scheduler.ts";

/** Where the two counts are once several OS threads hold them. */
export interface SharedCounts {
  readonly cells: Int32Array;
  readonly level: number;
  readonly tickets: number;
  /** Has the turnstile's `release` called whenever another thread raises the level, for as long as it has waiters. */
  watch(turnstile: Turnstile): void;
}

/**
 * What Sema, Lock and Event are made of. A waiter has a ticket, and goes on once the level has passed it. So waiters
 * go in the order in which they came, on whichever OS thread they are. Both counts wrap.
 */
export class Turnstile {
  level: number;
  tickets = 0;
  shared: SharedCounts | undefined = undefined;
  /** For a Lock: the user thread of this OS thread that holds it, and how many times. */
  holder = 0;
  depth = 0;
  private waiters: Fifo<[ticket: number, thread: UThread]> | undefined = undefined;

  constructor(level: number) {
    this.level = Math.min(level, 2 ** 31 - 1);
  }

  currentLevel(): number {
    return this.shared ? Atomics.load(this.shared.cells, this.shared.level) : this.level;
  }

  takeTicket(): number {
    if (this.shared) return Atomics.add(this.shared.cells, this.shared.tickets, 1);
    this.tickets = (this.tickets + 1) | 0;
    return (this.tickets - 1) | 0;
  }

  hasPassed(ticket: number): boolean {
    return ((this.currentLevel() - ticket) | 0) > 0;
  }

  hasWaiters(): boolean {
    return this.waiters?.first() !== undefined;
  }

  wait(ticket: number, awaits: string): Pause {
    this.waiters ??= new Fifo();
    this.waiters.push([ticket, runningThread()]);
    this.shared?.watch(this);
    return park(awaits);
  }

  raise(): void {
    if (this.shared) Atomics.add(this.shared.cells, this.shared.level, 1);
    else this.level = (this.level + 1) | 0;
    this.raised();
  }

  /** Raises the level if its lowest bit is `parity`. An Event is set while its level is odd. */
  raiseFrom(parity: number): void {
    const level = this.currentLevel();
    if ((level & 1) !== parity) return;
    if (this.shared) Atomics.compareExchange(this.shared.cells, this.shared.level, level, level + 1);
    else this.level = (level + 1) | 0;
    this.raised();
  }

  /** Wakes those whose tickets have been passed, and tells whether there were any. */
  release(): boolean {
    let any = false;
    for (let first = this.waiters?.first(); first && this.hasPassed(first[0]); first = this.waiters?.first()) {
      this.waiters?.shift();
      wake(first[1]);
      any = true;
    }
    return any;
  }

  private raised(): void {
    if (this.shared) Atomics.notify(this.shared.cells, this.shared.level);
    this.release();
  }
}
