import { type UserThread, waitForHost } from "@stormc/runtime";
import { Cursor, type RowSource, type Value } from "./cursor.ts";
import type { SqlFailure } from "./failure.ts";
import type { Need } from "./link.ts";

/** The socket is paused when this many rows have come that nobody has asked for. */
const READ_AHEAD = 256;

export interface Valve {
  pause(): void;
  resume(): void;
}

/** Rows that a server pushes, for a cursor that pulls them. */
export class RowStream implements RowSource {
  readonly cursor: Cursor = new Cursor();
  private readonly valve: Valve;
  private readonly open: Set<Cursor>;
  private waiters: (() => void)[] = [];
  private allowance = READ_AHEAD;
  private abandoned = false;

  constructor(valve: Valve, open: Set<Cursor>) {
    this.valve = valve;
    this.open = open;
    this.cursor.source = this;
    open.add(this.cursor);
  }

  /** Waits for as much of the answer as the caller needs, and throws if the statement failed at once. */
  *start(need: Need): UserThread<Cursor> {
    const { cursor } = this;
    if (need !== "rows") yield* cursor.fetchRest();
    else if (cursor.source) yield* this.fetch();
    if (cursor.failure && (need !== "rows" || cursor.unread === 0)) throw cursor.failure;
    return cursor;
  }

  add(row: Value[]): void {
    if (this.abandoned) return;
    this.cursor.rows.push(row);
    if (--this.allowance !== 0) return;
    this.valve.pause();
    this.wake();
  }

  end(failure?: SqlFailure): void {
    if (!this.open.delete(this.cursor)) return;
    this.cursor.source = undefined;
    if (!this.abandoned) this.cursor.failure = failure;
    this.valve.resume();
    this.wake();
  }

  fetch(): UserThread<void> {
    return waitForHost((resume: (nothing: undefined) => void): void => {
      this.waiters.push(() => resume(undefined));
      this.allowance = READ_AHEAD;
      this.valve.resume();
    });
  }

  /** The server sends the rest all the same, and the next statement waits for that. */
  abandon(): void {
    this.abandoned = true;
    this.valve.resume();
  }

  private wake(): void {
    const { waiters } = this;
    this.waiters = [];
    for (const resume of waiters) resume();
  }
}
