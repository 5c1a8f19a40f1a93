// Tables, as a DATABASE declares them and as a database reports them.

/** Empty for a type that the package does not know. */
export type Kind =
  "INTEGER" | "REAL" | "TEXT" | "BLOB" | "BOOLEAN" | "CHAR" | "DATE" | "DECIMAL" | "TIMESTAMP" | "UUID" | "";

export interface ColumnType {
  readonly kind: Kind;
  /** In bytes, characters for text, or digits for a DECIMAL. 0 if there is none. */
  readonly size: number;
  /** The digits after the point, of a DECIMAL or of a TIMESTAMP's seconds. */
  readonly scale?: number;
  readonly unsigned?: boolean;
  /** The database converts such a TIMESTAMP to and from the connection's time zone. */
  readonly zoned?: boolean;
}

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  readonly primaryKey: boolean;
  readonly notNull: boolean;
  readonly unique: boolean;
  readonly autoIncrement: boolean;
  /** In standard SQL, if it is a literal. */
  readonly default: string | null;
  /** The default is not a literal that a declaration could give. */
  readonly computedDefault?: boolean;
  /** After RENAMED FROM. */
  readonly formerName?: string;

  // The rest is known only of a column that exists.
  /** The type in the database's own words. */
  readonly stored?: string;
  /** The type says more than its kind and size, as an enum does, so no other can take its place. */
  readonly fixedType?: boolean;
  readonly generated?: boolean;
  /** `SELECT *` leaves it out. */
  readonly invisible?: boolean;
  /** The constraint that makes it unique, if that is just what a declaration's UNIQUE makes. */
  readonly uniqueName?: string;
}

export interface Index {
  readonly name: string;
  readonly columns: readonly string[];
  /** Unique, partial, descending, on an expression or otherwise beyond a declaration. A migration leaves it alone. */
  readonly special?: boolean;
}

interface Named {
  readonly name: string;
  readonly columns: readonly string[];
}

export interface Unique extends Named {
  readonly kind: "unique";
}

export interface Check extends Named {
  readonly kind: "check";
  /** For each dialect. Known only of one that is declared. */
  readonly condition?: Readonly<Record<string, string>>;
}

export interface ForeignKey extends Named {
  readonly kind: "references";
  readonly table: string;
  readonly targets: readonly string[];
  /** Such as CASCADE. Null for the default, which is to refuse. */
  readonly onDelete: string | null;
  readonly onUpdate: string | null;
}

export type Constraint = Unique | Check | ForeignKey;

/** The compiler names a declared constraint with this, and a hash of what it says. No others are ever dropped. */
export const DECLARED_PREFIX = "stormc_";

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly indices: readonly Index[];
  readonly constraints: readonly Constraint[];
  /** The declaration ends in `...`, so the table has more than it says. */
  readonly partial?: boolean;
  readonly primaryKeyName?: string;
  /** It exists, and a declaration made it. So what it has and is not declared has been taken out of that declaration. */
  readonly own?: boolean;
}

const TYPE_NAMES: readonly (readonly [RegExp, Kind, number])[] = [
  [/^INTEGER$/, "INTEGER", 0],
  [/^TINYINT$/, "INTEGER", 1],
  [/^(SMALLINT|INT2)$/, "INTEGER", 2],
  [/^MEDIUMINT$/, "INTEGER", 3],
  [/^INT4?$/, "INTEGER", 4],
  [/^(BIGINT|INT8)$/, "INTEGER", 8],
  [/^REAL$/, "REAL", 0],
  [/^FLOAT4?$/, "REAL", 4],
  [/^(DOUBLE( PRECISION)?|FLOAT8)$/, "REAL", 8],
  [/^((MEDIUM|LONG)?TEXT|N?VARCHAR|CHARACTER VARYING|CLOB)$/, "TEXT", 0],
  [/^((MEDIUM|LONG)?BLOB|BYTEA|VARBINARY)$/, "BLOB", 0],
];

