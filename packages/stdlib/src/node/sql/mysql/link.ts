import type { EventEmitter } from "node:events";
import type { Socket } from "node:net";
import type { UserThread } from "@stormc/runtime";
import type { Cursor, Value } from "../cursor.ts";
import type { Dialect } from "../dialect.ts";
import { type FailureKind, raisedIn, rolledBackInReading, SqlFailure } from "../failure.ts";
import { type Argument, fetchOpenCursors, type Link, type Need } from "../link.ts";
import { RowStream, type Valve } from "../row-stream.ts";
import { sayGoodbye } from "../server.ts";
import { remember, type SqlText, scanSql, withPlaceholders } from "../sql-text.ts";
import { mysqlDialect } from "./dialect.ts";

interface Connection extends EventEmitter, Valve {
  readonly stream: Socket;
  connect(done: (error: Error | null) => void): void;
  query(sql: string): EventEmitter;
  execute(sql: string, values: unknown[]): EventEmitter;
  prepare(options: object, done: (error: ServerError | null, statement: { close(): void }) => void): void;
  /** Gives the statement, if the driver had kept it. */
  unprepare(options: object): unknown;
  end(): void;
}

export interface Driver {
  createConnection(options: object): Connection;
  readonly TypedParameter: { LONGLONG(value: bigint): unknown; NEWDECIMAL(text: string): unknown };
}

interface ServerError extends Error {
  readonly errno?: number;
  readonly sqlState?: string;
  readonly fatal?: boolean;
}

/** What a statement without rows answers. */
interface Header {
  readonly affectedRows: number;
  readonly insertId: number | string;
  readonly serverStatus: number;
  /** Such as "Records: 3  Duplicates: 1  Warnings: 0", or empty after an insert of one row. */
  readonly info: string;
}

/** How many rows an insert was given. Its affected rows count one that it changed as two. */
function recordsOf({ info }: Header): number {
  return Number(/\d+/.exec(info)?.[0] ?? 1);
}

const IN_TRANSACTION = 1;
const DUPLICATE_KEY = 1062;
const MOST_VALUES = 65535;

function kindOf({ errno = 0, sqlState = "", fatal }: ServerError): FailureKind {
  // Shut down, killed, sent too large a packet, or idle for too long.
  if (fatal || [1053, 1927, 1153, 4031].includes(errno)) return "connection";
  // A deadlock, a wait that timed out or was not allowed, and a row that has changed since the transaction's snapshot.
  if ([1213, 1205, 3572, 1020].includes(errno)) return "busy";
  // No default, and a CHECK in MySQL.
  if (errno === 1364 || errno === 3819) return "constraint";
  // An ambiguous name has the state of a constraint.
  if (errno === 1052 || sqlState.startsWith("42")) return "syntax";
  return /^(23|22001|22003)/.test(sqlState) ? "constraint" : "other";
}

/** The driver gives BIGINT and DECIMAL as text, and the other integers as numbers. */
function decoderFor({ columnType }: { columnType: number }): (value: never) => Value {
  if ([1, 2, 3, 9, 13].includes(columnType)) return BigInt;
  if (columnType === 8) return (text: string): Value => (BigInt(text) < 2n ** 63n ? BigInt(text) : { decimal: text });
  if (columnType === 0 || columnType === 246) return (decimal: string): Value => ({ decimal });
  return (value: unknown): Value => {
    if (value instanceof Uint8Array) return new Uint8Array(value);
    return typeof value === "object" ? JSON.stringify(value) : (value as Value);
  };
}

/** An array is padded to a power of two with its last item, so that few statements serve every length. */
function padded(items: Value[]): Value[] {
  const length = 2 ** Math.ceil(Math.log2(items.length));
  return Array.from({ length }, (_, index) => items[Math.min(index, items.length - 1)]);
}

/** The arguments, with their arrays padded if there is room for that. */
function withinLimit({ places }: SqlText, args: readonly Argument[]): readonly Argument[] {
  const size = (value: Argument): number => (Array.isArray(value) ? value.length : 1);
  const fits = (all: readonly Argument[]): boolean =>
    places.reduce((sum, place) => sum + size(all[place]), 0) <= MOST_VALUES;
  if (!fits(args)) throw new SqlFailure("other", `MySQL and MariaDB take at most ${MOST_VALUES} values in a query.`);
  const roomy = args.map((value) => (Array.isArray(value) ? padded(value) : value));
  return fits(roomy) ? roomy : args;
}

export class MysqlLink implements Link {
  readonly dialect: Dialect = mysqlDialect;
  readonly cursors: Set<Cursor> = new Set();
  lost = false;
  inTransaction = false;
  private readonly driver: Driver;
  private readonly connection: Connection;
  private readonly texts = new Map<string, SqlText>();
  private stream: RowStream | undefined;

  constructor(driver: Driver, connection: Connection) {
    this.driver = driver;
    this.connection = connection;
    connection.on("error", (error: ServerError) => this.failureOf({ message: error.message, name: "", fatal: true }));
  }

