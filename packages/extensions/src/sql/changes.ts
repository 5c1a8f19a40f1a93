// UPDATE and DELETE, and what INSERT shares with them. MySQL has no RETURNING, so it gets a SELECT beside the change.
import type { ast, Span } from "@stormc/parser";
import { storedValue } from "./conversions.ts";
import * as errors from "./errors.ts";
import type { Plan } from "./plan.ts";
import type { Located, QueryScope, Term } from "./scope.ts";
import { checkItems, type Output, outputOf } from "./selection.ts";
import { except, joined, quoted, type Sql, sql } from "./sql.ts";
import { checkCondition, checkTerm } from "./terms.ts";
import type { Assignment, Column, QueryOf, Table } from "./tree.ts";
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
  // A sum that is too large is refused when it comes.
  if (!holds(facts.declared, term.type === "Long" && term.widened ? "Int" : term.type)) {
    const hint = conversionHint(column, term.type);
    scope.around.report(errors.wrongColumnType(span, { ...facts, found: term.type, hint }));
  } else if (term.maybe && !column.allowNull) {
    const [found, first] = term.type === "NULL" ? ["NULL", "give a value"] : [`${term.type}?`, "unwrap it first"];
    const hint = `${first}, or declare the column ALLOW NULL`;
    scope.around.report(errors.wrongColumnType(span, { ...facts, found, hint }));
  }
}

export interface NewValues {
  /** In order, as they are to be sent. */
  readonly sent: readonly Sql[];
  /** The same by their declared columns. */
  readonly stored: ReadonlyMap<Column, Sql>;
}

export function checkValues(
  scope: QueryScope,
  table: Table | undefined,
  names: readonly ast.Name[],
  values: readonly Located[],
): NewValues {
  const stored = new Map<Column, Sql>();
  const sent = values.map(({ term }) => term.sql);
  const known = table?.columns.map((column) => column.name.text) ?? [];
  for (const [index, { text: name, span }] of names.entries()) {
    const column = table?.columns[known.indexOf(name)];
    if (names.findIndex((other) => other.text === name) < index) {
      scope.around.report(errors.repeatedName(span, { name, among: "the columns that are given a value" }));
    } else if (table && !column) {
      scope.around.report(errors.unknownColumn(span, { name, known, tables: table.name.text, orVariable: false }));
    } else if (table && column) {
      checkStored(scope, table, column, values[index].span, values[index].term);
      sent[index] = storedValue(scope, table, column, values[index].term);
      stored.set(column, sent[index]);
    }
  }
  return { sent, stored };
}

export function checkReturning(scope: QueryScope, { returning }: Change): Output | undefined {
  if (!returning) return undefined;
  if (!scope.typed) scope.around.report(errors.needsTyped(returning.span));
  const before = scope.subqueries;
  const items = checkItems(scope, returning, true);
  // The databases disagree on whether it would see the change.
  if (scope.subqueries > before) {
    scope.around.report(errors.unsupported(returning.span, { what: "a subquery in RETURNING" }));
  }
  return outputOf(scope, items, false);
}

export function checkAssignments(
  scope: QueryScope,
  table: Table | undefined,
  assignments: readonly Assignment[],
): NewValues & { sql: Sql } {
  const values = assignments.map(({ value }) => ({ span: value.span, term: checkTerm(scope, value) }));
  const names = assignments.map(({ column }) => column);
  const { sent, stored } = checkValues(scope, table, names, values);
  return { sent, stored, sql: joined(names.map((name, index) => sql`${quoted(name)} = ${sent[index]}`)) };
}

export function withColumns(text: Sql, replaced: ReadonlyMap<Column, Sql>): Sql {
  return (style) => text({ ...style, replaced });
}

/** `newValues` turns a row as it is into the row as it will be. */
function planWhere(
  scope: QueryScope,
  query: QueryOf<"update"> | QueryOf<"delete">,
  start: Sql,
  newValues: ReadonlyMap<Column, Sql>,
): Plan {
  const where = query.where && sql` WHERE ${checkCondition(scope, query.where, "WHERE").sql}`;
  // Without a FROM, SQLite changes each row before it goes on, and a subquery would see that.
  const apart = query.kind === "update" && scope.subqueries > 0 && except("", { sqlite: " FROM (SELECT 1)" });
  const change = sql`${start}${apart}${where}`;
  const output = checkReturning(scope, query);
  if (!output) return { sql: change, need: "effect", gives: "changes" };
  const select = sql`SELECT ${withColumns(output.sql, newValues)} FROM ${quoted(query.table)}${where} FOR UPDATE`;
  const text = except(sql`${change} RETURNING ${output.sql}`, { mysql: sql`${select}\n${change}` });
  return { sql: text, need: "effect", gives: "rows", shape: output.shape };
}

export function planUpdate(scope: QueryScope, query: QueryOf<"update">): Plan {
  const { table } = scope.add({ table: query.table, alias: undefined });
  const assignments = checkAssignments(scope, table, query.assignments);
  return planWhere(scope, query, sql`UPDATE ${quoted(query.table)} SET ${assignments.sql}`, assignments.stored);
}

export function planDelete(scope: QueryScope, query: QueryOf<"delete">): Plan {
  scope.add({ table: query.table, alias: undefined });
  return planWhere(scope, query, sql`DELETE FROM ${quoted(query.table)}`, new Map());
}
