import type { UserThread } from "@stormc/runtime";
import type { SqlFailure } from "./failure.ts";

/** An integer is a bigint and a real is a number, except where `Link.runAtOnce` is told otherwise. */
export type Value = null | bigint | number | string | Uint8Array | ExactNumber;

/** A server's decimal. It is a plain object, since rows may be sent to other OS threads. */
export interface ExactNumber {
  readonly decimal: string;
}

/** An exact number is an integer if it is written as one and fits a Long, and otherwise a real. */
export function plainNumber({ decimal: text }: ExactNumber): bigint | number {
  return /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text) ? BigInt(text) : Number(text);
}

/** Where the rest of a cursor's rows come from. */
export interface RowSource {
  /** Adds at least one row to the cursor, or ends it. */
  fetch(): UserThread<void>;
  /** No more rows are wanted. */
  abandon(): void;
}

/** The outcome of a statement, with the rows that have been fetched and not yet read. */
export class Cursor {
  rows: Value[][] = [];
  changes = 0;
  key: bigint | number = 0;
  /** The Storm values that share it. */
  users = 1;
  /** The user thread that ran the statement. */
  thread = 0;
  source: RowSource | undefined = undefined;
  /** Comes after the last of `rows`. */
  failure: SqlFailure | undefined = undefined;
  private at = 0;

  get unread(): number {
    return this.rows.length - this.at;
  }

  /** Whether `refill` is worth calling. */
  get hasMore(): boolean {
    return this.source !== undefined || this.failure !== undefined;
  }

  take(): Value[] | null {
    if (this.at === this.rows.length) return null;
    const row = this.rows[this.at++];
    if (this.at === this.rows.length) this.forgetRows();
    return row;
  }

  /** Called when `take` has run out. */
  *refill(): UserThread<Value[] | SqlFailure | null> {
    if (this.source) yield* this.source.fetch();
    const row = this.take();
    if (row) return row;
    const { failure = null } = this;
    this.failure = undefined;
    return failure;
  }

  *fetchRest(): UserThread<void> {
    while (this.source) yield* this.source.fetch();
  }

  release(): void {
    if (--this.users === 0) this.close();
  }

  /** With a `reason`, a reader is told that rows were left out. */
  close(reason?: SqlFailure): void {
    this.source?.abandon();
    this.forgetRows();
    this.failure = reason;
  }

  private forgetRows(): void {
    this.rows = [];
    this.at = 0;
  }
}
