import type { EventEmitter } from "node:events";
import { type UserThread, waitForHost } from "@stormc/runtime";
import { requirePackage } from "../../packages.ts";
import type { Cursor } from "../cursor.ts";
import type { Dialect } from "../dialect.ts";
import { loadDriver, SqlFailure } from "../failure.ts";
import { type Argument, allRows, fetchOpenCursors, type Link, type Need } from "../link.ts";
import { RowStream } from "../row-stream.ts";
import { doubleQuoted, textLiteral } from "../schema.ts";
import { cannotConnect, connectTimeout, firstExisting, type Server, type TlsChoice, userOf } from "../server.ts";
import { remember, scanSql, withPlaceholders } from "../sql-text.ts";
import { postgresDialect } from "./dialect.ts";
import { Exchange, postgresFailure, type ServerError, type Wire } from "./exchange.ts";

interface Client extends EventEmitter {
  readonly connection: Wire & EventEmitter;
  connect(done: (error: Error | null) => void): void;
  query(exchange: Exchange): void;
  end(done: () => void): void;
  unref(): void;
}

const NAME = String.raw`(?:"(?:[^"]|"")+"|[\w$\u0080-\uffff]+)`;
const INSERTED_TABLE = String.raw`^\s*INSERT\s+INTO\s+(${NAME}(?:\.${NAME})*)`;

const INTEGER_KEY = `
  SELECT attname::text, CASE WHEN has_sequence_privilege(counter, 'UPDATE') THEN counter END
  FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0],
    pg_get_serial_sequence(indrelid::regclass::text, attname) AS counter
  WHERE indrelid = to_regclass($1) AND indisprimary AND indnatts = 1 AND atttypid IN (20, 21, 23)
    AND has_column_privilege(indrelid, attnum, 'SELECT')`;

class PostgresLink implements Link {
  readonly dialect: Dialect = postgresDialect;
  readonly cursors: Set<Cursor> = new Set();
  lost = false;
  inTransaction = false;
  private readonly client: Client;
  private readonly texts = new Map<string, string>();
  /** Inserts, with what makes them give their key. */
  private readonly keyed = new Map<string, string>();
  private current: { stream: RowStream; failure?: SqlFailure } | undefined;
  /** What the last statement did. */
  private verb = "";

  constructor(client: Client) {
    this.client = client;
    client.on("error", (error: ServerError) => this.lose(postgresFailure(error)));
    client.connection.on("readyForQuery", ({ status }: { status: string }) => {
      this.inTransaction = status !== "I";
      this.current?.stream.end(this.current.failure);
    });
  }

  *check(sql: string): UserThread<void> {
    // Without its arguments the server may be unsure of their types, and a failure would end a transaction.
    if (this.inTransaction) return;
    try {
      yield* this.exchange(this.numbered(sql), undefined, "effect");
    } catch (error) {
      if (!/could not determine|is not unique|inconsistent types/.test((error as SqlFailure).message)) throw error;
    }
  }

  *run(sql: string, args: readonly Argument[], need: Need): UserThread<Cursor> {
    const plain = this.numbered(sql);
    const text = need === "key" || need === "ownKey" ? yield* this.withKey(plain, need === "ownKey") : plain;
    const cursor = yield* this.exchange(text, args, need);
    if (this.verb === "ROLLBACK" && /^\s*(COMMIT|END)/i.test(sql)) {
      throw new SqlFailure("other", "The transaction has been rolled back, since a statement in it failed.");
    }
    if (text !== plain && cursor.unread > 0) {
      // A RETURNING of the caller's own has the key after its columns.
      const last = cursor.rows[cursor.rows.length - 1];
      cursor.key = last[last.length - 1] as bigint;
      const own = last.length - 2;
      cursor.rows = own === 0 ? [] : cursor.rows.map((row) => row.slice(0, own));
    }
    return cursor;
  }

  *close(): UserThread<void> {
    if (this.lost) return;
    const busy = this.cursors.size > 0;
    this.lose(new SqlFailure("connection", "The connection has been closed."), busy);
    if (!busy) yield* waitForHost((resume: (nothing: undefined) => void) => this.client.end(() => resume(undefined)));
  }

