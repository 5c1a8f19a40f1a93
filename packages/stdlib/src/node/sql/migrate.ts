import type { UserThread } from "@stormc/runtime";
import { adaptTable, constraintText, createIndexText, createTableText, type Dialect } from "./dialect.ts";
import { compareTable, futureColumns, type Policy, type TableChange } from "./differences.ts";
import { refusal, SqlFailure } from "./failure.ts";
import { allRows, fetchOpenCursors, type Link } from "./link.ts";
import { checkObstacles } from "./obstacles.ts";
import {
  type Column,
  type Constraint,
  type ForeignKey,
  foreignKeysOf,
  type Table,
  withoutForeignKeys,
} from "./schema.ts";

/** `current` with the names that `desired` gives its parts, and which of those are renames. */
function alignNames(dialect: Dialect, current: Table, desired: Table): [Table, TableChange["renamed"]] {
  // Only PostgreSQL tells quoted names apart by their case.
  const fold = (name: string): string => (dialect.name === "postgres" ? name : name.toLowerCase());
  const stored = new Map(current.columns.map(({ name }) => [fold(name), name]));
  const columnNames = new Map<string, string>();
  const renamed = new Map<string, string>();
  for (const { name, formerName } of desired.columns) {
    const old = stored.has(fold(name)) || formerName === undefined ? undefined : stored.get(fold(formerName));
    if (old !== undefined) renamed.set(name, old);
    columnNames.set(fold(old ?? name), name);
  }
  const respell = (name: string): string => columnNames.get(fold(name)) ?? name;
  const indexName = (name: string): string => desired.indices.find((i) => fold(i.name) === fold(name))?.name ?? name;
  const aligned = {
    ...current,
    columns: current.columns.map((column) => ({ ...column, name: respell(column.name) })),
    indices: current.indices.map((each) => ({
      ...each,
      name: indexName(each.name),
      columns: each.columns.map(respell),
    })),
    constraints: current.constraints.map((each) => ({ ...each, columns: each.columns.map(respell) })),
  };
  return [aligned, renamed];
}

/** MySQL cannot widen a column at either end of a foreign key, so a declared one is made again afterwards. */
function withKeysRemade(change: TableChange, all: readonly TableChange[]): TableChange {
  const widens = (table: string, columns: readonly string[]): boolean =>
    all.some(
      (c) => c.desired.name === table && c.changed.some(({ to, widened }) => widened && columns.includes(to.name)),
    );
  const remade = foreignKeysOf(change.desired).filter(
    (key) =>
      change.current?.constraints.some(({ name }) => name === key.name) &&
      (widens(change.desired.name, key.columns) || widens(key.table, key.targets)),
  );
  return {
    ...change,
    addedConstraints: [...change.addedConstraints, ...remade],
    removedConstraints: [...change.removedConstraints, ...remade],
    summary: [...change.summary, ...remade.map(({ name }) => `the constraint ${name} is made again`)],
  };
}

/** One for each table, whether it differs or not. */
function* plan(link: Link, declared: readonly Table[], policy: Policy): UserThread<TableChange[]> {
  const { dialect } = link;
  const changes: TableChange[] = [];
  for (const table of declared) {
    const found = yield* dialect.describe(link, table.name);
    const [current, renamed] = found ? alignNames(dialect, found, table) : [undefined, new Map()];
    changes.push(compareTable(dialect, current, adaptTable(dialect, table), renamed, policy));
  }
  return dialect.name === "mysql" ? changes.map((change) => withKeysRemade(change, changes)) : changes;
}

function* explaining({ desired, summary }: TableChange, work: UserThread<unknown>): UserThread<void> {
  try {
    yield* work;
  } catch (error) {
    if (!(error instanceof SqlFailure) || ["connection", "busy", "schema"].includes(error.kind)) throw error;
    throw refusal(`The table ${desired.name} could not be migrated (${summary.join("; ")}): ${error.message}`);
  }
}

