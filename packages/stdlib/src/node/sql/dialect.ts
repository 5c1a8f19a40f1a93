import type { UserThread } from "@stormc/runtime";
import type { TableChange } from "./differences.ts";
import type { Link } from "./link.ts";
import { type Column, type ColumnType, type Constraint, type Index, type Kind, keyOf, type Table } from "./schema.ts";

export type DialectName = "sqlite" | "postgres" | "mysql";

/** Something that may name a table's columns, and that the database would let a change of them break. */
export interface Dependent {
  /** Such as "view". */
  readonly type: string;
  readonly name: string;
  readonly text: string;
  /** A rename of a column changes its text too. */
  readonly followsRenames: boolean;
  /** An index or a constraint, which may go with its last column. */
  readonly isPart?: boolean;
}

/** A foreign key that leads to a table. */
export interface Referrer {
  readonly table: string;
  readonly name: string;
  /** Empty for the primary key. */
  readonly targets: readonly string[];
}

/** How one kind of database spells things, describes its tables and changes them. */
export interface Dialect {
  readonly name: DialectName;
  readonly begin: string;
  readonly autoIncrement: string;
  readonly lastRowId: string;
  readonly tableOptions: string;
  /** The default that CURRENT DATETIME stands for. */
  readonly now: string;
  /** For a declared kind, the other kinds of column that can serve for it. */
  readonly substitutes: Partial<Record<Kind, readonly Kind[]>>;
  /** Drops a foreign key by itself. Where none can, they are made and dropped with their tables. */
  dropForeignKey?(table: string, name: string): string;
  /** Lets `describe` know a new table as a declaration's own, where its definition does not show that. */
  markOwn?(table: string): string;
  quote(name: string): string;
  /** A literal of standard SQL, as this database must be given it. */
  literal(standard: string): string;
  typeText(type: ColumnType): string;
  /** A declared column as this database would report it, once made. */
  adapt(column: Column, table: Table): Column;
  /** What follows a column's name, apart from UNIQUE. */
  define(column: Column, soleKey: boolean): string;
  /** What a connection must be told to give times in our spelling, and in UTC if a column has a time zone. */
  timeSettings(zoned: boolean): string[];
  tables(link: Link): UserThread<string[]>;
  describe(link: Link, name: string): UserThread<Table | null>;
  dependents(link: Link, table: string): UserThread<Dependent[]>;
  referrers(link: Link, table: string): UserThread<Referrer[]>;
  /** Runs `work` while nobody else migrates, and as one transaction if the database can. */
  exclusively(link: Link, work: () => UserThread<void>): UserThread<void>;
  /** Where a change cannot be undone: throws if it would do harm, or if `apply` fails on an empty copy of the table. */
  rehearse?(
    link: Link,
    change: TableChange,
    all: readonly TableChange[],
    apply: (copy: TableChange) => UserThread<void>,
  ): UserThread<void>;
  renameColumn(link: Link, table: string, from: string, to: Column): UserThread<void>;
  /** Changes the columns, the key and the constraints. */
  alter(link: Link, change: TableChange): UserThread<void>;
  dropIndex(table: string, name: string): string;
  /** How many characters of a column an index of so many columns holds, if not all. */
  indexedPrefix?(type: ColumnType, among: number): number | undefined;
}

export function nameList(dialect: Dialect, names: readonly string[]): string {
  return names.map((name) => dialect.quote(name)).join(", ");
}

/** Of a declared column. */
export function defaultValue(dialect: Dialect, column: Column): string | undefined {
  if (column.default === null) return undefined;
  return column.computedDefault ? dialect.now : dialect.literal(column.default);
}

/** The parts that all three databases spell alike. */
export function nullAndDefault(dialect: Dialect, column: Column): string {
  const fallback = column.default === null ? "" : ` DEFAULT ${defaultValue(dialect, column)}`;
  return (column.notNull ? " NOT NULL" : "") + fallback;
}

export function columnText(dialect: Dialect, column: Column, soleKey = false): string {
  return `${dialect.quote(column.name)} ${dialect.define(column, soleKey)}${column.unique ? " UNIQUE" : ""}`;
}

export function constraintText(dialect: Dialect, constraint: Constraint): string {
  const head = `CONSTRAINT ${dialect.quote(constraint.name)}`;
  const columns = nameList(dialect, constraint.columns);
  if (constraint.kind === "unique") return `${head} UNIQUE (${columns})`;
  if (constraint.kind === "check") return `${head} CHECK (${constraint.condition?.[dialect.name]})`;
  const { table, targets, onDelete, onUpdate } = constraint;
  const actions = (onDelete ? ` ON DELETE ${onDelete}` : "") + (onUpdate ? ` ON UPDATE ${onUpdate}` : "");
  const target = `${dialect.quote(table)} (${nameList(dialect, targets)})`;
  return `${head} FOREIGN KEY (${columns}) REFERENCES ${target}${actions}`;
}

export function renameColumnText({ quote }: Dialect, table: string, from: string, to: string): string {
  return `ALTER TABLE ${quote(table)} RENAME COLUMN ${quote(from)} TO ${quote(to)}`;
}

export function adaptTable(dialect: Dialect, table: Table): Table {
  return { ...table, columns: table.columns.map((column) => dialect.adapt(column, table)) };
}

/** `table` has been adapted. */
export function createTableText(dialect: Dialect, table: Table, head = "CREATE TABLE"): string {
  const key = keyOf(table);
  const parts = table.columns.map((column) => columnText(dialect, column, column.primaryKey && key.length === 1));
  if (key.length > 1) parts.push(`PRIMARY KEY(${nameList(dialect, key)})`);
  parts.push(...table.constraints.map((constraint) => constraintText(dialect, constraint)));
  return `${head} ${dialect.quote(table.name)} (${parts.join(", ")})${dialect.tableOptions}`;
}

export function createIndexText(dialect: Dialect, table: Pick<Table, "name" | "columns">, index: Index): string {
  const columns = index.columns.map((name) => {
    const column = table.columns.find((each) => each.name === name);
    const prefix = column && dialect.indexedPrefix?.(column.type, index.columns.length);
    return dialect.quote(name) + (prefix ? `(${prefix})` : "");
  });
  return `CREATE INDEX ${dialect.quote(index.name)} ON ${dialect.quote(table.name)}(${columns.join(", ")})`;
}
