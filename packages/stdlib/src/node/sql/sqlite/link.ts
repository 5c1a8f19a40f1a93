import {
  callNative,
  collectGarbage,
  monotonicMicroseconds,
  sleepUserThread,
  type UserThread,
  waitForHost,
} from "@stormc/runtime";
import { requirePackage } from "../../packages.ts";
import type { Conversion } from "../conversions.ts";
import { Cursor, type Value } from "../cursor.ts";
import type { Dialect } from "../dialect.ts";
import { loadDriver, rolledBackInReading, SqlFailure } from "../failure.ts";
import type { Argument, Link, Need } from "../link.ts";
import { remember, scanSql } from "../sql-text.ts";
import { sqliteDialect } from "./dialect.ts";
import { sqliteFailure } from "./failure.ts";
import { defineFunctions } from "./functions.ts";
import { type NativeDatabase, type NativeStatement, SqliteStatement } from "./statement.ts";
import { type Reader, Stepper } from "./stepper.ts";

export interface SqliteSettings {
  /** Null for a database in memory. */
  readonly path: string | null;
  /** How long to wait for another connection's lock, in milliseconds. */
  timeout: number;
}

/** Node frees the driver's statements and iterators only between turns of its event loop. */
const HANDLES_PER_TURN = 8192;
const LONGEST_PAUSE_MS = 20;

function hostTurn(): UserThread<void> {
  return waitForHost((resume: (nothing: undefined) => void): void => void setImmediate(() => resume(undefined)));
}

/** Each way in passes `callNative` once before it reaches the driver. */
export class SqliteLink implements Link, Reader {
  readonly dialect: Dialect = sqliteDialect;
  readonly cursors: Set<Cursor> = new Set();
  lost = false;
  inTransaction = false;
  private readonly settings: SqliteSettings;
  private readonly database: NativeDatabase;
  /** A query that is run again while its rows are being read needs a second statement. */
  private readonly statements = new Map<string, SqliteStatement[]>();
  private handles = 0;

  constructor(settings: SqliteSettings) {
    type Driver = { DatabaseSync: new (path: string, options: object) => NativeDatabase };
    const { DatabaseSync } = callNative(() => loadDriver(() => requirePackage<Driver>("@photostructure/sqlite")));
    this.settings = settings;
    // The last three are SQLite's own defaults, which the driver turns round.
    const options = {
      returnArrays: true,
      enableForeignKeyConstraints: false,
      enableDoubleQuotedStringLiterals: true,
      defensive: false,
    };
    try {
      this.database = callNative(() => new DatabaseSync(settings.path ?? ":memory:", options));
    } catch (error) {
      const { errstr, errcode, message } = error as { errstr?: string; errcode?: number; message: string };
      throw new SqlFailure("connection", `Cannot open ${settings.path}: ${errstr ?? message}.`, errcode);
    }
  }

  *check(sql: string): UserThread<void> {
    // Preparing it anew finds a table that has been dropped since.
    this.statements.delete(sql);
    yield* this.patiently(() => this.statementFor(sql));
  }

  run(sql: string, args: readonly Argument[], need: Need): UserThread<Cursor> {
    return this.patiently(() => this.runNow(sql, args, need));
  }

  runAtOnce(sql: string, args: readonly Argument[], need: Need, exact: boolean): Cursor | undefined {
    try {
      return this.handles < HANDLES_PER_TURN ? callNative(() => this.runNow(sql, args, need, exact)) : undefined;
    } catch (error) {
      if ((error as SqlFailure).kind === "busy") return undefined;
      throw error;
    }
  }

  defineFunctions(conversions: ReadonlyMap<string, Conversion>): void {
    callNative(() => defineFunctions(this.database, conversions));
  }

  *close(): UserThread<void> {
    if (this.inTransaction) callNative(() => this.runNow("ROLLBACK", [], "effect"));
    this.lost = true;
    this.statements.clear();
    callNative(() => this.database.close());
    if (this.settings.path === null) return;
    // The driver cannot finalize a statement, and SQLite keeps the file open until the last of them is collected.
    yield* hostTurn();
    collectGarbage();
    yield* hostTurn();
  }

