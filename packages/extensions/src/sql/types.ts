import { isCoreTemplate, maybeContent, type Type } from "@stormc/checker";
import type { Column } from "./tree.ts";

/** The Storm types that a row can hold. */
export type Scalar = "Int" | "Nat" | "Long" | "Double" | "Str" | "Buffer" | "Bool";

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

export function columnType({ kind, size }: Column): Scalar {
  if (kind === "INTEGER") return size > 4 ? "Long" : "Int";
  return kind === "REAL" ? "Double" : kind === "TEXT" ? "Str" : "Buffer";
}

export function isInteger(type: SqlType): boolean {
  return type === "Int" || type === "Nat" || type === "Long";
}

export function isNumber(type: SqlType): boolean {
  return isInteger(type) || type === "Double";
}

export function isOpen(type: SqlType): boolean {
  return type === "unknown" || type === "NULL";
}

export function comparable(a: SqlType, b: SqlType): boolean {
  return a === b || isOpen(a) || isOpen(b) || (isNumber(a) && isNumber(b));
}

/** Whether a column can take a value without losing part of it. */
export function holds(column: Scalar, value: SqlType): boolean {
  if (column === "Double") return isOpen(value) || isNumber(value);
  return column === value || isOpen(value) || (isInteger(column) && (value === "Int" || value === "Nat"));
}