  private lose(failure: SqlFailure, destroy = true): void {
    this.lost = true;
    this.inTransaction = false;
    this.current?.stream.end(failure);
    if (destroy) this.client.connection.stream.destroy();
  }

  private numbered(sql: string): string {
    const write = (place: number): string => `$${place + 1}`;
    return this.texts.get(sql) ?? remember(this.texts, sql, withPlaceholders(scanSql(sql, "postgres"), write));
  }

  /** PostgreSQL tells a new key only to RETURNING, and does not move its counter past a key that it is given. */
  private *withKey(sql: string, movesCounter: boolean): UserThread<string> {
    const known = this.keyed.get(`${movesCounter}${sql}`);
    if (known !== undefined) return known;
    const table = new RegExp(INSERTED_TABLE, "i").exec(sql)?.[1];
    const [found] = table ? yield* allRows(this, INTEGER_KEY, table) : [];
    if (!found) return remember(this.keyed, `${movesCounter}${sql}`, sql);
    const key = doubleQuoted(found[0] as string);
    const counter = movesCounter && found[1] !== null ? textLiteral(found[1] as string) : undefined;
    const move = counter
      ? `CASE WHEN ${key} > coalesce(pg_sequence_last_value(${counter}), 0) THEN setval(${counter}, ${key}) END`
      : "NULL";
    const { end, words } = scanSql(sql, "postgres");
    const text = `${sql.slice(0, end)}${words.includes("RETURNING") ? "," : " RETURNING"} ${move}, ${key}`;
    return remember(this.keyed, `${movesCounter}${sql}`, text);
  }

  private *exchange(text: string, args: readonly Argument[] | undefined, need: Need): UserThread<Cursor> {
    yield* fetchOpenCursors(this);
    if (this.lost) throw new SqlFailure("connection", "The connection was lost.");
    const current: { stream: RowStream; failure?: SqlFailure } = {
      stream: new RowStream(this.client.connection.stream, this.cursors),
    };
    const exchange = new Exchange(text, args, current.stream, (failure: SqlFailure): void => {
      current.failure = failure;
      this.keyed.clear();
      if (failure.kind === "connection") this.lose(failure);
    });
    this.current = current;
    this.client.query(exchange);
    const cursor = yield* current.stream.start(need);
    this.verb = exchange.verb;
    if (["CREATE", "ALTER", "DROP", "SET"].includes(this.verb)) this.keyed.clear();
    return cursor;
  }
}

/** pg wants the folder of a socket, and finds the file by the port. */
function placeOf({ host, port, socket }: Server): { host: string; port: number } {
  const [, folder, named] = /^(.*)\/\.s\.PGSQL\.(\d+)$/.exec(socket ?? "") ?? [];
  if (folder) return { host: folder, port: Number(named) };
  const number = port || Number(process.env.PGPORT ?? 5432);
  const usual = (): string | undefined =>
    firstExisting(["/var/run/postgresql", "/tmp"].map((each) => `${each}/.s.PGSQL.${number}`))?.replace(/\/[^/]*$/, "");
  return { host: host ?? socket ?? process.env.PGHOST ?? usual() ?? "localhost", port: number };
}

export function* connectPostgres(server: Server, tls: TlsChoice | undefined): UserThread<Link> {
  const { Client } = loadDriver(() => requirePackage<{ Client: new (options: object) => Client }>("pg"));
  const place = placeOf(server);
  const { checkServerIdentity } = process.getBuiltinModule("node:tls");
  const checkName = (_: string, peer: Parameters<typeof checkServerIdentity>[1]): Error | undefined =>
    tls?.checksName ? checkServerIdentity(place.host, peer) : undefined;
  const client = new Client({
    ...place,
    user: userOf(server),
    password: server.password ?? undefined,
    database: server.database || undefined,
    ssl: tls ? { ca: tls.ca, rejectUnauthorized: tls.checksChain, checkServerIdentity: checkName } : false,
    connectionTimeoutMillis: connectTimeout(server),
    keepAlive: true,
  });
  const link = new PostgresLink(client);
  const error = yield* waitForHost((resume: (error: Error | null) => void) => client.connect(resume));
  if (error) {
    client.connection.stream.destroy();
    throw cannotConnect("PostgreSQL", server, error);
  }
  client.unref();
  return link;
}
