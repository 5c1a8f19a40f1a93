import { isCoreTemplate, maybeContent, type Type } from "@stormc/checker";
import type { Column } from "./tree.ts";

/** The types of a query that are a `Str` in Storm. */
const TEXT_FORMS = ["Char", "Date", "Timestamp", "Uuid", "Decimal"] as const;

/** The types that a row can hold. The others are Storm's own. */
export type Scalar =
  "Int" | "Nat" | "Long" | "Word" | "Double" | "Str" | "Buffer" | "Bool" | (typeof TEXT_FORMS)[number];

/** `unknown` is that of a column in an untyped query, or of a mistake, and fits everywhere. */
export type SqlType = Scalar | "NULL" | "unknown";

/** What a query knows of a Storm value. */
export interface ValueType {
  readonly type: SqlType;
  readonly maybe: boolean;
  readonly array: boolean;
}

const BY_PRIMITIVE: ReadonlyMap<string | undefined, Scalar> = new Map([
  ["Bool", "Bool"],
  ["Byte", "Int"],
  ["Int", "Int"],
  ["Nat", "Nat"],
  ["Long", "Long"],
  ["Word", "Word"],
  ["Float", "Double"],
  ["Double", "Double"],
  ["Str", "Str"],
]);

/** Undefined if no query can take it. */
export function valueTypeOf(whole: Type): ValueType | undefined {
  const array = isCoreTemplate(whole, "Array");
  const item = array ? whole.typeArgs[0] : whole;
  const content = maybeContent(item) ?? item;
  const type = content.library && content.name === "Buffer" ? "Buffer" : BY_PRIMITIVE.get(content.primitive);
  return type && { type, maybe: content !== item, array };
}

const BY_KIND: Readonly<Record<Exclude<Column["kind"], "INTEGER">, Scalar>> = {
  REAL: "Double",
  TEXT: "Str",
  BLOB: "Buffer",
  BOOLEAN: "Bool",
  CHAR: "Char",
  DATE: "Date",
  DECIMAL: "Decimal",
  TIMESTAMP: "Timestamp",
  UUID: "Uuid",
};

export function columnType({ kind, size, unsigned }: Column): Scalar {
  if (kind !== "INTEGER") return BY_KIND[kind];
  if (unsigned) return size > 4 ? "Word" : "Nat";
  return size > 4 ? "Long" : "Int";
}

/** As `typeName` of the library's `src/node/sql/schema.ts` has it. */
export function declaredType({ kind, size, scale, unsigned }: Column): string {
  const sizes = kind === "DECIMAL" ? `(${size}, ${scale})` : `(${size})`;
  return `${kind}${size > 0 ? sizes : ""}${unsigned ? " UNSIGNED" : ""}`;
}

/** Whether it is a `Str` in Storm. */
export function isText(type: SqlType): boolean {
  return type === "Str" || TEXT_FORMS.some((form) => form === type);
}

export function isInteger(type: SqlType): boolean {
  return type === "Int" || type === "Nat" || type === "Long" || type === "Word";
}

export function isNumber(type: SqlType): boolean {
  return isInteger(type) || type === "Double" || type === "Decimal";
}

function isTime(type: SqlType): boolean {
  return type === "Date" || type === "Timestamp";
}

export function isOpen(type: SqlType): boolean {
  return type === "unknown" || type === "NULL";
}

export function comparable(a: SqlType, b: SqlType): boolean {
  if (a === b || isOpen(a) || isOpen(b) || (a === "Str" && isText(b)) || (b === "Str" && isText(a))) return true;
  return (isNumber(a) && isNumber(b)) || (isTime(a) && isTime(b));
}

/** Whether a column is meant for values of the type. Those that it cannot hold are refused as they come. */
export function holds(column: Scalar, value: SqlType): boolean {
  if (column === value || isOpen(value)) return true;
  if (column === "Nat" || column === "Word") return isInteger(value);
  if (isInteger(column)) return value === "Int" || value === "Nat";
  return comparable(column, value) && !(column === "Date" && value === "Timestamp");
}
