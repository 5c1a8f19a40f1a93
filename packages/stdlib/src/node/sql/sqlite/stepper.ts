import { callNative, type UserThread } from "@stormc/runtime";
import type { Cursor, RowSource, Value } from "../cursor.ts";
import { SqlFailure } from "../failure.ts";
import { sqliteFailure } from "./failure.ts";
import { type Footprint, overlap } from "./footprint.ts";
import type { SqliteStatement } from "./statement.ts";

/** So that a short result is done with its statement, and its lock, at once. */
const READ_AHEAD = 32;

/** What a stepper needs of its link. */
export interface Reader {
  readonly cursors: Set<Cursor>;
  /** An error may have ended the transaction. */
  noteError(): void;
}

/** Fetches a cursor's rows. Only the functions of `RowSource` are called from outside `callNative`. */
export class Stepper implements RowSource {
  private readonly cursor: Cursor;
  private readonly statement: SqliteStatement;
  private readonly rows: Required<Iterator<Value[]>>;
  private readonly link: Reader;
  private footprint: Footprint | undefined = undefined;
  /** The changes that cannot reach its rows. That holds while it is open, since a change of tables would end it. */
  private harmless: Set<SqliteStatement> | undefined = undefined;

  constructor(cursor: Cursor, statement: SqliteStatement, values: Value[], link: Reader) {
    this.cursor = cursor;
    this.statement = statement;
    this.rows = statement.native.iterate(...values);
    this.link = link;
    cursor.source = this;
    statement.busy = true;
    link.cursors.add(cursor);
  }

  /** Fetches up to `count` rows. A failure waits in the cursor, behind the rows before it. */
  step(count = READ_AHEAD): void {
    const { rows } = this.cursor;
    try {
      for (let left = count; left > 0; left--) {
        const { done, value } = this.rows.next();
        if (done) {
          this.finish();
          return;
        }
        rows.push(value);
      }
    } catch (error) {
      this.stop();
      this.link.noteError();
      const failure = sqliteFailure(error);
      if (!(failure instanceof SqlFailure)) throw failure;
      this.cursor.failure = failure;
    }
  }

  /** Fetches all the rest, if `next` could change it. */
  makeWayFor(next: SqliteStatement): void {
    if (next.reach === "nothing" || this.harmless?.has(next)) return;
    if (next.reach === "anything" || this.readsFrom(next.footprint())) this.step(Number.POSITIVE_INFINITY);
    else this.harmless = (this.harmless ?? new Set()).add(next);
  }

  *fetch(): UserThread<void> {
    callNative(() => this.step());
  }

  abandon(): void {
    callNative(() => this.stop());
  }

  private readsFrom(change: Footprint): boolean {
    this.footprint ??= this.statement.footprint();
    return overlap(this.footprint, change);
  }

  private stop(): void {
    this.rows.return();
    this.finish();
  }

  private finish(): void {
    this.cursor.source = undefined;
    this.statement.busy = false;
    this.link.cursors.delete(this.cursor);
  }
}
