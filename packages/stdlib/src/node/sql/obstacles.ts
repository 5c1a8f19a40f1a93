// Finds what stands in the way of a migration before anything is changed, since MySQL cannot undo a change of tables.
import type { UserThread } from "@stormc/runtime";
import { mentions } from "./definition.ts";
import { type Dialect, defaultValue, nameList } from "./dialect.ts";
import type { TableChange } from "./differences.ts";
import { refusal } from "./failure.ts";
import { allRows, type Link } from "./link.ts";
import {
  type Column,
  type Constraint,
  DECLARED_PREFIX,
  isNumberedKey,
  keyOf,
  sameNameSets,
  type Table,
} from "./schema.ts";

/** The declared columns of a table's rows as they will be, to follow FROM. Undefined if the table is new. */
function futureRows(dialect: Dialect, { current, desired, added, renamed }: TableChange): string | undefined {
  const { quote } = dialect;
  const newValue = (column: Column): string => {
    const value = defaultValue(dialect, column) ?? "NULL";
    return dialect.name === "postgres" ? `CAST(${value} AS ${dialect.typeText(column.type)})` : value;
  };
  const columns = desired.columns.map((column) => {
    const { name } = column;
    return `${added.includes(column) ? newValue(column) : quote(renamed.get(name) ?? name)} AS ${quote(name)}`;
  });
  return current && `(SELECT ${columns.join(", ")} FROM ${quote(desired.name)})`;
}

/** A row that the change cannot take, as the rest of a query on `r`, and what to say if there is one. */
type Obstacle = readonly [clauses: string, why: string];

function obstaclesAmongRows(dialect: Dialect, change: TableChange, all: readonly TableChange[]): Obstacle[] {
  const { desired, added, changed } = change;
  const named = (columns: readonly string[]): string => columns.map((name) => `${desired.name}.${name}`).join(", ");
  const present = (columns: readonly string[]): string =>
    columns.map((name) => `r.${dialect.quote(name)} IS NOT NULL`).join(" AND ");
  const repeats = (columns: readonly string[], what: string): Obstacle => [
    `WHERE ${present(columns)} GROUP BY ${nameList(dialect, columns)} HAVING COUNT(*) > 1`,
    `${named(columns)} cannot become ${what}, since some rows have the same value there.`,
  ];
  const broken = (constraint: Constraint): Obstacle => {
    const { columns } = constraint;
    if (constraint.kind === "unique") return repeats(columns, "UNIQUE");
    if (constraint.kind === "check") {
      const why = `The CHECK on ${named(columns) || desired.name} cannot be added, since some rows break it.`;
      return [`WHERE NOT (${constraint.condition?.[dialect.name]})`, why];
    }
    const target = futureRows(dialect, all.find((other) => other.desired.name === constraint.table) as TableChange);
    const matches = columns.map((name, at) => `t.${dialect.quote(constraint.targets[at])} = r.${dialect.quote(name)}`);
    const missing = target ? ` AND NOT EXISTS (SELECT 1 FROM ${target} AS t WHERE ${matches.join(" AND ")})` : "";
    const why = `${named(columns)} cannot refer to ${constraint.table}, since some rows have a value that it lacks.`;
    return [`WHERE ${present(columns)}${missing}`, why];
  };

  const found: Obstacle[] = [];
  for (const column of added) {
    if (column.notNull && column.default === null && !isNumberedKey(column, desired)) {
      found.push([
        "",
        `The new column ${named([column.name])} needs a DEFAULT or ALLOW NULL, since the table has rows.`,
      ]);
    }
    if (column.unique) found.push(repeats([column.name], "UNIQUE"));
  }
  for (const { from, to } of changed) {
    if (to.notNull && !from.notNull) {
      const why = `The column ${named([to.name])} holds NULL in some rows, but is not declared ALLOW NULL.`;
      found.push([`WHERE ${dialect.quote(to.name)} IS NULL`, why]);
    }
    if (to.unique && !from.unique) found.push(repeats([to.name], "UNIQUE"));
  }
  if (change.newKey && keyOf(desired).length > 0) found.push(repeats(keyOf(desired), "the primary key"));
  return [...found, ...change.addedConstraints.map(broken)];
}

/** It goes by the words of their text, so it may refuse too much but never too little. */
function* checkDependents(link: Link, change: TableChange): UserThread<void> {
  const { current, desired, removed, renamed, removedIndices } = change;
  if (removed.length + renamed.size === 0) return;
  const kept = (current as Table).columns.filter((column) => !removed.includes(column));
  for (const dependent of yield* link.dialect.dependents(link, desired.name)) {
    const goes = removedIndices.some(({ name }) => name === dependent.name);
    if (goes || dependent.name.startsWith(DECLARED_PREFIX)) continue;
    if (dependent.isPart && !kept.some(({ name }) => mentions(dependent.text, renamed.get(name) ?? name))) continue;
    if (!dependent.isPart && !mentions(dependent.text, desired.name)) continue;
    const dropped = removed.find(({ name }) => mentions(dependent.text, name))?.name;
    const name =
      dropped ?? [...renamed.values()].find((old) => !dependent.followsRenames && mentions(dependent.text, old));
    if (name === undefined) continue;
    const verb = dropped ? "dropped" : "renamed";
    throw refusal(
      `The column ${desired.name}.${name} cannot be ${verb}, since the ${dependent.type} ${dependent.name} names it.`,
    );
  }
}

/** A foreign key needs its columns to be there, and to be a key or unique. */
function* checkReferrers(link: Link, change: TableChange, all: readonly TableChange[]): UserThread<void> {
  const { desired, removed, changed, newKey, renamed, removedConstraints, addedConstraints } = change;
  const oldKey = keyOf(change.current as Table);
  const lost = [
    ...changed.flatMap(({ from, to }) => (from.unique && !to.unique ? [[to.name]] : [])),
    ...removedConstraints.flatMap(({ kind, columns }) => (kind === "unique" ? [columns] : [])),
    ...(newKey ? [oldKey] : []),
  ];
  if (removed.length + lost.length === 0) return;
  const dropped = all.flatMap((other) => other.removedConstraints.map(({ name }) => name));
  const newName = (old: string): string => [...renamed].find(([, from]) => from === old)?.[0] ?? old;
  const folded = (names: readonly string[]): string[] => names.map((name) => name.toLowerCase());
  for (const { table, name, targets } of yield* link.dialect.referrers(link, desired.name)) {
    const needed = folded(targets.length > 0 ? targets.map(newName) : oldKey);
    const isNeeded = (columns: readonly string[]): boolean => sameNameSets(folded(columns), needed);
    const replaced = addedConstraints.some(({ kind, columns }) => kind === "unique" && isNeeded(columns));
    const broken =
      (lost.some(isNeeded) && !replaced) || removed.some(({ name }) => needed.includes(name.toLowerCase()));
    if (!broken || dropped.includes(name)) continue;
    throw refusal(`${desired.name}(${needed.join(", ")}) must stay, and stay unique, since ${table} refers to it.`);
  }
}

/** `all` has a change, perhaps an empty one, for every declared table. */
export function* checkObstacles(link: Link, change: TableChange, all: readonly TableChange[]): UserThread<void> {
  const rows = futureRows(link.dialect, change);
  if (!rows) return;
  for (const [clauses, why] of obstaclesAmongRows(link.dialect, change, all)) {
    if ((yield* allRows(link, `SELECT 1 FROM ${rows} AS r ${clauses} LIMIT 1`)).length > 0) throw refusal(why);
  }
  yield* checkDependents(link, change);
  yield* checkReferrers(link, change, all);
}
