import type { EventEmitter } from "node:events";
import type { Socket } from "node:net";
import { type UserThread, waitForHost } from "@stormc/runtime";
import { requirePackage } from "../../packages.ts";
import { type Cursor, exactNumber, type Value } from "../cursor.ts";
import type { Dialect } from "../dialect.ts";
import { type FailureKind, loadDriver, SqlFailure } from "../failure.ts";
import { type Argument, allRows, fetchOpenCursors, type Link, type Need } from "../link.ts";
import { RowStream, type Valve } from "../row-stream.ts";
import { cannotConnect, connectTimeout, firstExisting, type Server, type TlsChoice, userOf } from "../server.ts";
import { CACHED_STATEMENTS, remember, type SqlText, scanSql, withPlaceholders } from "../sql-text.ts";
import { mysqlDialect } from "./dialect.ts";

interface Connection extends EventEmitter, Valve {
  readonly stream: Socket;
  connect(done: (error: Error | null) => void): void;
  query(sql: string): EventEmitter;
  execute(sql: string, values: unknown[]): EventEmitter;
  prepare(sql: string, done: (error: ServerError | null) => void): void;
  end(done: () => void): void;
}

interface Driver {
  createConnection(options: object): Connection;
  readonly TypedParameter: { LONGLONG(value: bigint): unknown };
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
}

const IN_TRANSACTION = 1;
const DEADLOCK = 1213;
const USUAL_SOCKETS: readonly string[] = ["/run/mysqld/mysqld.sock", "/var/lib/mysql/mysql.sock", "/tmp/mysql.sock"];

function kindOf({ errno = 0, sqlState = "", fatal }: ServerError): FailureKind {
  // Shut down, or killed.
  if (fatal || errno === 1053 || errno === 1927) return "connection";
  if (errno === DEADLOCK || errno === 1205) return "busy";
  // No default, and a CHECK in MySQL.
  if (errno === 1364 || errno === 3819) return "constraint";
  // An ambiguous name has the state of a constraint.
  if (errno === 1052 || sqlState.startsWith("42")) return "syntax";
  return /^(23|22001|22003)/.test(sqlState) ? "constraint" : "other";
}

/** The driver gives BIGINT and DECIMAL as text, and the other integers as numbers. */
function decoderFor({ columnType }: { columnType: number }): (value: never) => Value {
  if ([1, 2, 3, 9, 13].includes(columnType)) return BigInt;
  if ([0, 8, 246].includes(columnType)) return exactNumber;
  return (value: unknown): Value => {
    if (value instanceof Uint8Array) return new Uint8Array(value);
    return typeof value === "object" ? JSON.stringify(value) : (value as Value);
  };
}

/** An array is padded to a power of two with its last item, so that few statements serve every length. */
function padded(items: Value[]): Value[] {
  const length = Math.max(items.length, Math.min(2 ** Math.ceil(Math.log2(items.length)), 32768));
  return Array.from({ length }, (_, index) => items[Math.min(index, items.length - 1)]);
}

