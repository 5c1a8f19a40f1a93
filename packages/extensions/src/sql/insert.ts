// INSERT. MySQL has no RETURNING, so for one row of VALUES it gets a SELECT beside the change.
import type { ast, Span } from "@stormc/parser";
import { checkReturning, checkValues, type NewValues, withColumns } from "./changes.ts";
import { numberedKeyGuard } from "./conversions.ts";
import * as errors from "./errors.ts";
import { standardLiteral } from "./literals.ts";
import type { Plan } from "./plan.ts";
import { asTable, checkSelect } from "./reads.ts";
import type { Located, QueryScope, Source } from "./scope.ts";
import { numberedNames } from "./selection.ts";
import { except, joined, quoted, type Sql, sql } from "./sql.ts";
import { checkTerm } from "./terms.ts";
import {
  type Column,
  type Expr,
  keyOf,
  NOW,
  numberedKey,
  type QueryOf,
  requiredColumns,
  type Select,
  type Table,
} from "./tree.ts";
import { columnType } from "./types.ts";
import { checkUpsert } from "./upsert.ts";

type Insert = QueryOf<"insert">;

interface NewRows {
  /** Each row of VALUES, or the columns of a SELECT if those are known. */
  readonly rows: readonly { readonly span: Span; readonly values: readonly Located[] }[];
  /** It is one row of VALUES. */
  readonly single: boolean;
  /** With the values of `rows` as they are to be sent. */
  spell(sent: readonly (readonly Sql[])[]): Sql;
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

function checkSelectedRows(scope: QueryScope, query: Select, hasUpsert: boolean): NewRows {
  // The order decides the new keys, and MySQL drops that of a subquery which has no LIMIT.
  const all: Expr = { kind: "integer", span: query.span, value: 2n ** 63n - 1n };
  const checked = checkSelect(
    scope.beside(),
    query.orderBy.length > 0 ? { ...query, limit: query.limit ?? all } : query,
  );
  const select = query.distinct ? asTable(checked) : checked;
  const { items } = select;
  function spell([sent]: readonly (readonly Sql[])[]): Sql {
    const plain = select.spell([], sent);
    // SQLite would take the ON for a join's, and MySQL would let the upsert see the tables of the SELECT.
    const apart = sql`SELECT * FROM (${select.spell(numberedNames(items.length), sent)}) AS stormc_new WHERE 1 = 1`;
    return hasUpsert ? except(apart, { postgres: plain }) : plain;
  }
  const rows = items.some((item) => item.unknownWidth) ? [] : [{ span: query.selection.span, values: items }];
  return { rows, single: false, spell };
}

function checkNewRows(scope: QueryScope, { span, rows: written, upsert }: Insert): NewRows {
  if ("kind" in written) return checkSelectedRows(scope, written, upsert !== undefined);
  const single = written.length === 1;
  const rows = written.map((row) => ({
    span: single ? span : row.span,
    values: row.values.map((value) => ({ span: value.span, term: checkTerm(scope, value) })),
  }));
  return { rows, single, spell: (sent) => sql`VALUES ${joined(sent.map((row) => sql`(${joined(row)})`))}` };
}

function checkColumns(
  scope: QueryScope,
  into: Source,
  names: readonly ast.Name[] | undefined,
  { rows }: NewRows,
): NewValues[] {
  const { table } = into;
  // Once a row has a mistake that every row would have, the others are left as they are.
  let known = names;
  const checked = rows.map(({ span, values }): NewValues => {
    if (known && values.length !== known.length) {
      const facts = { given: values.length, columns: known.map(({ text }) => text) };
      scope.around.report(errors.wrongValueCount(span, facts));
      known = undefined;
    }
    const row = checkValues(scope, table, known ?? [], values);
    if (table && row.stored.size < values.length) known = undefined;
    return row;
  });
  const [first] = checked;
  const missing = table && known && first ? requiredColumns(table).filter((column) => !first.stored.has(column)) : [];
  const facts = { table: into.name.text, names: missing.map((column) => column.name.text) };
  if (missing.length > 0) scope.around.report(errors.missingColumns(into.name.span, facts));
  return checked;
}

export function planInsert(scope: QueryScope, query: Insert): Plan {
  // The rows come before the table is in scope: a name there is never one of its columns.
  const rows = checkNewRows(scope, query);
  const target = scope.add({ table: query.table, alias: undefined });
  const { table } = target;
  const names = query.columns ?? table?.columns.map((column) => column.name);
  const values = checkColumns(scope, target, names, rows);
  const given = values[0]?.stored ?? new Map<Column, Sql>();
  const listed = sql`${names && sql` (${joined(names.map(quoted))})`} ${rows.spell(values.map(({ sent }) => sent))}`;
  const body = names?.length === 0 ? except(" DEFAULT VALUES", { mysql: listed }) : listed;
  const insert = sql`INSERT INTO ${quoted(query.table)}${body}`;
  const output = checkReturning(scope, query);
  const returned = { gives: rows.single ? "row" : "rows", shape: output?.shape } as const;

  if (query.upsert) {
    const text = sql`${insert}${checkUpsert(scope.beside(), query.upsert, target, names, output?.sql)}`;
    return { sql: text, need: "upsert", ...(output ? returned : { gives: "changes" }) };
  }
  const key = table && numberedKey(table);
  const ownKey = !table || (key !== undefined && given.has(key));
  if (output && table) {
    const returning = sql`${insert} RETURNING ${output.sql}${key && !ownKey && numberedKeyGuard(table, key)}`;
    // A subquery may give another value after the change. MariaDB has a RETURNING of its own for such inserts.
    const isFindable = rows.single && scope.subqueries === 0;
    const mysql = isFindable ? sql`${insert}\n${selectInserted(table, output.sql, given)}` : returning;
    return { sql: except(returning, { mysql }), need: ownKey ? "ownKey" : "effect", ...returned };
  }
  if (!rows.single) return { sql: insert, need: ownKey ? "ownKey" : "effect", gives: "changes" };
  const long = key !== undefined && columnType(key) !== "Int";
  return { sql: insert, need: ownKey ? "ownKey" : "key", gives: long ? "longKey" : "intKey" };
}
