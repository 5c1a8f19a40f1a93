import { collectGarbage, monotonicMicroseconds, sleepUserThread, type UserThread, waitForHost } from "@stormc/runtime";
import { requirePackage } from "../../packages.ts";
import { Cursor, type RowSource, type Value } from "../cursor.ts";
import type { Dialect } from "../dialect.ts";
import { type FailureKind, loadDriver, SqlFailure } from "../failure.ts";
import type { Argument, Link, Need } from "../link.ts";
import { remember, scanSql } from "../sql-text.ts";
import { sqliteDialect } from "./dialect.ts";
import { type NativeDatabase, type NativeStatement, SqliteStatement } from "./statement.ts";

export interface SqliteSettings {
  /** Null for a database in memory. */
  readonly path: string | null;
  /** How long to wait for another connection's lock, in milliseconds. */
  timeout: number;
}

/** So that a short result is done with its statement, and its lock, at once. */
const READ_AHEAD = 32;
/** Node frees the driver's statements and iterators only between turns of its event loop. */
const HANDLES_PER_TURN = 8192;
const LONGEST_PAUSE_MS = 20;

/** By message, since the driver leaves the code out of an error that comes while rows are read. */
const KINDS: readonly (readonly [RegExp, FailureKind])[] = [
  [/^database (table |schema )?is locked/, "busy"],
  [/^(\w+|NOT NULL|FOREIGN KEY) constraint failed|^cannot store \w+ value|^datatype mismatch/, "constraint"],
  [/unable to open database|^file is not a database/, "connection"],
  [/syntax error$|^no such |^unrecognized token|^incomplete input|^ambiguous column| has no column /, "syntax"],
];

function failureOf(error: unknown): unknown {
  const { code, errcode = null, message } = error as { code?: string; errcode?: number; message: string };
  if (error instanceof SqlFailure || typeof code !== "string") return error;
  const kind = KINDS.find(([pattern]) => pattern.test(message))?.[1] ?? "other";
  return new SqlFailure(errcode !== null && (errcode & 0xff) === 19 ? "constraint" : kind, message, errcode);
}

function hostTurn(): UserThread<void> {
  return waitForHost((resume: (nothing: undefined) => void): void => void setImmediate(() => resume(undefined)));
}

class Stepper implements RowSource {
  private readonly cursor: Cursor;
  private readonly statement: SqliteStatement;
  private readonly rows: Required<Iterator<Value[]>>;
  private readonly open: Set<Cursor>;

  constructor(cursor: Cursor, statement: SqliteStatement, values: Value[], open: Set<Cursor>) {
    this.cursor = cursor;
    this.statement = statement;
    this.rows = statement.native.iterate(...values);
    this.open = open;
    cursor.source = this;
    statement.busy = true;
    open.add(cursor);
  }

  step(): void {
    const { rows } = this.cursor;
    try {
      for (let left = READ_AHEAD; left > 0; left--) {
        const { done, value } = this.rows.next();
        if (done) {
          this.finish();
          return;
        }
        rows.push(value);
      }
    } catch (error) {
      this.abandon();
      const failure = failureOf(error);
      if (!(failure instanceof SqlFailure) || rows.length === 0) throw failure;
      this.cursor.failure = failure;
    }
  }

  // biome-ignore lint/correctness/useYield: SQLite's rows are there without a wait.
  *fetch(): UserThread<void> {
    try {
      this.step();
    } catch (error) {
      if (!(error instanceof SqlFailure)) throw error;
      this.cursor.failure = error;
    }
  }

  abandon(): void {
    this.rows.return();
    this.finish();
  }

  private finish(): void {
    this.cursor.source = undefined;
    this.statement.busy = false;
    this.open.delete(this.cursor);
  }
}

export class SqliteLink implements Link {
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
    const { DatabaseSync } = loadDriver(() => requirePackage<Driver>("@photostructure/sqlite"));
    this.settings = settings;
    // The last three are SQLite's own defaults, which the driver turns round.
    const options = {
      returnArrays: true,
      enableForeignKeyConstraints: false,
      enableDoubleQuotedStringLiterals: true,
      defensive: false,
    };
    try {
      this.database = new DatabaseSync(settings.path ?? ":memory:", options);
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
      return this.handles < HANDLES_PER_TURN ? this.runNow(sql, args, need, exact) : undefined;
    } catch (error) {
      if ((error as SqlFailure).kind === "busy") return undefined;
      throw error;
    }
  }

  *close(): UserThread<void> {
    if (this.inTransaction) this.runNow("ROLLBACK", [], "effect");
    this.lost = true;
    this.statements.clear();
    this.database.close();
    if (this.settings.path === null) return;
    // The driver cannot finalize a statement, and SQLite keeps the file open until the last of them is collected.
    yield* hostTurn();
    collectGarbage();
    yield* hostTurn();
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
        return attempt();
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
    try {
      known.push(new SqliteStatement(text, this.prepare));
    } catch (error) {
      throw failureOf(error);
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
        new Stepper(cursor, statement, values, this.cursors).step();
      } else if (need === "first") {
        const row = statement.native.get(...values);
        if (row) cursor.rows.push(row);
      } else {
        this.runToEnd(statement, values, cursor, need);
      }
      return cursor;
    } catch (error) {
      // This resets the statement, which the driver does not always do after an error.
      statement.native.iterate().return();
      this.inTransaction = this.database.isTransaction;
      throw failureOf(error);
    }
  }

  private runToEnd({ native, givesRows, text }: SqliteStatement, values: Value[], cursor: Cursor, need: Need): void {
    const verb = text.words[0];
    const changesRows = verb === "INSERT" || verb === "UPDATE" || verb === "DELETE" || verb === "REPLACE";
    if (givesRows) {
      cursor.rows = native.all(...values);
      if (changesRows || text.words.includes("RETURNING")) cursor.changes = cursor.rows.length;
      if (need !== "effect") cursor.key = this.runNow("SELECT last_insert_rowid()", [], "first").rows[0][0] as bigint;
    } else {
      const { changes, lastInsertRowid } = native.run(...values);
      // After any other statement, SQLite repeats the count of an earlier one.
      if (changesRows || verb === "WITH") cursor.changes = changes;
      cursor.key = lastInsertRowid;
    }
    if (!changesRows) this.inTransaction = this.database.isTransaction;
  }
}
