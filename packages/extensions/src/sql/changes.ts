// INSERT, UPDATE and DELETE. MySQL has no RETURNING, so it gets a SELECT beside the change.
import type { ast, Span } from "@stormc/parser";
import { storedValue } from "./conversions.ts";
import * as errors from "./errors.ts";
import { standardLiteral } from "./literals.ts";
import type { Plan } from "./plan.ts";
import type { QueryScope, Term } from "./scope.ts";
import { checkSelection, type Output } from "./selection.ts";
import { except, joined, quoted, type Sql, sql } from "./sql.ts";
import { checkCondition, checkTerm } from "./terms.ts";
import { type Column, type Expr, keyOf, NOW, numberedKey, type QueryOf, requiredColumns, type Table } from "./tree.ts";
import { columnType, holds, isInteger, isNumber, isText } from "./types.ts";

type Change = QueryOf<"insert"> | QueryOf<"update"> | QueryOf<"delete">;

function conversionHint(column: Column, found: Term["type"]): string {
  const declared = columnType(column);
  if (found === "Long" && declared === "Int") return "declare the column INTEGER(8), or convert the value: ${x.int}";
  if (isText(declared)) return "convert it to text: ${x.toS}";
  if (found === "Str" && isNumber(declared)) return `parse it: \${x.to${declared}}`;
  if (isInteger(declared) && found !== "Buffer") return `convert it: \${x.${declared.toLowerCase()}}`;
  return `give a value of the type ${declared}, or change the column`;
}

function checkStored(scope: QueryScope, table: Table, column: Column, span: Span, term: Term): void {
  const facts = { column: `${table.name.text}.${column.name.text}`, declared: columnType(column) };
  if (!holds(facts.declared, term.type)) {
    const hint = conversionHint(column, term.type);
    scope.around.report(errors.wrongColumnType(span, { ...facts, found: term.type, hint }));
  } else if (term.maybe && !column.allowNull) {
    const [found, first] = term.type === "NULL" ? ["NULL", "give a value"] : [`${term.type}?`, "unwrap it first"];
    const hint = `${first}, or declare the column ALLOW NULL`;
    scope.around.report(errors.wrongColumnType(span, { ...facts, found, hint }));
  }
}

/** Pairs the declared columns with their new values, and gives all the values in order as they are to be sent. */
function checkValues(
  scope: QueryScope,
  table: Table | undefined,
  names: readonly ast.Name[],
  values: readonly Expr[],
  terms: readonly Term[],
): { stored: Map<Column, Sql>; sent: Sql[] } {
  const stored = new Map<Column, Sql>();
  const sent = terms.map((term) => term.sql);
  const known = table?.columns.map((column) => column.name.text) ?? [];
  for (const [index, { text: name, span }] of names.entries()) {
    const column = table?.columns[known.indexOf(name)];
    if (names.findIndex((other) => other.text === name) < index) {
      scope.around.report(errors.repeatedName(span, { name, among: "the columns that are given a value" }));
    } else if (table && !column) {
      scope.around.report(errors.unknownColumn(span, { name, known, tables: table.name.text, orVariable: false }));
    } else if (table && column) {
      checkStored(scope, table, column, values[index].span, terms[index]);
      sent[index] = storedValue(scope, table, column, terms[index]);
      stored.set(column, sent[index]);
    }
  }
  return { stored, sent };
}

function checkReturning(scope: QueryScope, { returning }: Change): Output | undefined {
  if (returning && !scope.typed) scope.around.report(errors.needsTyped(returning.span));
  return returning && checkSelection(scope, returning);
}

function withColumns(text: Sql, replaced: ReadonlyMap<Column, Sql>): Sql {
  return (style) => text({ ...style, replaced });
}

function mysqlDefault({ default: value }: Column): string {
  if (value === NOW) return "UTC_TIMESTAMP()";
  if (typeof value !== "string") return value === undefined ? "NULL" : standardLiteral(value);
  const hex = Array.from(new TextEncoder().encode(value), (byte) => byte.toString(16).padStart(2, "0"));
  return `_utf8mb4 X'${hex.join("")}'`;
}