/** Knows the kinds that a `QueryType` has. Undefined if the text is not of the form NAME or NAME(size). */
export function parseColumnType(text: string): ColumnType | undefined {
  const [, written, size] = /^([^()]*)(?:\(\s*(\d{1,9})\s*\)\s*)?$/.exec(text) ?? [];
  if (written === undefined) return undefined;
  const name = written.trim().toUpperCase();
  const [, kind, implied] = TYPE_NAMES.find(([pattern]) => pattern.test(name)) ?? [undefined, "", 0];
  // The number in INT(11) is how wide MySQL prints it.
  return { kind, size: kind === "" ? 0 : implied || Number(size ?? 0) };
}

/** What the three databases call alike. */
export function storedColumnType(text: string): ColumnType {
  const [, name, first, second] = /^(\w*)\s*(?:\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\))?$/.exec(text.toUpperCase()) ?? [];
  const size = Number(first ?? 0);
  if (name === "BOOLEAN" || name === "BOOL") return { kind: "BOOLEAN", size: 0 };
  if (name === "DATE" || name === "UUID") return { kind: name, size: 0 };
  if (name === "CHAR" || name === "CHARACTER") return { kind: "CHAR", size };
  if (name === "DATETIME" || name === "TIMESTAMP") return { kind: "TIMESTAMP", size: 0, scale: size };
  if (name === "DECIMAL" || name === "NUMERIC") return { kind: "DECIMAL", size, scale: Number(second ?? 0) };
  return parseColumnType(text) ?? { kind: "", size: 0 };
}

/** Whether a `QueryType` can stand for a stored column's type, with nothing lost. */
export function hasQueryType({ type, stored = "", fixedType }: Column): boolean {
  if (fixedType || type.unsigned) return Boolean(parseColumnType(stored)?.kind);
  return TYPE_NAMES.some(([, kind]) => kind === type.kind);
}

/** As a declaration writes it. */
export function typeName({ kind, size, scale, unsigned }: ColumnType): string {
  const sizes = kind === "DECIMAL" ? `(${size}, ${scale})` : `(${size})`;
  return `${kind}${size > 0 ? sizes : ""}${unsigned ? " UNSIGNED" : ""}`;
}

export function keyOf(table: Table): string[] {
  return table.columns.filter((column) => column.primaryKey).map((column) => column.name);
}

/** Whether the database is to give this column of a declared table its numbers. */
export function isNumberedKey(column: Column, table: Table): boolean {
  return column.primaryKey && column.type.kind === "INTEGER" && column.default === null && keyOf(table).length === 1;
}

export function foreignKeysOf({ constraints }: Pick<Table, "constraints">): ForeignKey[] {
  return constraints.filter((constraint) => constraint.kind === "references");
}

export function withoutForeignKeys(constraints: readonly Constraint[]): Constraint[] {
  return constraints.filter((constraint) => constraint.kind !== "references");
}

/** The three databases report "refuse" in two ways. */
export function referentialAction(reported: string): string | null {
  return reported === "NO ACTION" || reported === "RESTRICT" ? null : reported;
}

/** A server numbers a sole integer key only if it is told to, and keeps no UNIQUE beside such a key. */
export function forServer(column: Column, table: Table, type: ColumnType): Column {
  const soleKey = column.primaryKey && keyOf(table).length === 1;
  return { ...column, type, unique: column.unique && !soleKey, autoIncrement: isNumberedKey(column, table) };
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, index) => name === b[index]);
}

export function sameNameSets(a: readonly string[], b: readonly string[]): boolean {
  return sameNames(a.toSorted(), b.toSorted());
}

/** Whether a default, in standard SQL, is one that a declaration could give a column of this kind. */
export function isLiteral(sql: string, kind: Kind): boolean {
  return kind !== "BLOB" && /^('([^']|'')*'|[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|true|false)$/i.test(sql);
}

export function textLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
