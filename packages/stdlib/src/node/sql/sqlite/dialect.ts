import { type Dialect, nullAndDefault, renameColumnText } from "../dialect.ts";
import { allRows, atomically } from "../link.ts";
import { type ColumnType, doubleQuoted, type Kind } from "../schema.ts";
import { alterSqliteTable } from "./alter.ts";
import { dependents, describe, referrers } from "./describe.ts";

/** A STRICT table has only four types. */
function typeText({ kind }: ColumnType): string {
  if (kind === "BOOLEAN") return "INTEGER";
  return kind === "INTEGER" || kind === "REAL" || kind === "BLOB" ? kind : "TEXT";
}

/** Other tables may call a type anything, and such a column keeps integers, text and blobs as they come. */
const LOOSE: readonly Kind[] = ["BOOLEAN", "DATE", "DECIMAL", "TIMESTAMP", "UUID", ""];

export const sqliteDialect: Dialect = {
  name: "sqlite",
  // Two transactions that both read before they write would otherwise wait for each other.
  begin: "BEGIN IMMEDIATE",
  autoIncrement: "AUTOINCREMENT",
  lastRowId: "last_insert_rowid()",
  tableOptions: " STRICT",
  now: "CURRENT_TIMESTAMP",
  substitutes: {
    INTEGER: LOOSE,
    TEXT: LOOSE,
    BLOB: LOOSE,
    BOOLEAN: ["INTEGER", ""],
    CHAR: ["TEXT"],
    DATE: ["TEXT", ""],
    DECIMAL: ["TEXT", "REAL", ""],
    TIMESTAMP: ["TEXT", ""],
    UUID: ["TEXT", ""],
  },
  quote: doubleQuoted,
  literal: (standard) => standard,
  typeText,
  adapt: (column) => column,
  timeSettings: () => [],
  describe,
  dependents,
  referrers,
  alter: alterSqliteTable,
  dropIndex: (_, name) => `DROP INDEX ${doubleQuoted(name)}`,

  define(column, soleKey) {
    const key = soleKey ? ` PRIMARY KEY${column.autoIncrement ? " AUTOINCREMENT" : ""}` : "";
    return typeText(column.type) + nullAndDefault(this, column) + key;
  },

  *tables(link) {
    const own = "SELECT name FROM sqlite_master WHERE type = 'table' AND substr(name, 1, 7) != 'sqlite_'";
    return (yield* allRows(link, own)).map(([name]) => name as string);
  },

  *renameColumn(link, table, from, to) {
    yield* allRows(link, "PRAGMA legacy_alter_table = 0");
    yield* allRows(link, renameColumnText(this, table, from, to.name));
  },

  // Dropping the old copy of a table must not set off ON DELETE actions.
  *exclusively(link, work) {
    const [[enforced]] = yield* allRows(link, "PRAGMA foreign_keys");
    const [[legacy]] = yield* allRows(link, "PRAGMA legacy_alter_table");
    yield* allRows(link, "PRAGMA foreign_keys = 0");
    try {
      yield* atomically(link, work);
    } finally {
      yield* allRows(link, `PRAGMA foreign_keys = ${enforced}`);
      yield* allRows(link, `PRAGMA legacy_alter_table = ${legacy}`);
    }
  },
};
