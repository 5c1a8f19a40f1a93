// Queries and declarations, as they are written.
import type { ast, Span } from "@stormc/parser";

/** PostgreSQL cuts a name here without a word, and MySQL refuses one not much longer. */
export const LONGEST_NAME = 63;

/** `DEFAULT CURRENT DATETIME`. */
export const NOW: unique symbol = Symbol("now");

export interface Column {
  readonly name: ast.Name;
  readonly kind: "INTEGER" | "REAL" | "TEXT" | "BLOB" | "BOOLEAN" | "CHAR" | "DATE" | "DECIMAL" | "TIMESTAMP" | "UUID";
  /** 0 if there is none. */
  readonly size: number;
  /** The digits after the point of a DECIMAL. */
  readonly scale: number;
  readonly unsigned: boolean;
  primaryKey: boolean;
  allowNull: boolean;
  unique: boolean;
  autoIncrement: boolean;
  default: bigint | number | string | boolean | typeof NOW | undefined;
  formerName: ast.Name | undefined;
}

export interface Check {
  readonly kind: "check";
  readonly columns: readonly ast.Name[];
  /** The tokens of the condition. */
  readonly words: readonly string[];
  /** In each dialect. */
  readonly condition: Readonly<Record<string, string>>;
}

export interface ForeignKey {
  readonly kind: "references";
  readonly columns: readonly ast.Name[];
  readonly table: ast.Name;
  targets: readonly ast.Name[];
  onDelete: "CASCADE" | "SET NULL" | null;
  onUpdate: "CASCADE" | "SET NULL" | null;
}

/** A UNIQUE on one column is noted in that column. */
export type Constraint = { readonly kind: "unique"; readonly columns: readonly ast.Name[] } | Check | ForeignKey;

export interface Index {
  readonly name: ast.Name;
  readonly table: ast.Name;
  readonly columns: readonly ast.Name[];
}

export interface Table {
  readonly name: ast.Name;
  readonly columns: readonly Column[];
  readonly indices: Index[];
  readonly constraints: Constraint[];
  /** It has `...` among its columns. */
  partial: boolean;
}

export interface Database {
  readonly name: ast.Name;
  readonly tables: readonly Table[];
  /** An error has cost it a table, so a missing one is no news. */
  readonly damaged: boolean;
}

export type Aggregate = "COUNT" | "SUM" | "AVG" | "MIN" | "MAX";

interface Forms {
  /** A column or a variable. */
  name: { table: ast.Name | undefined; name: ast.Name };
  /** `${x}`, and the literals that are bound. */
  storm: { value: ast.Expr };
  integer: { value: bigint };
  null: Record<never, never>;
  now: Record<never, never>;
  unary: { operator: "NOT" | "-"; operand: Expr };
  /** `==` is `=` here, and `<>` is `!=`. */
  binary: { operator: string; left: Expr; right: Expr };
  isNull: { operand: Expr };
  in: { operand: Expr; items: readonly Expr[] };
  between: { operand: Expr; low: Expr; high: Expr };
  inArray: { operand: Expr; array: Expr };
  /** `COUNT(*)` has no operand. */
  aggregate: { name: Aggregate; distinct: boolean; operand: Expr | undefined };
}

export type Node<Kind extends keyof Forms> = { readonly kind: Kind; readonly span: Span } & Readonly<Forms[Kind]>;
export type Expr = { [Kind in keyof Forms]: Node<Kind> }[keyof Forms];

export interface Selected {
  readonly value: Expr;
  readonly alias: ast.Name | undefined;
}

export interface Selection {
  readonly span: Span;
  /** Empty for `*`. */
  readonly items: readonly Selected[];
}

export interface TableUse {
  readonly table: ast.Name;
  readonly alias: ast.Name | undefined;
}

export interface Join extends TableUse {
  readonly side: "INNER" | "LEFT" | "RIGHT" | "FULL";
  readonly on: Expr;
}

export interface Assignment {
  readonly column: ast.Name;
  readonly value: Expr;
}

interface Reading {
  readonly from: TableUse;
  readonly joins: readonly Join[];
  readonly where: Expr | undefined;
}

interface Change {
  readonly table: ast.Name;
  readonly returning: Selection | undefined;
}

interface QueryForms {
  select: Reading & {
    one: boolean;
    distinct: boolean;
    selection: Selection;
    groupBy: readonly Expr[];
    having: Expr | undefined;
    orderBy: readonly { readonly value: Expr; readonly descending: boolean }[];
    limit: Expr | undefined;
    offset: Expr | undefined;
  };
  count: Reading;
  insert: Change & { columns: readonly ast.Name[] | undefined; values: readonly Expr[] };
  update: Change & { assignments: readonly Assignment[]; where: Expr | undefined };
  delete: Change & { where: Expr | undefined };
  dropTable: { table: ast.Name };
  createTable: { table: Table; ifMissing: boolean };
  createIndex: { index: Index };
}

export type QueryOf<Kind extends keyof QueryForms> = { readonly kind: Kind; readonly span: Span } & Readonly<
  QueryForms[Kind]
>;
export type Query = { [Kind in keyof QueryForms]: QueryOf<Kind> }[keyof QueryForms];

export function keyOf(table: Table): Column[] {
  return table.columns.filter((column) => column.primaryKey);
}

/** The column that the database numbers by itself, if there is one. */
export function numberedKey(table: Table): Column | undefined {
  const [key, ...others] = keyOf(table);
  return key?.kind === "INTEGER" && others.length === 0 && key.default === undefined ? key : undefined;
}

/** The columns that an INSERT cannot leave out. */
export function requiredColumns(table: Table): Column[] {
  const numbered = numberedKey(table);
  return table.columns.filter((column) => column !== numbered && !column.allowNull && column.default === undefined);
}
