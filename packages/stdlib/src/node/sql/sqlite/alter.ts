// SQLite can add a plain column. For any other change the table is made anew, and its rows are copied.
import type { UserThread } from "@stormc/runtime";
import { columnText, createTableText, nameList } from "../dialect.ts";
import { refusal, type TableChange } from "../differences.ts";
import { allRows, type Link } from "../link.ts";
import { doubleQuoted, type Table } from "../schema.ts";
import { scanSql } from "../sql-text.ts";

const UNDECLARABLE: readonly string[] = ["CHECK", "REFERENCES", "COLLATE", "AS", "CONFLICT", "WITHOUT"];

/** Something in the table's definition that a copy made from the declaration would lack. */
function* undeclarable(link: Link, table: Table, words: readonly string[]): UserThread<string | undefined> {
  const combined = `SELECT 1 FROM pragma_index_list(?) AS i
    WHERE origin = 'u' AND (SELECT COUNT(*) FROM pragma_index_info(i.name)) > 1`;
  if ((yield* allRows(link, combined, table.name)).length > 0) return "UNIQUE";
  return UNDECLARABLE.find((word) => words.includes(word));
}

function* rebuild(link: Link, { current, desired, added, policy, summary }: TableChange): UserThread<void> {
  const { name } = current as Table;
  const stored = "SELECT type, sql FROM sqlite_master WHERE tbl_name = ? COLLATE NOCASE AND sql IS NOT NULL";
  const objects = (yield* allRows(link, stored, name)) as string[][];
  const { words } = scanSql((objects.find(([type]) => type === "table") as string[])[1], "sqlite");
  const cannot = `The table ${name} must be made anew (${summary.join("; ")})`;
  const clause = yield* undeclarable(link, current as Table, words);
  if (clause && !policy.allowRemoval) {
    throw refusal(`${cannot}, which would lose its ${clause} clause. Use MigrationPolicy:allowRemoval to accept that.`);
  }
  const [[enforced]] = yield* allRows(link, "PRAGMA foreign_keys");
  if (enforced !== 0n) throw refusal(`${cannot}, which is not safe in a transaction while foreign keys are enforced.`);

  const copy = { ...desired, name: `${name} (migrating)` };
  const [from, to] = [doubleQuoted(name), doubleQuoted(copy.name)];
  yield* allRows(link, createTableText(link.dialect, copy, "CREATE TABLE", words.includes("STRICT") ? " STRICT" : ""));
  if (words.includes("AUTOINCREMENT") && desired.columns.some((column) => column.autoIncrement)) {
    const carry = "INSERT INTO sqlite_sequence SELECT ?, seq FROM sqlite_sequence WHERE name = ?";
    yield* allRows(link, carry, copy.name, name);
  }
  const kept = desired.columns.filter((column) => !added.includes(column)).map((column) => column.name);
  const columns = kept.length > 0 ? nameList(link.dialect, kept) : "rowid";
  yield* allRows(link, `INSERT INTO ${to} (${columns}) SELECT ${columns} FROM ${from}`);
  yield* allRows(link, `DROP TABLE ${from}`);
  yield* allRows(link, `ALTER TABLE ${to} RENAME TO ${from}`);
  for (const [type, sql] of objects) if (type !== "table") yield* allRows(link, sql);
}

export function* alterSqliteTable(link: Link, change: TableChange): UserThread<void> {
  const { desired, added, removed, changed, newKey } = change;
  const plain = added.every((column) => !column.unique && (!column.notNull || column.default !== null));
  if (newKey || !plain || removed.length + changed.length > 0) return yield* rebuild(link, change);
  for (const column of added) {
    yield* allRows(link, `ALTER TABLE ${doubleQuoted(desired.name)} ADD COLUMN ${columnText(link.dialect, column)}`);
  }
}
