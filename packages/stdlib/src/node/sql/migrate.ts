import type { UserThread } from "@stormc/runtime";
import { adaptTable, createIndexText, createTableText, nameList } from "./dialect.ts";
import { compareTable, type Policy, refusal, type TableChange } from "./differences.ts";
import { SqlFailure } from "./failure.ts";
import { allRows, fetchOpenCursors, type Link } from "./link.ts";
import { type Column, keyOf, type Table } from "./schema.ts";

/** Only PostgreSQL tells quoted names apart by their case. */
function spelledLike(current: Table, desired: Table): Table {
  const names = [...desired.columns, ...desired.indices].map(({ name }) => name);
  const spelling = new Map(names.map((name) => [name.toLowerCase(), name]));
  const respell = (name: string): string => spelling.get(name.toLowerCase()) ?? name;
  return {
    ...current,
    columns: current.columns.map((column) => ({ ...column, name: respell(column.name) })),
    indices: current.indices.map((each) => ({ ...each, name: respell(each.name), columns: each.columns.map(respell) })),
  };
}

function* plan(link: Link, declared: readonly Table[], policy: Policy): UserThread<TableChange[]> {
  const { dialect } = link;
  const changes: TableChange[] = [];
  for (const table of declared) {
    let current = (yield* dialect.describe(link, table.name)) ?? undefined;
    if (current && dialect.name !== "postgres") current = spelledLike(current, table);
    changes.push(compareTable(current, adaptTable(dialect, table), policy));
  }
  return changes.filter((change) => change.summary.length > 0);
}

/** Finds rows that stand in the way before anything is changed, since MySQL cannot undo a change of tables. */
function* checkRows(link: Link, change: TableChange): UserThread<void> {
  const { dialect } = link;
  const { desired, added, changed } = change;
  function* refuseIfAny(condition: string, why: string): UserThread<void> {
    const found = yield* allRows(link, `SELECT 1 FROM ${dialect.quote(desired.name)} ${condition} LIMIT 1`);
    if (found.length > 0) throw refusal(why);
  }
  function* refuseRepeats(columns: readonly Column[], what: string): UserThread<void> {
    if (columns.some((column) => added.includes(column) && column.default === null)) return;
    const old = columns.filter((column) => !added.includes(column)).map((column) => column.name);
    const present = old.map((name) => `${dialect.quote(name)} IS NOT NULL`).join(" AND ");
    const repeats =
      old.length > 0
        ? `WHERE ${present} GROUP BY ${nameList(dialect, old)} HAVING COUNT(*) > 1`
        : `WHERE (SELECT COUNT(*) FROM ${dialect.quote(desired.name)}) > 1`;
    const names = columns.map((column) => `${desired.name}.${column.name}`).join(", ");
    yield* refuseIfAny(repeats, `${names} cannot become ${what}, since some rows have the same value there.`);
  }

  for (const column of added) {
    const numbered = column.primaryKey && column.type.kind === "INTEGER" && keyOf(desired).length === 1;
    if (column.notNull && column.default === null && !numbered) {
      const name = `${desired.name}.${column.name}`;
      yield* refuseIfAny("", `The new column ${name} needs a DEFAULT or ALLOW NULL, since the table has rows.`);
    }
    if (column.unique) yield* refuseRepeats([column], "UNIQUE");
  }
  for (const { from, to } of changed) {
    if (to.notNull && !from.notNull) {
      const why = `The column ${desired.name}.${to.name} holds NULL in some rows, but is not declared ALLOW NULL.`;
      yield* refuseIfAny(`WHERE ${dialect.quote(to.name)} IS NULL`, why);
    }
    if (to.unique && !from.unique) yield* refuseRepeats([to], "UNIQUE");
  }
  const key = desired.columns.filter((column) => column.primaryKey);
  if (change.newKey && key.length > 0) yield* refuseRepeats(key, "the primary key");
}

function* apply(link: Link, change: TableChange): UserThread<void> {
  const { dialect } = link;
  const { current, desired, added, removed, changed, newKey } = change;
  try {
    if (!current) yield* allRows(link, createTableText(dialect, desired));
    else if (newKey || added.length + removed.length + changed.length > 0) yield* dialect.alter(link, change);
    for (const index of change.addedIndices) yield* allRows(link, createIndexText(dialect, desired, index));
  } catch (error) {
    if (!(error instanceof SqlFailure) || ["connection", "busy", "schema"].includes(error.kind)) throw error;
    throw refusal(`The table ${desired.name} could not be migrated (${change.summary.join("; ")}): ${error.message}`);
  }
}

/** Makes the database match `declared`. `flags` is a `MigrationPolicy`. */
export function* migrate(link: Link, declared: readonly Table[], flags: number): UserThread<void> {
  const policy = { allowRemoval: (flags & 2) !== 0, allowReorder: (flags & 4) !== 0 };
  const differences = (yield* plan(link, declared, policy)).flatMap((change) => change.summary);
  if (differences.length === 0) return;
  if (flags === 0) {
    throw refusal(`The database is not as declared, and MigrationPolicy:none keeps it so: ${differences.join("; ")}.`);
  }
  yield* fetchOpenCursors(link);
  yield* link.dialect.exclusively(link, function* (): UserThread<void> {
    // Another program may have got here first.
    const changes = yield* plan(link, declared, policy);
    for (const change of changes) if (change.current) yield* checkRows(link, change);
    // The name of an index may pass from one table to another.
    for (const { desired, removedIndices } of changes) {
      for (const { name } of removedIndices) yield* allRows(link, link.dialect.dropIndex(desired.name, name));
    }
    for (const change of changes) yield* apply(link, change);
  });
}