/** Finds the new row by its key. If it has none, this works out what the row must be. */
function selectInserted(table: Table, output: Sql, given: ReadonlyMap<Column, Sql>): Sql {
  const newValue = (column: Column): Sql =>
    given.get(column) ?? sql`${column === numberedKey(table) ? "LAST_INSERT_ID()" : mysqlDefault(column)}`;
  const tests = keyOf(table).map((column) => sql`${quoted(column.name)} = ${newValue(column)}`);
  if (tests.length > 0) return sql`SELECT ${output} FROM ${quoted(table.name)} WHERE ${joined(tests, " AND ")}`;
  return sql`SELECT ${withColumns(output, new Map(table.columns.map((column) => [column, newValue(column)])))}`;
}

export function planInsert(scope: QueryScope, query: QueryOf<"insert">): Plan {
  // The values come before the table is in scope: a name there is never a column.
  const terms = query.values.map((value) => checkTerm(scope, value));
  const { table } = scope.add({ table: query.table, alias: undefined });
  const names = query.columns ?? table?.columns.map((column) => column.name);
  let given = new Map<Column, Sql>();
  let sent = terms.map((term) => term.sql);
  if (names && names.length !== terms.length) {
    const facts = { given: terms.length, columns: names.map(({ text }) => text) };
    scope.around.report(errors.wrongValueCount(query.span, facts));
  } else if (names) {
    ({ stored: given, sent } = checkValues(scope, table, names, query.values, terms));
    const missing = table && given.size === names.length ? requiredColumns(table).filter((c) => !given.has(c)) : [];
    const facts = { table: query.table.text, names: missing.map((column) => column.name.text) };
    if (missing.length > 0) scope.around.report(errors.missingColumns(query.table.span, facts));
  }

  const columns = names && sql` (${joined(names.map(quoted))})`;
  const listed = sql`${columns} VALUES (${joined(sent)})`;
  const row = terms.length > 0 ? listed : except(" DEFAULT VALUES", { mysql: listed });
  const insert = sql`INSERT INTO ${quoted(query.table)}${row}`;
  const key = table && numberedKey(table);
  const ownKey = !table || (key !== undefined && given.has(key));
  const output = checkReturning(scope, query);
  if (!output || !table) {
    const long = key !== undefined && columnType(key) !== "Int";
    return { sql: insert, need: ownKey ? "ownKey" : "key", gives: long ? "longKey" : "intKey" };
  }
  const mysql = sql`${insert}\n${selectInserted(table, output.sql, given)}`;
  const text = except(sql`${insert} RETURNING ${output.sql}`, { mysql });
  return { sql: text, need: ownKey ? "ownKey" : "effect", gives: "row", shape: output.shape };
}

/** `newValues` turns a row as it is into the row as it will be. */
function planWhere(
  scope: QueryScope,
  query: QueryOf<"update"> | QueryOf<"delete">,
  start: Sql,
  newValues: ReadonlyMap<Column, Sql>,
): Plan {
  const where = query.where && sql` WHERE ${checkCondition(scope, query.where, "WHERE").sql}`;
  const change = sql`${start}${where}`;
  const output = checkReturning(scope, query);
  if (!output) return { sql: change, need: "effect", gives: "changes" };
  const select = sql`SELECT ${withColumns(output.sql, newValues)} FROM ${quoted(query.table)}${where} FOR UPDATE`;
  const text = except(sql`${change} RETURNING ${output.sql}`, { mysql: sql`${select}\n${change}` });
  return { sql: text, need: "effect", gives: "rows", shape: output.shape };
}

export function planUpdate(scope: QueryScope, query: QueryOf<"update">): Plan {
  const { table } = scope.add({ table: query.table, alias: undefined });
  const names = query.assignments.map(({ column }) => column);
  const values = query.assignments.map(({ value }) => value);
  const terms = values.map((value) => checkTerm(scope, value));
  const { stored: newValues, sent } = checkValues(scope, table, names, values, terms);
  const assignments = names.map((name, index) => sql`${quoted(name)} = ${sent[index]}`);
  return planWhere(scope, query, sql`UPDATE ${quoted(query.table)} SET ${joined(assignments)}`, newValues);
}

export function planDelete(scope: QueryScope, query: QueryOf<"delete">): Plan {
  scope.add({ table: query.table, alias: undefined });
  return planWhere(scope, query, sql`DELETE FROM ${quoted(query.table)}`, new Map());
}
