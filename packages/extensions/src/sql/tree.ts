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
  /** With a subject, each `when` is a value to compare it with. Otherwise it is a condition. */
  case: { subject: Expr | undefined; branches: readonly Branch[]; otherwise: Expr | undefined };
  coalesce: { operands: readonly Expr[] };
  /** Gives one value. */
  subquery: { query: Select };
  inQuery: { operand: Expr; query: Select };
  exists: { query: Select };
}

export interface Branch {
  readonly when: Expr;
  readonly result: Expr;
}

export type Node<Kind extends keyof Forms> = { readonly kind: Kind; readonly span: Span } & Readonly<Forms[Kind]>;
export type Expr = { [Kind in keyof Forms]: Node<Kind> }[keyof Forms];

export interface Selected {
  readonly value: Expr;
  readonly alias: ast.Name | undefined;
}

/** `*`, or `table.*`. */
export interface Wildcard {
  readonly span: Span;
  readonly of: ast.Name | undefined;
}

export interface Selection {
  readonly span: Span;
  readonly items: readonly (Selected | Wildcard)[];
}

export interface TableUse {
  readonly table: ast.Name;
  readonly alias: ast.Name | undefined;
}

/** A subquery in the place of a table. */
export interface DerivedTable {
  readonly query: Select;
  readonly alias: ast.Name;
}

export interface Join {
  readonly side: "INNER" | "LEFT" | "RIGHT" | "FULL";
  readonly to: TableUse | DerivedTable;
  readonly on: Expr;
}

export interface Assignment {
  readonly column: ast.Name;
  readonly value: Expr;
}

export interface Reading {
  readonly from: TableUse | DerivedTable | undefined;
  readonly joins: readonly Join[];
  readonly where: Expr | undefined;
}

/** What a UNION joins. */
export interface SimpleSelect extends Reading {
  readonly distinct: boolean;
  readonly selection: Selection;
  readonly groupBy: readonly Expr[];
  readonly having: Expr | undefined;
}

export interface Ordering {
  readonly value: Expr;
  readonly descending: boolean;
}

/** FOR UPDATE. */
export interface Lock {
  readonly span: Span;
  readonly ifTaken: "NOWAIT" | "SKIP LOCKED" | undefined;
}

/** ON CONFLICT. */
export interface Upsert {
  readonly span: Span;
  /** Empty for any key. */
  readonly target: readonly ast.Name[];
  /** Empty for DO NOTHING. */
  readonly assignments: readonly Assignment[];
  readonly where: Expr | undefined;
}

export interface ValuesRow {
  readonly span: Span;
  readonly values: readonly Expr[];
}

interface Change {
  readonly table: ast.Name;
  readonly returning: Selection | undefined;
}

interface QueryForms {
  select: SimpleSelect & {
    one: boolean;
    unions: readonly { readonly all: boolean; readonly select: SimpleSelect }[];
    orderBy: readonly Ordering[];
    limit: Expr | undefined;
    offset: Expr | undefined;
    lock: Lock | undefined;
  };
  count: Reading;
  insert: Change & {
    columns: readonly ast.Name[] | undefined;
    rows: readonly ValuesRow[] | Select;
    upsert: Upsert | undefined;
  };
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

export type Select = QueryOf<"select">;

/** With none of the clauses that `parts` leaves out. */
export function selectOf(span: Span, parts: Pick<Select, "selection"> & Partial<Select>): Select {
  return {
    kind: "select",
    span,
    one: false,
    distinct: false,
    from: undefined,
    joins: [],
    where: undefined,
    groupBy: [],
    having: undefined,
    unions: [],
    orderBy: [],
    limit: undefined,
    offset: undefined,
    lock: undefined,
    ...parts,
  };
}

export function everyColumn(span: Span): Selection {
  return { span, items: [{ span, of: undefined }] };
}

export function keyOf(table: Table): Column[] {
  return table.columns.filter((column) => column.primaryKey);
}

/** The sets of columns that no two rows agree in. */
export function uniqueKeys(table: Table): Column[][] {
  const singles = table.columns.filter((column) => column.unique).map((column) => [column]);
  const several = table.constraints
    .filter(({ kind }) => kind === "unique")
    .map(({ columns }) => table.columns.filter(({ name }) => columns.some(({ text }) => text === name.text)));
  return [keyOf(table), ...singles, ...several].filter((key) => key.length > 0);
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
