import { type Dialect, renameColumnText } from "../dialect.ts";
import { refusal, SqlFailure } from "../failure.ts";
import { allRows } from "../link.ts";
import { forServer } from "../schema.ts";
import { alter, defaultClause, rehearse } from "./alter.ts";
import { dependents, describe, referrers, textRows } from "./describe.ts";
import { adaptedType, indexedPrefix, quote, typeText } from "./types.ts";

/** Text compares by its exact characters, as in the other databases. Each product reads only its own comment. */
const TABLE_OPTIONS = " CHARACTER SET utf8mb4 /*!80017 COLLATE utf8mb4_0900_bin */ /*M! COLLATE utf8mb4_nopad_bin */";

export const mysqlDialect: Dialect = {
  name: "mysql",
  begin: "BEGIN",
  autoIncrement: "AUTO_INCREMENT",
  lastRowId: "LAST_INSERT_ID()",
  tableOptions: TABLE_OPTIONS,
  now: "(UTC_TIMESTAMP())",
  substitutes: {
    BOOLEAN: ["INTEGER"],
    TEXT: ["CHAR", "DATE", "TIMESTAMP", "UUID"],
    CHAR: ["TEXT"],
    UUID: ["CHAR", "TEXT"],
  },
  quote,
  literal: (standard) => standard.replaceAll("\\", "\\\\"),
  typeText,
  timeSettings: (zoned) => (zoned ? ["SET time_zone = '+00:00'"] : []),
  describe,
  dependents,
  referrers,
  rehearse,
  alter,
  indexedPrefix,
  dropIndex: (table, name) => `DROP INDEX ${quote(name)} ON ${quote(table)}`,
  dropForeignKey: (table, name) => `ALTER TABLE ${quote(table)} DROP FOREIGN KEY ${quote(name)}`,
  adapt: (column, table) => forServer(column, table, adaptedType(column, table)),

  define(column, soleKey) {
    const clauses = [
      typeText(column.type),
      column.notNull ? "NOT NULL" : "NULL",
      defaultClause(this, column),
      column.autoIncrement && "AUTO_INCREMENT",
      soleKey && "PRIMARY KEY",
    ];
    return clauses.filter(Boolean).join(" ");
  },

  *tables(link) {
    const own =
      "SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE() AND table_type = 'BASE TABLE'";
    return (yield* allRows(link, own)).map(([name]) => name as string).sort();
  },

  // The index of a UNIQUE is known as ours by having its column's name.
  *renameColumn(link, table, from, to) {
    const index = to.uniqueName === undefined ? "" : `, RENAME INDEX ${quote(to.uniqueName)} TO ${quote(to.name)}`;
    yield* allRows(link, renameColumnText(this, table, from, to.name) + index);
  },

  *exclusively(link, work) {
    if (link.inTransaction) throw refusal("MySQL and MariaDB cannot migrate in a transaction without committing it.");
    const [[database]] = yield* textRows(link, "SELECT COALESCE(DATABASE(), '')");
    // A lock's name has at most 64 characters. We hash it here, since MySQL 9.6 has no MD5().
    const lock = `stormc ${process.getBuiltinModule("node:crypto").createHash("md5").update(database).digest("hex")}`;
    const [[granted]] = yield* allRows(link, "SELECT GET_LOCK(?, 3600)", lock);
    if (granted !== 1n) throw new SqlFailure("busy", "Another migration of this database has run for an hour.");
    try {
      yield* work();
    } finally {
      if (!link.lost) yield* allRows(link, "SELECT RELEASE_LOCK(?)", lock);
    }
  },
};
