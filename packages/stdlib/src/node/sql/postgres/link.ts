import type { EventEmitter } from "node:events";
import type { UserThread } from "@stormc/runtime";
import type { Cursor } from "../cursor.ts";
import type { Dialect } from "../dialect.ts";
import { orFailure, SqlFailure } from "../failure.ts";
import { type Argument, allRows, atomically, fetchOpenCursors, type Link, type Need } from "../link.ts";
import { RowStream } from "../row-stream.ts";
import { doubleQuoted, textLiteral } from "../schema.ts";
import { sayGoodbye } from "../server.ts";
import { remember, scanSql, withPlaceholders } from "../sql-text.ts";
import { counterAdvance } from "./counter.ts";
import { postgresDialect } from "./dialect.ts";
import { Exchange, postgresFailure, type ServerError, type Wire } from "./exchange.ts";

export interface Client extends EventEmitter {
  readonly connection: Wire & EventEmitter;
  connect(done: (error: Error | null) => void): void;
  query(exchange: Exchange): void;
  end(done: () => void): void;
  unref(): void;
}

const NAME = String.raw`(?:"(?:[^"]|"")+"|[\w$\u0080-\uffff]+)`;
const INSERTED_TABLE = String.raw`^\s*INSERT\s+INTO\s+(${NAME}(?:\.${NAME})*)`;

const INTEGER_KEY = `
  SELECT attname::text, CASE WHEN has_sequence_privilege(counter, 'UPDATE') THEN counter END,
    row_security_active(indrelid) OR (SELECT relhasrules FROM pg_class WHERE oid = indrelid),
    CASE WHEN has_sequence_privilege(counter, 'USAGE, SELECT') THEN counter END
  FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0],
    pg_get_serial_sequence(indrelid::regclass::text, attname) AS counter
  WHERE indrelid = to_regclass($1) AND indisprimary AND indnatts = 1 AND atttypid IN (20, 21, 23)
    AND has_column_privilege(indrelid, attnum, 'SELECT')`;

/** An insert, with what makes it give its key. */
interface Keyed {
  readonly text: string;
  /** Row-level security or a rule may refuse what we have added, and yet take the insert as it was written. */
  readonly doubtful: boolean;
}

/** Whether each row of an insert is sure to get its key from the counter. */
function leavesOut(sql: string, key: string): boolean {
  const [, , columns] =
    new RegExp(`${INSERTED_TABLE}\\s*(DEFAULT\\b|\\((?!\\s*SELECT\\b)[^)]*\\))`, "i").exec(sql) ?? [];
  const names = columns?.toLowerCase().split(/[\s"(),]+/);
  return names !== undefined && !names.includes(key.toLowerCase()) && !/\bCONFLICT\b/i.test(sql);
}

export class PostgresLink implements Link {
  readonly dialect: Dialect = postgresDialect;
  readonly cursors: Set<Cursor> = new Set();
  lost = false;
  inTransaction = false;
  private readonly client: Client;
  private readonly texts = new Map<string, string>();
  private readonly keyed = new Map<string, Keyed>();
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
    const keyed =
      need === "key" || need === "ownKey" || need === "upsert" ? yield* this.withKey(plain, need !== "key") : undefined;
    const text = keyed?.text ?? plain;
    const cursor = keyed?.doubtful ? yield* this.attempt(text, args) : yield* this.exchange(text, args, need);
    if (!cursor) return yield* this.exchange(plain, args, need);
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
    if (!busy) yield* sayGoodbye(this.client.connection.stream, () => this.client.end(() => {}));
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
  private *withKey(sql: string, movesCounter: boolean): UserThread<Keyed> {
    const known = this.keyed.get(`${movesCounter}${sql}`);
    if (known !== undefined) return known;
    const table = new RegExp(INSERTED_TABLE, "i").exec(sql)?.[1];
    const [found] = table ? yield* allRows(this, INTEGER_KEY, table) : [];
    if (!found) return remember(this.keyed, `${movesCounter}${sql}`, { text: sql, doubtful: false });
    const key = doubleQuoted(found[0] as string);
    const move = movesCounter && found[1] !== null ? yield* counterAdvance(this, found[1] as string, key) : "NULL";
    const { end, words } = scanSql(sql, "postgres");
    const guarded = found[2] === 1n;
    // A RETURNING that names no column does not bring in the policies for reading.
    const counted = guarded && found[3] !== null && leavesOut(sql, found[0] as string);
    const added = counted ? `NULL, currval(${textLiteral(found[3] as string)})` : `${move}, ${key}`;
    const text = `${sql.slice(0, end)}${words.includes("RETURNING") ? "," : " RETURNING"} ${added}`;
    return remember(this.keyed, `${movesCounter}${sql}`, { text, doubtful: guarded });
  }

  /** Undefined, with nothing done, if the server refuses the RETURNING. */
  private *attempt(text: string, args: readonly Argument[]): UserThread<Cursor | undefined> {
    const outcome = yield* orFailure(atomically(this, () => this.exchange(text, args, "effect")));
    if (!(outcome instanceof SqlFailure)) return outcome;
    // No privilege, and not supported.
    if (outcome.state === "42501" || outcome.state === "0A000") return undefined;
    throw outcome;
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
