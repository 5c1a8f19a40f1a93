// What it would take to make a table as it is declared.
import { SqlFailure } from "./failure.ts";
import { type Column, type ColumnType, type Index, keyOf, type Table } from "./schema.ts";

export interface Policy {
  readonly allowRemoval: boolean;
  readonly allowReorder: boolean;
}

export interface ColumnChange {
  readonly from: Column;
  /** It keeps the stored type, unless that is to be widened. */
  readonly to: Column;
  readonly widened: boolean;
  readonly newDefault: boolean;
}

export interface TableChange {
  /** Undefined if the table is to be made. */
  readonly current: Table | undefined;
  readonly desired: Table;
  readonly policy: Policy;
  readonly added: readonly Column[];
  readonly removed: readonly Column[];
  readonly changed: readonly ColumnChange[];
  readonly newKey: boolean;
  readonly addedIndices: readonly Index[];
  readonly removedIndices: readonly Index[];
  /** The differences in words. Empty if there are none. */
  readonly summary: readonly string[];
}

export function refusal(text: string): SqlFailure {
  return new SqlFailure("schema", text);
}

/** Whether `wanted` holds values that `stored` cannot. No size means no limit. */
function isWider(wanted: ColumnType, stored: ColumnType): boolean {
  return stored.size !== 0 && (wanted.size === 0 || wanted.size > stored.size);
}

function sameDefault(a: string | null, b: string | null): boolean {
  if (a === b || a === null || b === null) return a === b;
  const bothIntegers = /^-?\d+$/.test(a) && /^-?\d+$/.test(b);
  return bothIntegers ? BigInt(a) === BigInt(b) : Number(a) === Number(b);
}

function compareColumn(from: Column, wanted: Column, place: string, summary: string[]): ColumnChange | undefined {
  if (from.type.kind !== wanted.type.kind) {
    const stored = from.stored || "no type";
    throw refusal(`The column ${place} has ${stored} in the database, but is declared as ${wanted.type.kind}.`);
  }
  const widened = isWider(wanted.type, from.type);
  const newDefault = !sameDefault(from.default, wanted.default);
  const before = summary.length;
  if (widened) summary.push(`${place} is wider`);
  if (newDefault) summary.push(`${place} has another default`);
  if (from.notNull !== wanted.notNull) summary.push(`${place} ${wanted.notNull ? "no longer allows" : "allows"} NULL`);
  if (from.unique !== wanted.unique) summary.push(`${place} is ${wanted.unique ? "" : "no longer "}UNIQUE`);
  if (from.autoIncrement !== wanted.autoIncrement) {
    summary.push(`${place} is ${wanted.autoIncrement ? "" : "no longer "}numbered automatically`);
  }
  if (summary.length === before) return undefined;
  return { from, to: widened ? wanted : { ...wanted, type: from.type, stored: from.stored }, widened, newDefault };
}

function checkOrder(desired: Table, stored: readonly Column[]): void {
  const moved = stored.findIndex((column, index) => column.name !== desired.columns[index].name);
  if (moved < 0) return;
  throw refusal(
    `The table ${desired.name} has ${stored[moved].name} as its column ${moved + 1}, but is declared with ` +
      `${desired.columns[moved].name} there. Declare new columns last, or use MigrationPolicy:allowReorder.`,
  );
}

/** Throws if the policy forbids a difference. Names in `current` are spelt as in `desired`. */
export function compareTable(current: Table | undefined, desired: Table, policy: Policy): TableChange {
  const { name } = desired;
  if (!current) {
    const nothing = { added: [], removed: [], changed: [], newKey: false, removedIndices: [] };
    return { current, desired, policy, ...nothing, addedIndices: desired.indices, summary: [`${name} is new`] };
  }
  const declared = new Map(desired.columns.map((column) => [column.name, column]));
  const kept = current.columns.filter((column) => declared.has(column.name));
  const removed = current.columns.filter((column) => !declared.has(column.name));
  const added = desired.columns.filter((column) => !kept.some((other) => other.name === column.name));
  if (removed.length > 0 && !policy.allowRemoval) {
    throw refusal(
      `The column ${name}.${removed[0].name} is in the database, but is not declared. ` +
        "Declare it, or use MigrationPolicy:allowRemoval to drop it with its data.",
    );
  }
  if (!policy.allowReorder) checkOrder(desired, kept);

  const summary = [
    ...added.map((column) => `${name}.${column.name} is new`),
    ...removed.map((column) => `${name}.${column.name} is gone`),
  ];
  const changed = kept.flatMap(
    (column) => compareColumn(column, declared.get(column.name) as Column, `${name}.${column.name}`, summary) ?? [],
  );
  const newKey = keyOf(current).sort().join() !== keyOf(desired).sort().join();
  if (newKey) summary.push(`${name} has another primary key`);

  const lacking = (these: readonly Index[], those: readonly Index[]): Index[] =>
    these.filter((a) => !a.special && !those.some((b) => a.name === b.name && `${a.columns}` === `${b.columns}`));
  const addedIndices = lacking(desired.indices, current.indices);
  const removedIndices = lacking(current.indices, desired.indices);
  summary.push(
    ...addedIndices.map((index) => `the index ${index.name} is new`),
    ...removedIndices.map((index) => `the index ${index.name} is gone`),
  );
  return { current, desired, policy, added, removed, changed, newKey, addedIndices, removedIndices, summary };
}
