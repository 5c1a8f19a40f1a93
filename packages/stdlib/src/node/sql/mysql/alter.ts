// MySQL and MariaDB change a column by being told all of it again, and cannot undo a change of tables.
import type { UserThread } from "@stormc/runtime";
import type { ColumnChange } from "../column-differences.ts";
import { type Item, itemFor, parseDefinition } from "../definition.ts";
import { columnText, constraintText, createTableText, type Dialect, defaultValue, nameList } from "../dialect.ts";
import { futureColumns, type TableChange } from "../differences.ts";
import { orFailure, refusal, SqlFailure } from "../failure.ts";
import { allRows, type Link } from "../link.ts";
import { type Column, foreignKeysOf, keyOf, type Table, typeName, withoutForeignKeys } from "../schema.ts";
import { isMariaDb, referrers, textRows } from "./describe.ts";
import { indexedPrefix, isUnbounded, quote, typeText } from "./types.ts";

const REHEARSED = "stormc (rehearsal)";
const VERSIONED = `SELECT 1 FROM information_schema.tables
  WHERE table_schema = DATABASE() AND table_name = ? AND table_type = 'SYSTEM VERSIONED'`;

/** MySQL gives unbounded text a default only as an expression. */
export function defaultClause(dialect: Dialect, column: Column): string | undefined {
  const value = defaultValue(dialect, column);
  return value && `DEFAULT ${isUnbounded(column.type) ? `(${value})` : value}`;
}

/** The server's own text for the column, with the change edited in. */
function editedColumn(dialect: Dialect, item: Item, { from, to, widened, newDefault, summary }: ColumnChange): string {
  if (widened) item.set("TYPE", typeText(to.type));
  if (from.notNull !== to.notNull) {
    item.set("NULL", to.notNull ? undefined : "NULL");
    item.set("NOT", to.notNull ? "NOT NULL" : undefined);
  }
  if (newDefault || !(to.computedDefault || to.generated)) item.set("DEFAULT", defaultClause(dialect, to));
  if (from.autoIncrement !== to.autoIncrement)
    item.set("AUTO_INCREMENT", to.autoIncrement ? "AUTO_INCREMENT" : undefined);
  const text = String(item).trim();
  if (!text.includes("\ufffd")) return text;
  throw refusal(`The server cannot spell out a column's binary default, so this would lose it: ${summary.join("; ")}.`);
}

/** One statement, which the server carries out wholly or not at all. */
export function* alter(link: Link, change: TableChange): UserThread<void> {
  const { desired, added, removed, changed, newKey, addedConstraints, removedConstraints } = change;
  const { dialect } = link;
  const current = change.current as Table;
  const [[, sql]] = yield* textRows(link, `SHOW CREATE TABLE ${quote(desired.name)}`);
  const definition = parseDefinition(sql, "mysql");
  const [oldKey, key] = [keyOf(current), keyOf(desired)];
  const notUnique = changed.filter(({ from, to }) => from.unique && !to.unique).map(({ from }) => from);
  // A foreign key may have been using an index that goes.
  const unindexed = [
    ...notUnique.map(({ name }) => name),
    ...removedConstraints.map(({ columns }) => columns[0]),
    ...(newKey ? oldKey : []),
  ];
  const needIndex = foreignKeysOf(current).filter(
    ({ columns }) => unindexed.includes(columns[0]) && !removed.some(({ name }) => columns.includes(name)),
  );
  const steps = [
    ...(newKey && oldKey.length > 0 ? ["DROP PRIMARY KEY"] : []),
    ...notUnique.map(
      ({ name, uniqueName = name }) => `DROP INDEX ${quote(change.renamed.has(name) ? name : uniqueName)}`,
    ),
    ...removedConstraints.map(({ kind, name }) => `DROP ${kind === "unique" ? "INDEX" : "CONSTRAINT"} ${quote(name)}`),
    ...removed.map((column) => `DROP COLUMN ${quote(column.name)}`),
    ...changed.map((each) => `MODIFY ${editedColumn(dialect, itemFor(definition, each.to.name), each)}`),
    ...changed.flatMap(({ from, to }) => (to.unique && !from.unique ? `ADD UNIQUE (${quote(to.name)})` : [])),
    ...added.map((column) => `ADD COLUMN ${columnText(dialect, column)}`),
    ...(newKey && key.length > 0 ? [`ADD PRIMARY KEY (${nameList(dialect, key)})`] : []),
    ...needIndex.map(({ columns }) => `ADD INDEX (${nameList(dialect, columns)})`),
    ...addedConstraints.map((constraint) => `ADD ${constraintText(dialect, constraint)}`),
  ];
  yield* allRows(link, `ALTER TABLE ${quote(desired.name)} ${steps.join(", ")}`);
}

