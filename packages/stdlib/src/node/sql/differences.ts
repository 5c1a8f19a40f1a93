// What it would take to make a table as it is declared. A declaration cannot say all that a table can have, so its
// silence removes only what it could have asked for itself, and only from a table that a declaration made.
import { type ColumnChange, compareColumn } from "./column-differences.ts";
import type { Dialect } from "./dialect.ts";
import { refusal } from "./failure.ts";
import * as schema from "./schema.ts";

type Column = schema.Column;
type Constraint = schema.Constraint;
type Index = schema.Index;
type Table = schema.Table;

export interface Policy {
  readonly allowRemoval: boolean;
  readonly allowReorder: boolean;
}

export interface TableChange {
  /** Undefined if the table is to be made. Its columns have their new names already. */
  readonly current: Table | undefined;
  readonly desired: Table;
  /** The old names of columns, by their new ones. */
  readonly renamed: ReadonlyMap<string, string>;
  readonly added: readonly Column[];
  readonly removed: readonly Column[];
  readonly changed: readonly ColumnChange[];
  readonly newKey: boolean;
  readonly addedIndices: readonly Index[];
  readonly removedIndices: readonly Index[];
  readonly addedConstraints: readonly Constraint[];
  readonly removedConstraints: readonly Constraint[];
  /** The differences in words. Empty if there are none. */
  readonly summary: readonly string[];
}

const LONGEST_NAME = 63;

/** The first of each name is the column as it will be, which may be wider than it is declared. */
export function futureColumns({ current, desired, changed }: TableChange): Column[] {
  return [...changed.map(({ to }) => to), ...(current?.columns ?? []), ...desired.columns];
}

function checkOrder(desired: Table, stored: readonly Column[]): void {
  const moved = stored.findIndex((column, index) => column.name !== desired.columns[index].name);
  if (moved < 0) return;
  throw refusal(
    `The table ${desired.name} has ${stored[moved].name} as its column ${moved + 1}, but is declared with ` +
      `${desired.columns[moved].name} there. Declare new columns last, or use MigrationPolicy:allowReorder.`,
  );
}

/** Whether it has the name that `INDEX ON` gives. */
function isUnnamed(index: Index, table: Table, renamed: TableChange["renamed"]): boolean {
  return [index.columns, index.columns.map((name) => renamed.get(name) ?? name)].some(
    (columns) => [table.name, ...columns].join("_").slice(0, LONGEST_NAME).toLowerCase() === index.name.toLowerCase(),
  );
}

function compareIndices(
  dialect: Dialect,
  { current, desired, renamed, changed }: Pick<TableChange, "desired" | "renamed" | "changed"> & { current: Table },
  policy: Policy,
  prunes: boolean,
): Pick<TableChange, "addedIndices" | "removedIndices"> {
  const outgrows = (name: string, among: number): boolean =>
    changed.some(({ to, widened }) => widened && to.name === name && dialect.indexedPrefix?.(to.type, among));
  const isOutdated = (index: Index): boolean => {
    const { name, columns } = index;
    const declared = desired.indices.find((other) => other.name === name);
    if (index.special) return false;
    if (declared)
      return !schema.sameNames(declared.columns, columns) || columns.some((c) => outgrows(c, columns.length));
    return prunes && (policy.allowRemoval || isUnnamed(index, desired, renamed));
  };
  const removedIndices = current.indices.filter(isOutdated);
  const kept = current.indices.filter((index) => !removedIndices.includes(index));
  const addedIndices = desired.indices.filter((index) => {
    const namesake = kept.find(({ name }) => name === index.name);
    if (namesake && !schema.sameNames(namesake.columns, index.columns)) {
      throw refusal(`The index ${index.name} is not as declared, and cannot be replaced. Declare another name.`);
    }
    const hasTwin = kept.some(({ columns, special }) => !special && schema.sameNames(columns, index.columns));
    return !namesake && !(hasTwin && isUnnamed(index, desired, renamed));
  });
  return { addedIndices, removedIndices };
}

/** A CHECK is known only by its name, since each database rewrites the condition in its own way. */
function satisfies(stored: Constraint, wanted: Constraint): boolean {
  if (stored.name === wanted.name) return true;
  if (stored.name.startsWith(schema.DECLARED_PREFIX)) return false;
  if (stored.kind === "unique" && wanted.kind === "unique") return schema.sameNameSets(stored.columns, wanted.columns);
  return (
    stored.kind === "references" &&
    wanted.kind === "references" &&
    schema.sameNames(stored.columns, wanted.columns) &&
    stored.table.toLowerCase() === wanted.table.toLowerCase()
  );
}