class MysqlLink implements Link {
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
    this.connection.prepare(
      withPlaceholders(text, () => "?"),
      (error: ServerError | null): void => stream.end(error ? this.failureOf(error) : undefined),
    );
    yield* stream.start("effect");
  }

  *run(sql: string, args: readonly Argument[], need: Need): UserThread<Cursor> {
    const text = this.scan(sql);
    const values: unknown[] = [];
    const statement = withPlaceholders(text, (place: number): string => {
      const value = args[place];
      const items = Array.isArray(value) ? padded(value) : [value];
      for (const item of items) values.push(this.encode(item));
      return items.length > 0 ? `?${", ?".repeat(items.length - 1)}` : "SELECT NULL FROM DUAL WHERE FALSE";
    });
    if (values.length > 65535) throw new SqlFailure("other", "MySQL and MariaDB take at most 65535 values in a query.");
    const stream = yield* this.nextStream();
    const { connection } = this;
    this.follow(this.runsAsText(text) ? connection.query(statement) : connection.execute(statement, values), stream);
    return yield* stream.start(need);
  }

  *close(): UserThread<void> {
    if (this.lost) return;
    if (this.cursors.size === 0) {
      yield* waitForHost((resume: (nothing: undefined) => void) => this.connection.end(() => resume(undefined)));
    }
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
    if (typeof value === "bigint") return this.driver.TypedParameter.LONGLONG(value);
    return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value;
  }

  private *nextStream(): UserThread<RowStream> {
    yield* fetchOpenCursors(this);
    if (this.lost) throw new SqlFailure("connection", "The connection was lost.");
    this.stream = new RowStream(this.connection, this.cursors);
    return this.stream;
  }

  private follow(command: EventEmitter, stream: RowStream): void {
    let decoders: ((value: never) => Value)[] = [];
    command.on("fields", (fields?: { columnType: number }[]): void => {
      decoders = fields?.map(decoderFor) ?? [];
    });
    command.on("result", (result: unknown[] | Header): void => {
      if (Array.isArray(result)) {
        stream.add(result.map((value, index) => (value === null ? null : decoders[index](value as never))));
        return;
      }
      stream.cursor.changes = Number(result.affectedRows);
      stream.cursor.key = BigInt.asIntN(64, BigInt(result.insertId));
      this.inTransaction = (result.serverStatus & IN_TRANSACTION) !== 0;
    });
    command.on("error", (error: ServerError): void => stream.end(this.failureOf(error)));
    command.on("end", (): void => stream.end());
  }

  private failureOf(error: ServerError): SqlFailure {
    const kind = kindOf(error);
    if (error.errno === DEADLOCK) this.inTransaction = false;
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

/** Refuse what does not fit, keep a key of 0, and let every part of a SET see the row as it was. */
function* setModes(link: Link): UserThread<void> {
  const [[version, current]] = (yield* allRows(link, "SELECT VERSION(), @@sql_mode")) as string[][];
  const modes = current.split(",").filter((mode) => mode !== "" && mode !== "NO_BACKSLASH_ESCAPES");
  modes.push("STRICT_ALL_TABLES", "NO_AUTO_VALUE_ON_ZERO");
  if (version.includes("MariaDB")) modes.push("SIMULTANEOUS_ASSIGNMENT");
  yield* allRows(link, "SET SESSION sql_mode = ?", modes.join());
}

export function* connectMysql(server: Server, tls: TlsChoice | undefined): UserThread<Link> {
  const driver = loadDriver(() => requirePackage<Driver>("mysql2"));
  const { host, port, socket } = server;
  if (tls?.checksName && process.getBuiltinModule("node:net").isIP(host ?? "")) {
    // The driver would check the certificate against "localhost".
    throw cannotConnect("MySQL", server, new Error("verify-full needs the server's name. Give it, or use verify-ca."));
  }
  const connection = driver.createConnection({
    host: host ?? "localhost",
    port: port || 3306,
    socketPath: host === null ? (socket ?? firstExisting(USUAL_SOCKETS)) : undefined,
    user: userOf(server),
    password: server.password ?? undefined,
    database: server.database || undefined,
    ssl: tls && { ca: tls.ca, rejectUnauthorized: tls.checksChain, verifyIdentity: tls.checksName },
    connectTimeout: connectTimeout(server),
    charset: "utf8mb4",
    // An UPDATE counts the rows that it matched, as elsewhere, and the server cannot ask for our files.
    flags: ["FOUND_ROWS", "-LOCAL_FILES"],
    maxPreparedStatements: CACHED_STATEMENTS,
    rowsAsArray: true,
    supportBigNumbers: true,
    bigNumberStrings: true,
    dateStrings: true,
    jsonStrings: true,
  });
  const link = new MysqlLink(driver, connection);
  const error = yield* waitForHost((resume: (error: Error | null) => void) => connection.connect(resume));
  if (error) {
    connection.stream.destroy();
    throw cannotConnect("MySQL", server, error);
  }
  connection.stream.unref();
  yield* setModes(link);
  return link;
}