/** On a server they are dropped before any table changes and added after, so that tables may come in any order. */
function separateKeys(dialect: Dialect, constraints: readonly Constraint[]): ForeignKey[] {
  return dialect.dropForeignKey ? foreignKeysOf({ constraints }) : [];
}

function* dropOutdated(link: Link, { desired, removedConstraints, removedIndices }: TableChange): UserThread<void> {
  const { dialect } = link;
  for (const { name } of separateKeys(dialect, removedConstraints)) {
    yield* allRows(link, dialect.dropForeignKey?.(desired.name, name) as string);
  }
  for (const { name } of removedIndices) yield* allRows(link, dialect.dropIndex(desired.name, name));
}

function* changeTable(link: Link, change: TableChange): UserThread<void> {
  const { dialect } = link;
  const { current, desired, added, removed, changed, newKey } = change;
  const [addedConstraints, removedConstraints] = [change.addedConstraints, change.removedConstraints].map((all) =>
    dialect.dropForeignKey ? withoutForeignKeys(all) : all,
  );
  for (const [name, from] of change.renamed) {
    yield* dialect.renameColumn(link, desired.name, from, current?.columns.find((c) => c.name === name) as Column);
  }
  if (!current) {
    yield* allRows(link, createTableText(dialect, { ...desired, constraints: addedConstraints }));
    if (dialect.markOwn) yield* allRows(link, dialect.markOwn(desired.name));
  } else if (newKey || [added, removed, changed, addedConstraints, removedConstraints].some((all) => all.length > 0)) {
    yield* dialect.alter(link, { ...change, addedConstraints, removedConstraints });
  }
  // A column's width bears on how much of it an index can hold.
  const columns = futureColumns(change);
  for (const index of change.addedIndices)
    yield* allRows(link, createIndexText(dialect, { ...desired, columns }, index));
}

function* addForeignKeys(link: Link, { desired, addedConstraints }: TableChange): UserThread<void> {
  const { dialect } = link;
  for (const key of separateKeys(dialect, addedConstraints)) {
    yield* allRows(link, `ALTER TABLE ${dialect.quote(desired.name)} ADD ${constraintText(dialect, key)}`);
  }
}

function* apply(link: Link, all: readonly TableChange[]): UserThread<void> {
  const changes = all.filter((change) => change.summary.length > 0);
  for (const change of changes) yield* explaining(change, checkObstacles(link, change, all));
  const { dialect } = link;
  for (const change of changes) {
    const rehearsal = dialect.rehearse?.(link, change, all, function* (copy: TableChange): UserThread<void> {
      yield* dropOutdated(link, copy);
      yield* changeTable(link, copy);
    });
    if (rehearsal) yield* explaining(change, rehearsal);
  }
  // Each step is taken for all tables, since the name of an index may pass from one to another.
  for (const step of [dropOutdated, changeTable, addForeignKeys]) {
    for (const change of changes) yield* explaining(change, step(link, change));
  }
}

/** Makes the database match `declared`, and gives the tables as they then are. `flags` is a `MigrationPolicy`. */
export function* migrate(link: Link, declared: readonly Table[], flags: number): UserThread<Table[]> {
  const policy = { allowRemoval: (flags & 2) !== 0, allowReorder: (flags & 4) !== 0 };
  let changes = yield* plan(link, declared, policy);
  const differences = changes.flatMap((change) => change.summary);
  if (differences.length > 0) {
    if (flags === 0) {
      throw refusal(
        `The database is not as declared, and MigrationPolicy:none keeps it so: ${differences.join("; ")}.`,
      );
    }
    yield* fetchOpenCursors(link);
    yield* link.dialect.exclusively(link, function* (): UserThread<void> {
      // Another program may have got here first.
      yield* apply(link, yield* plan(link, declared, policy));
      changes = yield* plan(link, declared, policy);
    });
  }
  return changes.map(({ current }) => current as Table);
}
