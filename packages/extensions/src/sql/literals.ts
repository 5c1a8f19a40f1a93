// The literals in a declaration. They go into the text of a table's definition, where nothing can be bound.
import type { ast } from "@stormc/parser";
import type { Column } from "./tree.ts";
import { columnType } from "./types.ts";

export type Literal = bigint | number | string | boolean;

const DAY = String.raw`\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`;

/** The one spelling that the library gives a value of each kind. */
const SPELLINGS: Readonly<Record<string, RegExp>> = {
  DATE: new RegExp(`^${DAY}$`),
  TIMESTAMP: new RegExp(String.raw`^${DAY} ([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{0,5}[1-9])?$`),
  UUID: /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/,
  DECIMAL: /^-?\d+(\.\d+)?$/,
};

export const EXAMPLES: Readonly<Record<string, string>> = {
  BOOLEAN: "true",
  DATE: '"2030-01-31"',
  TIMESTAMP: '"2030-01-31 23:59:00"',
  UUID: '"123e4567-e89b-12d3-a456-426614174000"',
  DECIMAL: '"12.5"',
};

/** Undefined if the expression is anything more. */
export function literalValue(node: ast.Expr): Literal | undefined {
  if (node.kind === "integer" || node.kind === "boolean") return node.value;
  if (node.kind === "fraction") return Number.isFinite(node.value) ? node.value : undefined;
  return node.kind === "string" && node.parts.every((part) => typeof part === "string")
    ? node.parts.join("")
    : undefined;
}

/** Those of a literal with a fraction, which a DECIMAL takes as they are written. A Float would have lost some. */
export function writtenDigits({ kind, span }: ast.Expr): string | undefined {
  return kind === "fraction" ? span.file.text.slice(span.start, span.end).replace(/[^-\d.]/g, "") : undefined;
}

export function isSpelt(kind: string, value: Literal): boolean {
  const text = String(value);
  if (!SPELLINGS[kind].test(text)) return false;
  const day = text.slice(0, 10);
  return kind === "UUID" || kind === "DECIMAL" || new Date(day).toJSON().startsWith(day);
}

function decimalDefault({ size, scale }: Column, value: Literal): string | undefined {
  const [whole, fraction = ""] = String(value).split(".");
  const digits = whole.replace(/^-?0*/, "");
  const needed = fraction.replace(/0+$/, "");
  if (!isSpelt("DECIMAL", value) || digits.length > size - scale || needed.length > scale) return undefined;
  const sign = whole.startsWith("-") && digits + needed !== "" ? "-" : "";
  return `${sign}${digits || "0"}${scale > 0 ? `.${needed.padEnd(scale, "0")}` : ""}`;
}

/** Undefined if the column cannot hold it. */
export function defaultFor(column: Column, value: Literal): Literal | undefined {
  const { kind, size, unsigned } = column;
  switch (kind) {
    case "INTEGER":
    case "REAL": {
      if (typeof value !== "bigint") return typeof value === "number" && kind === "REAL" ? value : undefined;
      const bits = columnType(column) === "Int" ? 32 : columnType(column) === "Nat" ? 33 : 64;
      return BigInt.asIntN(bits, value) === value && !(unsigned && value < 0n) ? value : undefined;
    }
    case "TEXT":
      return typeof value === "string" || typeof value === "bigint" ? String(value) : undefined;
    case "CHAR":
      return typeof value === "string" && [...value].length <= size && !value.endsWith(" ") ? value : undefined;
    case "BOOLEAN":
      return typeof value === "boolean" ? value : undefined;
    case "DECIMAL":
      return decimalDefault(column, value);
    case "BLOB":
      return undefined;
    default:
      return isSpelt(kind, value) ? value : undefined;
  }
}

export function standardLiteral(value: Literal): string {
  return typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value);
}
