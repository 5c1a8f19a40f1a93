import type { UserThread } from "@stormc/runtime";
import type { Conversion } from "./conversions.ts";
import type { Cursor, Value } from "./cursor.ts";
import type { Dialect } from "./dialect.ts";

/** An array stands on the right of an IN. */
export type Argument = Value | boolean | Value[];

/**
 * What the caller needs of a statement:
 * - `rows`: it only reads, so its rows may be fetched as they are asked for.
 * - `first`: it only reads, and gives at most one row.
 * - `effect`: it may write, so it runs to its end at once.
 * - `key`: an effect, and the key of the row that it inserted.
 * - `ownKey`: like `key`, and the keys that the database makes later must be greater.
 * - `upsert`: an effect that may bring its own keys, and counts only the rows that it inserts or changes.
 */
export type Need = "rows" | "first" | "effect" | "key" | "ownKey" | "upsert";

/** One open connection. Only one user thread at a time may start statements on it. */
export interface Link {
  readonly dialect: Dialect;
  readonly inTransaction: boolean;
  readonly lost: boolean;
  /** Those whose rows have not all been fetched. */
  readonly cursors: Set<Cursor>;
  /** Throws if the statement is not valid. */
  check(sql: string): UserThread<void>;
  run(sql: string, args: readonly Argument[], need: Need): UserThread<Cursor>;
  /**
   * Like `run`, but faster. Undefined, with nothing done, if it would have to wait. Unless it is told to be `exact`,
   * it gives the integers of a row as numbers too.
   */
  runAtOnce?(sql: string, args: readonly Argument[], need: Need, exact: boolean): Cursor | undefined;
  /** Gives SQLite the functions that typed queries call. */
  defineFunctions?(conversions: ReadonlyMap<string, Conversion>): void;
  close(): UserThread<void>;
}

export function* allRows(link: Link, sql: string, ...args: Argument[]): UserThread<Value[][]> {
  return (yield* link.run(sql, args, "effect")).rows;
}

/** Moves what the open cursors have left into memory. */
export function* fetchOpenCursors(link: Link, which: (cursor: Cursor) => boolean = () => true): UserThread<void> {
  for (const cursor of link.cursors) if (which(cursor)) yield* cursor.fetchRest();
}

/** Runs `work` in a transaction of its own, or a savepoint if there is one already. */
export function* atomically<Result>(link: Link, work: () => UserThread<Result>): UserThread<Result> {
  const nested = link.inTransaction;
  yield* allRows(link, nested ? "SAVEPOINT storm_work" : link.dialect.begin);
  try {
    const result = yield* work();
    yield* allRows(link, nested ? "RELEASE SAVEPOINT storm_work" : "COMMIT");
    return result;
  } catch (error) {
    if (link.inTransaction) yield* allRows(link, nested ? "ROLLBACK TO SAVEPOINT storm_work" : "ROLLBACK");
    if (link.inTransaction && nested) yield* allRows(link, "RELEASE SAVEPOINT storm_work");
    throw error;
  }
}