  *check(sql: string): UserThread<void> {
    const text = this.scan(sql);
    if (this.runsAsText(text)) return;
    const stream = yield* this.nextStream();
    // The option keeps it apart from the statements that `execute` has the driver keep.
    const options = { sql: withPlaceholders(text, () => "?"), rowsAsArray: false };
    this.connection.prepare(options, (error, statement): void => {
      if (!error && !this.connection.unprepare(options)) statement.close();
      stream.end(error ? this.failureOf(error) : undefined);
    });
    yield* stream.start("effect");
  }

  *run(sql: string, args: readonly Argument[], need: Need): UserThread<Cursor> {
    const text = this.scan(sql);
    const fitting = withinLimit(text, args);
    const values: unknown[] = [];
    const statement = withPlaceholders(text, (place: number): string => {
      const value = fitting[place];
      const items = Array.isArray(value) ? value : [value];
      for (const item of items) values.push(this.encode(item));
      return items.length > 0 ? `?${", ?".repeat(items.length - 1)}` : "SELECT NULL FROM DUAL WHERE FALSE";
    });
    const stream = yield* this.nextStream();
    const { connection } = this;
    this.follow(
      this.runsAsText(text) ? connection.query(statement) : connection.execute(statement, values),
      stream,
      need,
    );
    return yield* stream.start(need);
  }

  *close(): UserThread<void> {
    if (this.lost) return;
    if (this.cursors.size === 0) yield* sayGoodbye(this.connection.stream, () => this.connection.end());
    this.lose(new SqlFailure("connection", "The connection has been closed."));
  }

  private scan(sql: string): SqlText {
    return this.texts.get(sql) ?? remember(this.texts, sql, scanSql(sql, "mysql"));
  }

  /** Not every server can prepare these. */
  private runsAsText({ words, argumentCount }: SqlText): boolean {
    return argumentCount === 0 && /^(BEGIN|START|COMMIT|ROLLBACK|SAVEPOINT|RELEASE|USE|LOCK|UNLOCK)$/.test(words[0]);
  }

  /** Left to itself, the driver sends a bigint as text, which the server would compare as a real. */
  private encode(value: Value | boolean): unknown {
    const { LONGLONG, NEWDECIMAL } = this.driver.TypedParameter;
    if (typeof value === "bigint") return value < 2n ** 63n ? LONGLONG(value) : NEWDECIMAL(String(value));
    if (typeof value === "object" && value !== null && "decimal" in value) return NEWDECIMAL(value.decimal);
    return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value;
  }

  private *nextStream(): UserThread<RowStream> {
    const { inTransaction } = this;
    yield* fetchOpenCursors(this);
    if (this.lost) throw new SqlFailure("connection", "The connection was lost.");
    if (inTransaction && !this.inTransaction) throw rolledBackInReading();
    this.stream = new RowStream(this.connection, this.cursors);
    return this.stream;
  }

  private follow(command: EventEmitter, stream: RowStream, need: Need): void {
    let decoders: ((value: never) => Value)[] = [];
    command.on("fields", (fields?: { columnType: number }[]): void => {
      decoders = fields?.map(decoderFor) ?? [];
    });
    command.on("result", (result: unknown[] | Header): void => {
      if (Array.isArray(result)) {
        stream.add(result.map((value, index) => (value === null ? null : decoders[index](value as never))));
        return;
      }
      stream.cursor.changes = need === "upsert" ? recordsOf(result) : Number(result.affectedRows);
      stream.cursor.key = BigInt.asIntN(64, BigInt(result.insertId));
      this.inTransaction = (result.serverStatus & IN_TRANSACTION) !== 0;
    });
    let failed = false;
    command.on("error", (error: ServerError): void => {
      failed = true;
      const failure = this.failureOf(error);
      if (this.inTransaction) this.askStatus(stream, failure);
      else stream.end(failure);
    });
    command.on("end", (): void => {
      if (!failed) stream.end();
    });
  }

  /** An error does not say whether it has ended the transaction, and that depends on the server's settings too. */
  private askStatus(stream: RowStream, failure: SqlFailure): void {
    // The reader may have paused the socket.
    this.connection.resume();
    this.connection
      .query("DO 0")
      .on("result", ({ serverStatus }: Header): void => {
        this.inTransaction = (serverStatus & IN_TRANSACTION) !== 0;
        stream.end(failure);
      })
      .on("error", (): void => this.lose(failure));
  }

  private failureOf(error: ServerError): SqlFailure {
    const raised = raisedIn(error.message);
    if (raised) return new SqlFailure("constraint", raised, DUPLICATE_KEY);
    const kind = kindOf(error);
    if (kind !== "connection") return new SqlFailure(kind, error.message, error.errno);
    const failure = new SqlFailure(kind, `The connection was lost: ${error.message}`);
    this.lose(failure);
    return failure;
  }

  private lose(failure: SqlFailure): void {
    this.lost = true;
    this.inTransaction = false;
    this.stream?.end(failure);
    this.connection.stream.destroy();
  }
}
