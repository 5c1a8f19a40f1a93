// A column of a TABLE, up to its constraints.
import type { Diagnostic, grammar } from "@stormc/parser";
import * as errors from "./errors.ts";
import { defaultFor, EXAMPLES, literalValue, writtenDigits } from "./literals.ts";
import { acceptWords, parseLiteral } from "./parse-expression.ts";
import { type Column, NOW } from "./tree.ts";
import { declaredType } from "./types.ts";

type Cursor = grammar.Cursor;
type ColumnType = Pick<Column, "kind" | "size" | "scale" | "unsigned">;

const KINDS: readonly Column["kind"][] = [
  "INTEGER",
  "REAL",
  "TEXT",
  "BLOB",
  "BOOLEAN",
  "CHAR",
  "DATE",
  "DECIMAL",
  "TIMESTAMP",
  "UUID",
];

const SYNONYMS: ReadonlyMap<string, Column["kind"]> = new Map([
  ["INT", "INTEGER"],
  ["BOOL", "BOOLEAN"],
  ["DATETIME", "TIMESTAMP"],
  ["NUMERIC", "DECIMAL"],
]);

/** What to write for the types of other tools. */
const ADVICE: ReadonlyMap<string, string> = new Map([
  ["VARCHAR", "TEXT(n)"],
  ["BIGINT", "INTEGER(8)"],
  ["SMALLINT", "INTEGER(2)"],
  ["SERIAL", "INTEGER PRIMARY KEY"],
  ["DOUBLE", "REAL"],
  ["FLOAT", "REAL"],
  ["BYTEA", "BLOB"],
  ["TIMESTAMPTZ", "TIMESTAMP"],
]);

const LARGEST_SIZE = 1_000_000_000;
/** These three are MySQL's limits. */
const LONGEST_CHAR = 255;
const MOST_DIGITS = 65;
const LARGEST_SCALE = 30;

/** A mistake that the parser has no trouble reading on from. `Cursor.report` keeps only one for each token. */
export function complain(cursor: Cursor, diagnostic: Diagnostic): void {
  cursor.failures++;
  cursor.diagnostics.push(diagnostic);
}

function parseCount(cursor: Cursor, what: string, least: number, most: number): number {
  const count = cursor.token.kind === "number" ? Number(cursor.token.content) : -1;
  if (!Number.isInteger(count) || count < least || count > most) cursor.unexpected(`${what} from ${least} to ${most}`);
  cursor.advance();
  return count;
}

function parseSizes(cursor: Cursor, kind: Column["kind"]): Pick<Column, "size" | "scale"> {
  if (kind === "DECIMAL" && !cursor.at("("))
    cursor.unexpected("'('", "give the digits in all and after the point: DECIMAL(10, 2)");
  const sized = !["BOOLEAN", "DATE", "TIMESTAMP", "UUID"].includes(kind);
  if (!sized || !cursor.accept("(")) return { size: kind === "CHAR" ? 1 : 0, scale: 0 };
  const size = parseCount(
    cursor,
    "a size",
    1,
    kind === "DECIMAL" ? MOST_DIGITS : kind === "CHAR" ? LONGEST_CHAR : LARGEST_SIZE,
  );
  const scale =
    kind === "DECIMAL" && cursor.accept(",") ? parseCount(cursor, "a scale", 0, Math.min(size, LARGEST_SCALE)) : 0;
  cursor.expect(")");
  return { size, scale };
}

function parseType(cursor: Cursor): ColumnType {
  const { text } = cursor.token;
  const kind = KINDS.find((each) => each === text) ?? SYNONYMS.get(text);
  const advice = ADVICE.has(text) ? `write ${ADVICE.get(text)}` : `the types are ${KINDS.join(", ")}`;
  if (!kind) return cursor.unexpected("the type of the column", advice);
  cursor.advance();
  return { kind, ...parseSizes(cursor, kind), unsigned: kind === "INTEGER" && cursor.accept("UNSIGNED") };
}

function parseDefault(cursor: Cursor, column: Column): Column["default"] {
  const { start, text } = cursor.token;
  let value: Column["default"];
  if (acceptWords(cursor, "CURRENT", "DATETIME") || cursor.accept("CURRENT_TIMESTAMP")) {
    value = column.kind === "TIMESTAMP" ? NOW : undefined;
  } else if (["true", "false", "TRUE", "FALSE"].includes(text)) {
    value = defaultFor(column, cursor.advance().text.toLowerCase() === "true");
  } else {
    const node = parseLiteral(cursor) ?? cursor.unexpected("a number, a string, true or false");
    const exact = (column.kind === "DECIMAL" && writtenDigits(node)) || literalValue(node);
    value = exact === undefined ? undefined : defaultFor(column, exact);
  }
  if (value !== undefined) return value;
  const message = `this cannot be the default of a column of the type ${declaredType(column)}`;
  const example = column.kind in EXAMPLES ? `, written like ${EXAMPLES[column.kind]}` : "";
  complain(
    cursor,
    errors.badDeclaration(cursor.spanFrom(start), {
      message,
      hint: `give a literal that the column can hold${example}`,
    }),
  );
  return undefined;
}

/** `parseConstraint` takes one of the column's constraints, and tells whether there was one. */
export function parseColumn(cursor: Cursor, parseConstraint: (column: Column) => boolean): Column {
  const name = cursor.name("a column");
  const plain = { primaryKey: false, allowNull: false, unique: false, autoIncrement: false };
  const column: Column = { name, ...parseType(cursor), ...plain, default: undefined, formerName: undefined };
  for (;;) {
    const { start } = cursor.token;
    if (acceptWords(cursor, "PRIMARY", "KEY")) column.primaryKey = true;
    else if (acceptWords(cursor, "ALLOW", "NULL")) column.allowNull = true;
    else if (cursor.accept("UNIQUE")) column.unique = true;
    else if (cursor.accept("AUTOINCREMENT") || cursor.accept("AUTO_INCREMENT")) column.autoIncrement = true;
    else if (cursor.accept("DEFAULT")) column.default = parseDefault(cursor, column);
    else if (acceptWords(cursor, "RENAMED", "FROM")) column.formerName = cursor.name("the old name of the column");
    else if (acceptWords(cursor, "NOT", "NULL")) {
      const facts = { message: "columns are NOT NULL already", hint: "remove it; ALLOW NULL marks those that are not" };
      complain(cursor, errors.badDeclaration(cursor.spanFrom(start), facts));
    } else if (!parseConstraint(column)) return column;
  }
}