  noteError(): void {
    this.inTransaction = this.database.isTransaction;
  }

  /** Waits for locks here and not in SQLite, so that other user threads go on. One of them may hold the lock. */
  private *patiently<Result>(attempt: () => Result): UserThread<Result> {
    if (this.handles >= HANDLES_PER_TURN) {
      this.handles = 0;
      yield* hostTurn();
    }
    const deadline = monotonicMicroseconds() + this.settings.timeout * 1000;
    for (let pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      if (this.lost) throw new SqlFailure("connection", "The connection has been closed.");
      try {
        return callNative(attempt);
      } catch (error) {
        // A table is locked by this connection's own cursor, which no wait would end.
        const worthWaiting = error instanceof SqlFailure && error.message === "database is locked";
        if (!worthWaiting || monotonicMicroseconds() >= deadline) throw error;
      }
      yield* sleepUserThread(pause * (0.5 + Math.random()));
    }
  }

  private readonly prepare = (sql: string): NativeStatement => {
    this.handles++;
    return this.database.prepare(sql);
  };

  private statementFor(sql: string): SqliteStatement {
    const known = this.statements.get(sql) ?? remember(this.statements, sql, []);
    for (const statement of known) if (!statement.busy) return statement;
    const text = scanSql(sql, "sqlite");
    if (text.end === 0) throw new SqlFailure("syntax", "The query is empty.");
    // The driver would run the first, and drop the rest.
    if (text.hasSecond) throw new SqlFailure("syntax", "The query has several statements. Prepare each by itself.");
    try {
      known.push(new SqliteStatement(text, this.prepare));
    } catch (error) {
      throw sqliteFailure(error);
    }
    return known[known.length - 1];
  }

  private runNow(sql: string, args: readonly Argument[], need: Need, exact = true): Cursor {
    const statement = this.statementFor(sql);
    const cursor = new Cursor();
    try {
      const values = statement.bind(args, exact);
      if (need === "rows") {
        this.handles++;
        new Stepper(cursor, statement, values, this).step();
        if (cursor.failure && cursor.unread === 0) throw cursor.failure;
      } else if (need === "first") {
        const row = statement.native.get(...values);
        if (row) cursor.rows.push(row);
      } else {
        if (this.cursors.size > 0) this.makeWayFor(statement);
        this.runToEnd(statement, values, cursor, need);
      }
      return cursor;
    } catch (error) {
      // This resets the statement, which the driver does not always do after an error.
      statement.native.iterate().return();
      this.noteError();
      throw sqliteFailure(error);
    }
  }

  private makeWayFor(statement: SqliteStatement): void {
    const { inTransaction } = this;
    for (const { source } of this.cursors) (source as Stepper).makeWayFor(statement);
    if (inTransaction && !this.inTransaction) throw rolledBackInReading();
  }

  private runToEnd({ native, givesRows, text }: SqliteStatement, values: Value[], cursor: Cursor, need: Need): void {
    const verb = text.words[0];
    const changesRows = verb === "INSERT" || verb === "UPDATE" || verb === "DELETE" || verb === "REPLACE";
    if (givesRows) {
      cursor.rows = native.all(...values);
      if (changesRows || text.words.includes("RETURNING")) cursor.changes = cursor.rows.length;
      if (need === "key" || need === "ownKey")
        cursor.key = this.runNow("SELECT last_insert_rowid()", [], "first").rows[0][0] as bigint;
    } else {
      const { changes, lastInsertRowid } = native.run(...values);
      // After any other statement, SQLite repeats the count of an earlier one.
      if (changesRows || verb === "WITH") cursor.changes = changes;
      cursor.key = lastInsertRowid;
    }
    if (!changesRows) this.inTransaction = this.database.isTransaction;
  }
}