function checkActions(desired: Table, stored: Constraint, wanted: Constraint): void {
  if (stored.kind !== "references" || wanted.kind !== "references") return;
  for (const action of ["onDelete", "onUpdate"] as const) {
    if (wanted[action] === null || wanted[action] === stored[action]) continue;
    const what = `${desired.name}.${wanted.columns} refers to ${wanted.table} already`;
    throw refusal(`${what}, with another action than ${wanted[action]}. No declaration made that, so it is kept.`);
  }
}

function compareConstraints(
  current: Table,
  desired: Table,
): Pick<TableChange, "addedConstraints" | "removedConstraints"> {
  const addedConstraints = desired.constraints.filter((wanted) => {
    const stored = current.constraints.find((each) => satisfies(each, wanted));
    if (stored) checkActions(desired, stored, wanted);
    return !stored;
  });
  const isOutdated = ({ name }: Constraint): boolean =>
    name.startsWith(schema.DECLARED_PREFIX) && !desired.constraints.some((wanted) => wanted.name === name);
  return { addedConstraints, removedConstraints: desired.partial ? [] : current.constraints.filter(isOutdated) };
}

function hasNewKey(current: Table, desired: Table, prunes: boolean): boolean {
  const [stored, wanted] = [schema.keyOf(current), schema.keyOf(desired)];
  if (schema.sameNameSets(stored, wanted)) return false;
  if (desired.partial && wanted.length === 0) return false;
  if (prunes || (!desired.partial && wanted.length > 0)) return true;
  const has = stored.length > 0 ? `the primary key (${stored.join(", ")})` : "no primary key";
  const why = desired.partial
    ? "and a declaration with '...' does not change that"
    : "which is not declared. Declare it, or use MigrationPolicy:allowRemoval to drop it";
  throw refusal(`The table ${desired.name} has ${has}, ${why}.`);
}

function creation(desired: Table): TableChange {
  const columns = { renamed: new Map(), added: [], removed: [], changed: [], newKey: false };
  const indices = { addedIndices: desired.indices, removedIndices: [] };
  const constraints = { addedConstraints: desired.constraints, removedConstraints: [] };
  return { current: undefined, desired, ...columns, ...indices, ...constraints, summary: [`${desired.name} is new`] };
}

/** Throws if the policy forbids a difference. Names in `current` are spelt as in `desired`. */
export function compareTable(
  dialect: Dialect,
  current: Table | undefined,
  desired: Table,
  renamed: TableChange["renamed"],
  policy: Policy,
): TableChange {
  if (!current) return creation(desired);
  const { name, partial } = desired;
  const declared = new Map(desired.columns.map((column) => [column.name, column]));
  const kept = current.columns.filter((column) => declared.has(column.name));
  const isLeftOut = (column: Column): boolean => !declared.has(column.name) && !column.generated && !column.invisible;
  const removed = partial ? [] : current.columns.filter(isLeftOut);
  const added = desired.columns.filter((column) => !kept.some((other) => other.name === column.name));
  if (removed.length > 0 && !policy.allowRemoval) {
    throw refusal(
      `The column ${name}.${removed[0].name} is in the database, but is not declared. Declare it, end the table's ` +
        "columns with '...' to leave it alone, or use MigrationPolicy:allowRemoval to drop it with its data.",
    );
  }
  if (!policy.allowReorder && !partial) checkOrder(desired, kept);

  const prunes = !partial && (policy.allowRemoval || current.own === true);
  const newKey = hasNewKey(current, desired, prunes);
  const context = { dialect, current, desired, newKey, prunes, allowRemoval: policy.allowRemoval };
  const changed = kept.flatMap((column) => compareColumn(column, declared.get(column.name) as Column, context) ?? []);
  const indices = compareIndices(dialect, { current, desired, renamed, changed }, policy, prunes);
  const constraints = compareConstraints(current, desired);
  const summary = [
    ...Array.from(renamed, ([to, from]) => `${name}.${from} is now ${to}`),
    ...added.map((column) => `${name}.${column.name} is new`),
    ...removed.map((column) => `${name}.${column.name} is gone`),
    ...changed.flatMap((change) => change.summary),
    ...(newKey ? [`${name} has another primary key`] : []),
    ...indices.addedIndices.map((index) => `the index ${index.name} is new`),
    ...indices.removedIndices.map((index) => `the index ${index.name} is gone`),
    ...constraints.addedConstraints.map((constraint) => `the constraint ${constraint.name} is new`),
    ...constraints.removedConstraints.map((constraint) => `the constraint ${constraint.name} is gone`),
  ];
  return { current, desired, renamed, added, removed, changed, newKey, ...indices, ...constraints, summary };
}
