// SQLite can add a plain column. For any other change the table is made anew, from its own text with the change edited
// in, and its rows are copied.
import type { UserThread } from "@stormc/runtime";
import type { ColumnChange } from "../column-differences.ts";
import { bodyOf, type Definition, type Item, itemFor, mentions, parseDefinition } from "../definition.ts";
import { columnText, constraintText, type Dialect, defaultValue, nameList } from "../dialect.ts";
import type { TableChange } from "../differences.ts";
import { refusal } from "../failure.ts";
import { allRows, type Link } from "../link.ts";
import { doubleQuoted, isNumberedKey, keyOf, type Table } from "../schema.ts";

function editColumn(dialect: Dialect, item: Item, { from, to, newDefault }: ColumnChange): void {
  if (from.notNull !== to.notNull) {
    item.set("NULL", undefined);
    item.set("NOT", to.notNull ? "NOT NULL" : undefined);
  }
  if (newDefault) item.set("DEFAULT", to.default === null ? undefined : `DEFAULT ${defaultValue(dialect, to)}`);
  if (from.unique !== to.unique) item.set("UNIQUE", to.unique ? "UNIQUE" : undefined);
}

/** Gives the constraint of the table that the key needs, if any. */
function editKey(dialect: Dialect, definition: Definition, { desired, added, changed, newKey }: TableChange): string[] {
  const key = desired.columns.filter((column) => column.primaryKey);
  const column = key.length === 1 && !added.includes(key[0]) ? key[0] : undefined;
  const change = changed.find(({ to }) => to.name === column?.name);
  const renumbered = change !== undefined && change.from.autoIncrement !== change.to.autoIncrement;
  // Only a key whose type is spelt so is numbered.
  if (column && isNumberedKey(column, desired) && !desired.partial && (newKey || change)) {
    itemFor(definition, column.name).set("TYPE", "INTEGER");
  }
  if (!newKey && !renumbered) return [];
  for (const item of definition.items) {
    // Being the key may have been all that kept it from NULL.
    const strict = desired.columns.some(({ name, notNull }) => notNull && itemFor(definition, name) === item);
    if (strict && !item.find("NOT")) item.set("NOT", "NOT NULL");
    item.set("PRIMARY", undefined);
  }
  if (column)
    itemFor(definition, column.name).set("PRIMARY", `PRIMARY KEY${column.autoIncrement ? " AUTOINCREMENT" : ""}`);
  return key.length > 1 ? [` PRIMARY KEY(${nameList(dialect, keyOf(desired))})`] : [];
}

/** An index or a constraint goes with its columns. One that has others too has been refused by now. */
function isOnRemoved(sql: string, { removed }: TableChange): boolean {
  return removed.some(({ name }) => mentions(bodyOf(sql), name));
}

function editedText(dialect: Dialect, sql: string, change: TableChange): string {
  const { desired, added, removed, changed, addedConstraints, removedConstraints } = change;
  const definition = parseDefinition(sql, "sqlite");
  for (const each of changed) editColumn(dialect, itemFor(definition, each.to.name), each);
  const key = editKey(dialect, definition, change);
  const dropped = removed.map(({ name }) => itemFor(definition, name));
  const stays = (item: Item): boolean =>
    !dropped.includes(item) &&
    (item.column !== undefined || !isOnRemoved(item.clauses[0].text, change)) &&
    item.clauses.some(({ text }) => text !== "") &&
    !removedConstraints.some(({ name }) => name === item.clauses[0].name);
  const kept = definition.items.filter(stays);
  const items = [
    ...kept.filter((item) => item.column !== undefined),
    ...added.map((column) => ` ${columnText(dialect, column, column.primaryKey && keyOf(desired).length === 1)}`),
    ...kept.filter((item) => item.column === undefined),
    ...key,
    ...addedConstraints.map((constraint) => ` ${constraintText(dialect, constraint)}`),
  ];
  return definition.head + items.join(",") + definition.tail;
}

/** A name for the rows' own numbers, which a full-text index may go by. None if they are a column or absent. */
function* rowNumbers(link: Link, table: string, columns: readonly string[]): UserThread<string[]> {
  const separate = `SELECT 1 FROM pragma_table_list(?1) WHERE schema = 'main' AND NOT wr AND (
    EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk') OR
    NOT EXISTS (SELECT 1 FROM pragma_table_info(?1) WHERE pk))`;
  if ((yield* allRows(link, separate, table)).length === 0) return [];
  return ["rowid", "_rowid_", "oid"].filter((name) => !columns.some((c) => c.toLowerCase() === name)).slice(0, 1);
}

function* rebuild(link: Link, change: TableChange): UserThread<void> {
  const { dialect } = link;
  const { name, columns } = change.current as Table;
  const cannot = `The table ${name} must be made anew (${change.summary.join("; ")})`;
  const [[enforced]] = yield* allRows(link, "PRAGMA foreign_keys");
  if (enforced !== 0n) throw refusal(`${cannot}, which is not safe in a transaction while foreign keys are enforced.`);
  const stored = "SELECT type, sql FROM sqlite_master WHERE tbl_name = ? COLLATE NOCASE AND sql IS NOT NULL";
  const objects = (yield* allRows(link, stored, name)) as string[][];
  const [, sql] = objects.find(([type]) => type === "table") as string[];
  if (sql.startsWith("CREATE VIRTUAL")) throw refusal(`${cannot}, which a virtual table cannot be.`);

  const old = `${name} (migrating)`;
  const [from, to] = [doubleQuoted(old), doubleQuoted(name)];
  // So that views, triggers and foreign keys go on naming the table, and not its old copy.
  yield* allRows(link, "PRAGMA legacy_alter_table = 1");
  yield* allRows(link, `ALTER TABLE ${to} RENAME TO ${from}`);
  const text = editedText(dialect, sql, change);
  yield* allRows(link, text);
  if ((yield* dialect.describe(link, name))?.columns.some((column) => column.autoIncrement)) {
    yield* allRows(link, "UPDATE sqlite_sequence SET name = ? WHERE name = ?", name, old);
  }
  const kept = columns.filter((column) => !column.generated && !change.removed.includes(column)).map((c) => c.name);
  const taken = [...columns, ...change.added].map((column) => column.name);
  const copied = nameList(dialect, [...(yield* rowNumbers(link, name, taken)), ...kept]) || "rowid";
  // The table's own ON CONFLICT might otherwise leave rows out.
  yield* allRows(link, `INSERT OR ABORT INTO ${to} (${copied}) SELECT ${copied} FROM ${from}`);
  yield* allRows(link, `DROP TABLE ${from}`);
  for (const [type, sql] of objects) {
    if (type === "trigger" || (type === "index" && !isOnRemoved(sql, change))) yield* allRows(link, sql);
  }
}

export function* alterSqliteTable(link: Link, change: TableChange): UserThread<void> {
  const { desired, added, removed, changed, newKey, addedConstraints, removedConstraints } = change;
  const plain = added.every((c) => !c.unique && !c.computedDefault && (!c.notNull || c.default !== null));
  const others = [removed, changed, addedConstraints, removedConstraints].some((all) => all.length > 0);
  if (newKey || !plain || others) return yield* rebuild(link, change);
  for (const column of added) {
    yield* allRows(link, `ALTER TABLE ${doubleQuoted(desired.name)} ADD COLUMN ${columnText(link.dialect, column)}`);
  }
}