/** The server would cut an index down to a prefix of a column that outgrows it. */
function checkIndices({ current, desired, changed, removedIndices, removedConstraints }: TableChange): void {
  const gone = [...removedIndices, ...removedConstraints].map(({ name }) => name);
  const unique = current?.constraints.filter(({ kind }) => kind === "unique") ?? [];
  for (const { name, columns } of [...(current?.indices ?? []), ...unique]) {
    const outgrown = changed.find(({ from, to, widened }) => {
      const [before, after] = [from, to].map(({ type }) => indexedPrefix(type, columns.length));
      return widened && columns.includes(to.name) && after !== before;
    });
    const isDeclared = name === outgrown?.from.uniqueName || desired.constraints.some((each) => each.name === name);
    if (!outgrown || isDeclared || gone.includes(name)) continue;
    const place = `${desired.name}.${outgrown.to.name}`;
    const advice = `Declare it ${typeName(outgrown.from.type)}.`;
    throw refusal(`The column ${place} cannot be that wide, since the index ${name} would not hold it all. ${advice}`);
  }
}

/** The type that a declared column will have. Empty for those that a foreign key may join with other sizes. */
function futureType(change: TableChange, column: string): string {
  const { type } = futureColumns(change).find(({ name }) => name === column) as Column;
  return type.kind === "INTEGER" || isUnbounded(type) ? typeText(type) : "";
}

/** The copy that a change is rehearsed on has no foreign keys, so their rules are checked here. */
function* checkForeignKeys(link: Link, change: TableChange, all: readonly TableChange[]): UserThread<void> {
  const { current, desired, changed, removed, addedConstraints } = change;
  for (const { columns, table, targets } of foreignKeysOf({ constraints: addedConstraints })) {
    const target = all.find((other) => other.desired.name === table) as TableChange;
    for (const [at, column] of columns.entries()) {
      const [own, other] = [futureType(change, column), futureType(target, targets[at])];
      const unbounded = [own, other].some((type) => type.startsWith("LONG"));
      if (own === other && !unbounded) continue;
      const advice = unbounded
        ? "Both must have been made with a size."
        : `Declare it as ${table}.${targets[at]} is stored.`;
      throw refusal(`The column ${desired.name}.${column} cannot refer to the type ${other || "TEXT"} here. ${advice}`);
    }
  }
  const fixed = [...changed.filter(({ widened }) => widened).map(({ to }) => to), ...removed].map(({ name }) => name);
  if (!current || fixed.length === 0) return;
  const dropped = all.flatMap((other) => other.removedConstraints.map(({ name }) => name));
  const incoming = (yield* referrers(link, desired.name)).map(({ name, targets }) => ({ name, columns: targets }));
  for (const { name, columns } of [...foreignKeysOf(current), ...incoming]) {
    const column = fixed.find((each) => columns.includes(each) || columns.includes(change.renamed.get(each) ?? each));
    if (column === undefined || dropped.includes(name)) continue;
    throw refusal(`The column ${desired.name}.${column} cannot be widened or dropped: the foreign key ${name} has it.`);
  }
}

export function* rehearse(
  link: Link,
  change: TableChange,
  all: readonly TableChange[],
  apply: (copy: TableChange) => UserThread<void>,
): UserThread<void> {
  const { current, desired } = change;
  // It has no temporary copy, and the server would refuse only when other tables have changed.
  if ((yield* allRows(link, VERSIONED, desired.name)).length > 0) {
    throw refusal(
      `The table ${desired.name} keeps its history, so it cannot be changed: ${change.summary.join("; ")}.`,
    );
  }
  checkIndices(change);
  yield* checkForeignKeys(link, change, all);
  // MySQL renames the constraints of a copy.
  if (!(yield* isMariaDb(link))) return;
  const make = `CREATE TEMPORARY TABLE ${quote(REHEARSED)}`;
  const text = current ? `${make} LIKE ${quote(desired.name)}` : `${make} (unused INT)`;
  // Not every user may have temporary tables, and not every table can be one.
  if ((yield* orFailure(allRows(link, text))) instanceof SqlFailure) return;
  try {
    const copy = { ...desired, name: REHEARSED };
    if (current)
      yield* apply({ ...change, desired: copy, removedConstraints: withoutForeignKeys(change.removedConstraints) });
    else {
      const table = { ...copy, constraints: withoutForeignKeys(desired.constraints) };
      yield* allRows(link, createTableText(link.dialect, table, "CREATE OR REPLACE TEMPORARY TABLE"));
    }
  } finally {
    if (!link.lost) yield* allRows(link, `DROP TEMPORARY TABLE IF EXISTS ${quote(REHEARSED)}`);
  }
}
