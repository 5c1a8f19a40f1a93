// Tables, as a DATABASE declares them and as a database reports them.

export interface ColumnType {
  /** Empty for a type that the package does not know. */
  readonly kind: "INTEGER" | "REAL" | "TEXT" | "BLOB" | "";
  /** In bytes, or characters for text. 0 if there is none. */
  readonly size: number;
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
  /** The type in the database's own words, for a column that exists. */
  readonly stored?: string;
  /** The constraint that makes it unique. */
  readonly uniqueName?: string;
}

export interface Index {
  readonly name: string;
  readonly columns: readonly string[];
  /** Unique, partial, on an expression or otherwise beyond a declaration. A migration leaves it alone. */
  readonly special?: boolean;
}

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly indices: readonly Index[];
  readonly primaryKeyName?: string;
}

const TYPE_NAMES: readonly (readonly [RegExp, ColumnType["kind"], number])[] = [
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

/** Undefined if the text is not of the form NAME or NAME(size). */
export function parseColumnType(text: string): ColumnType | undefined {
  const [, written, size] = /^([^()]*)(?:\(\s*(\d{1,9})\s*\)\s*)?$/.exec(text) ?? [];
  if (written === undefined) return undefined;
  const name = written.trim().toUpperCase();
  const [, kind, implied] = TYPE_NAMES.find(([pattern]) => pattern.test(name)) ?? [undefined, "", 0];
  // The number in INT(11) is how wide MySQL prints it.
  return { kind, size: kind === "" ? 0 : implied || Number(size ?? 0) };
}

export function storedColumnType(text: string): ColumnType {
  return parseColumnType(text) ?? { kind: "", size: 0 };
}

export function keyOf(table: Table): string[] {
  return table.columns.filter((column) => column.primaryKey).map((column) => column.name);
}

/** A server numbers a sole integer key only if it is told to, and keeps no UNIQUE beside such a key. */
export function forServer(column: Column, table: Table, type: ColumnType): Column {
  const soleKey = column.primaryKey && keyOf(table).length === 1;
  const numbered = soleKey && type.kind === "INTEGER" && column.default === null;
  return { ...column, type, unique: column.unique && !soleKey, autoIncrement: column.autoIncrement || numbered };
}

export function textLiteral(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function doubleQuoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
