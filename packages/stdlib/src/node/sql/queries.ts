// What Storm code asks of a session.
import type { UserThread } from "@stormc/runtime";
import type { Cursor } from "./cursor.ts";
import { adaptTable, createIndexText, createTableText } from "./dialect.ts";
import { orFailure, SqlFailure } from "./failure.ts";
import { type Argument, allRows, type Link, type Need } from "./link.ts";
import { runCompiledMysql } from "./mysql/compiled.ts";
import type { Index, Table } from "./schema.ts";
import type { Session } from "./session.ts";
import { controlOf, onlyReads, scanSql } from "./sql-text.ts";
import { enforceForeignKeys } from "./typed.ts";

/** Behind a `Statement`. */
export interface Prepared {
  readonly sql: string;
  readonly need: Need;
  readonly args: Argument[];
}

export function* prepareSql(session: Session, sql: string): UserThread<Prepared> {
  const text = scanSql(sql, session.dialect.name);
  const checked = yield* orFailure(session.using((link: Link) => link.check(sql)));
  // What ends a doomed transaction must get through.
  if (checked instanceof SqlFailure && (checked.kind === "syntax" || !controlOf(text))) throw checked;
  const need = onlyReads(text) ? "rows" : text.words[0] === "INSERT" ? "key" : "effect";
  return { sql, need, args: new Array(text.argumentCount).fill(null) };
}

/** Runs a query that the compiler has written for each kind of database. */
export function runCompiledSql(
  session: Session,
  sqlite: string,
  postgres: string,
  mysql: string,
  args: readonly Argument[],
  need: Need,
): UserThread<Cursor> {
  const { name } = session.dialect;
  if (name !== "mysql") return session.run(name === "sqlite" ? sqlite : postgres, args, need);
  return runCompiledMysql(session, mysql, args, need);
}

export function listTables(session: Session): UserThread<string[]> {
  return session.using((link: Link) => link.dialect.tables(link));
}

export function describeTable(session: Session, name: string): UserThread<Table | null> {
  return session.using((link: Link) => link.dialect.describe(link, name));
}

export function createSqlTable(session: Session, description: string, ifMissing: boolean): UserThread<Cursor> {
  const { dialect } = session;
  const table = adaptTable(dialect, JSON.parse(description));
  return session.using(function* (link: Link): UserThread<Cursor> {
    yield* enforceForeignKeys(link, [table]);
    return yield* link.run(
      createTableText(dialect, table, `CREATE TABLE${ifMissing ? " IF NOT EXISTS" : ""}`),
      [],
      "effect",
    );
  });
}

export function createSqlIndex(session: Session, name: string, index: string): UserThread<unknown> {
  return session.using(function* (link: Link): UserThread<unknown> {
    const columns = (yield* link.dialect.describe(link, name))?.columns ?? [];
    return yield* allRows(link, createIndexText(link.dialect, { name, columns }, JSON.parse(index) as Index));
  });
}
