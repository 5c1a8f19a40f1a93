import type { UserThread } from "@stormc/runtime";
import type { TableChange } from "./differences.ts";
import type { Link } from "./link.ts";
import { type Column, type ColumnType, type Index, keyOf, type Table } from "./schema.ts";

export type DialectName = "sqlite" | "postgres" | "mysql";

/** How one kind of database spells things, describes its tables and changes them. */
export interface Dialect {
  readonly name: DialectName;
  readonly begin: string;
  readonly autoIncrement: string;
  readonly lastRowId: string;
  readonly tableOptions: string;
  quote(name: string): string;
  /** A literal of standard SQL, as this database must be given it. */
  literal(standard: string): string;
  typeText(type: ColumnType): string;
  /** A declared column as this database would report it, once made. */
  adapt(column: Column, table: Table): Column;
  /** What follows a column's name, apart from UNIQUE. */
  define(column: Column, soleKey: boolean): string;
  tables(link: Link): UserThread<string[]>;
  describe(link: Link, name: string): UserThread<Table | null>;
  /** Runs `work` while nobody else migrates, and as one transaction if the database can. */
  exclusively(link: Link, work: () => UserThread<void>): UserThread<void>;
  alter(link: Link, change: TableChange): UserThread<void>;
  dropIndex(table: string, name: string): string;
  /** How a column is listed in an index, where its name is not enough. */
  indexed?(column: Column, among: number): string;
}

export function nameList(dialect: Dialect, names: readonly string[]): string {
  return names.map((name) => dialect.quote(name)).join(", ");
}

/** The parts that all three databases spell alike. */
export function nullAndDefault(dialect: Dialect, column: Column): string {
  const fallback = column.default === null ? "" : ` DEFAULT ${dialect.literal(column.default)}`;
  return (column.notNull ? " NOT NULL" : "") + fallback;
}

export function columnText(dialect: Dialect, column: Column, soleKey = false): string {
  return `${dialect.quote(column.name)} ${dialect.define(column, soleKey)}${column.unique ? " UNIQUE" : ""}`;
}

export function adaptTable(dialect: Dialect, table: Table): Table {
  return { ...table, columns: table.columns.map((column) => dialect.adapt(column, table)) };
}

/** `table` has been adapted. */
export function createTableText(dialect: Dialect, table: Table, head = "CREATE TABLE", tail?: string): string {
  const key = keyOf(table);
  const parts = table.columns.map((column) => columnText(dialect, column, column.primaryKey && key.length === 1));
  if (key.length > 1) parts.push(`PRIMARY KEY(${nameList(dialect, key)})`);
  return `${head} ${dialect.quote(table.name)} (${parts.join(", ")})${tail ?? dialect.tableOptions}`;
}

export function createIndexText(dialect: Dialect, table: Table, index: Index): string {
  const columns = index.columns.map((name) => {
    const column = table.columns.find((each) => each.name === name);
    return (column && dialect.indexed?.(column, index.columns.length)) ?? dialect.quote(name);
  });
  return `CREATE INDEX ${dialect.quote(index.name)} ON ${dialect.quote(table.name)}(${columns.join(", ")})`;
}
