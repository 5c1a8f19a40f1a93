import type { UserThread } from "@stormc/runtime";
import { type Dialect, nullAndDefault } from "../dialect.ts";
import { allRows, atomically, type Link } from "../link.ts";
import { type Column, type ColumnType, doubleQuoted, type Index, storedColumnType, type Table } from "../schema.ts";
import { scanSql } from "../sql-text.ts";
import { alterSqliteTable } from "./alter.ts";

/** SQLite heeds no size, and goes by the same parts of a name as this does. */
function typeOf(stored: string): ColumnType {
  const { kind } = storedColumnType(stored);
  if (kind !== "") return { kind, size: 0 };
  if (/INT/i.test(stored)) return { kind: "INTEGER", size: 0 };
  return { kind: /CHAR|CLOB|TEXT/i.test(stored) ? "TEXT" : "", size: 0 };
}

function* describe(link: Link, wanted: string): UserThread<Table | null> {
  const find = "SELECT name, sql FROM sqlite_master WHERE type = 'table' AND name = ? COLLATE NOCASE";
  const [found] = yield* allRows(link, find, wanted);
  if (!found) return null;
  const [name, sql] = found as string[];

  const unique = new Set<string>();
  const indices: Index[] = [];
  const listed = 'SELECT name, origin, "unique" OR partial FROM pragma_index_list(?) ORDER BY seq DESC';
  for (const [index, origin, special] of yield* allRows(link, listed, name)) {
    const parts = yield* allRows(link, "SELECT name FROM pragma_index_info(?) ORDER BY seqno", index);
    const columns = parts.flatMap(([column]) => (column as string | null) ?? []);
    if (origin === "u" && columns.length === 1) unique.add(columns[0]);
    if (origin !== "c") continue;
    indices.push({ name: index as string, columns, special: special === 1n || columns.length < parts.length });
  }

  const numbered = scanSql(sql, "sqlite").words.includes("AUTOINCREMENT");
  const rows = yield* allRows(link, 'SELECT name, type, "notnull", dflt_value, pk FROM pragma_table_info(?)', name);
  const columns = rows.map(
    ([column, stored, notNull, fallback, key]): Column => ({
      name: column as string,
      type: typeOf(stored as string),
      stored: stored as string,
      primaryKey: key !== 0n,
      // The row's own number is never NULL, whatever the table says.
      notNull: notNull !== 0n || (key !== 0n && stored === "INTEGER" && rows.every((row) => Number(row[4]) < 2)),
      unique: unique.has(column as string),
      autoIncrement: numbered && key !== 0n,
      default: fallback === "NULL" ? null : (fallback as string | null),
    }),
  );
  return { name, columns, indices };
}

export const sqliteDialect: Dialect = {
  name: "sqlite",
  // Two transactions that both read before they write would otherwise wait for each other.
  begin: "BEGIN IMMEDIATE",
  autoIncrement: "AUTOINCREMENT",
  lastRowId: "last_insert_rowid()",
  tableOptions: " STRICT",
  quote: doubleQuoted,
  literal: (standard) => standard,
  typeText: (type) => type.kind,
  adapt: (column) => ({ ...column, type: { kind: column.type.kind, size: 0 } }),
  describe,
  alter: alterSqliteTable,
  dropIndex: (_, name) => `DROP INDEX ${doubleQuoted(name)}`,

  define(column, soleKey) {
    const key = soleKey ? ` PRIMARY KEY${column.autoIncrement ? " AUTOINCREMENT" : ""}` : "";
    return column.type.kind + nullAndDefault(this, column) + key;
  },

  *tables(link) {
    const own = "SELECT name FROM sqlite_master WHERE type = 'table' AND substr(name, 1, 7) != 'sqlite_'";
    return (yield* allRows(link, own)).map(([name]) => name as string);
  },

  // Dropping the old copy of a table must not set off ON DELETE actions, and renaming the new must not touch views.
  *exclusively(link, work) {
    const [[enforced]] = yield* allRows(link, "PRAGMA foreign_keys");
    const [[legacy]] = yield* allRows(link, "PRAGMA legacy_alter_table");
    yield* allRows(link, "PRAGMA foreign_keys = 0");
    yield* allRows(link, "PRAGMA legacy_alter_table = 1");
    try {
      yield* atomically(link, work);
    } finally {
      yield* allRows(link, `PRAGMA foreign_keys = ${enforced}`);
      yield* allRows(link, `PRAGMA legacy_alter_table = ${legacy}`);
    }
  },
};
