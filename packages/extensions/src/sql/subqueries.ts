// A query inside an expression. It may name the columns of the queries around it.

import { compared } from "./conversions.ts";
import * as errors from "./errors.ts";
import { type CheckedSelect, checkSelect } from "./reads.ts";
import { type ColumnUse, QueryScope, type Term } from "./scope.ts";
import { numberedNames } from "./selection.ts";
import { except, quoted, raise, sql } from "./sql.ts";
import { checkTerm, combined, expectComparable } from "./terms.ts";
import type { Node, Select } from "./tree.ts";

interface Subquery extends CheckedSelect {
  /** The columns of the query around it that it names. */
  readonly loose: readonly ColumnUse[];
}

const [VALUE] = numberedNames(1);

function checkSubquery(scope: QueryScope, query: Select): Subquery {
  const uses: ColumnUse[] = [];
  scope.subqueries++;
  return { ...checkSelect(new QueryScope(scope.around, { scope, uses }), query), loose: uses };
}

/** Its one column, as a term of the query around it. */
function onlyColumn(scope: QueryScope, { selection }: Select, { items, loose }: Subquery, by: string): Term {
  if (items.length !== 1) {
    scope.around.report(errors.wrongColumnCount(selection.span, { given: items.length, needed: 1, by }));
  }
  const [{ term }] = items;
  return {
    sql: term.sql,
    type: items.length === 1 ? term.type : "unknown",
    nullable: term.nullable,
    widened: term.widened,
    loose,
  };
}

export function checkValueQuery(scope: QueryScope, { query }: Node<"subquery">): Term {
  const checked = checkSubquery(scope, query);
  const column = onlyColumn(scope, query, checked, "a value");
  const plain = sql`(${checked.spell()})`;
  const nullable = column.nullable || checked.rows !== "one";
  if (checked.rows !== "any" || checked.items[0].unknownWidth) return { ...column, sql: plain, nullable };
  // The servers refuse a second row, where SQLite would take the first that it finds.
  const refusal = raise("A subquery that stands for a value gave more than one row.");
  const rows = sql`(SELECT * FROM (${checked.spell([VALUE])}) LIMIT 2)`;
  const sqlite = sql`(SELECT CASE WHEN COUNT(*) > 1 THEN ${refusal} ELSE MIN(${quoted(VALUE)}) END FROM ${rows})`;
  return { ...column, sql: except(plain, { sqlite }), nullable };
}

export function checkInQuery(scope: QueryScope, { span, operand: written, query }: Node<"inQuery">): Term {
  const operand = checkTerm(scope, written);
  const checked = checkSubquery(scope, query);
  const column = onlyColumn(scope, query, checked, "IN");
  expectComparable(scope, span, operand.type, column.type);
  const [left, right] = compared(scope, [operand, checked.items[0].term]);
  // MySQL takes a LIMIT there only one level further down.
  const isLimited = query.one || query.limit !== undefined || query.offset !== undefined;
  const limited = sql`SELECT * FROM (${checked.spell([VALUE], [right.sql])}) AS stormc_limited`;
  const rows = except(checked.spell([], [right.sql]), { mysql: isLimited ? limited : undefined });
  return combined(sql`(${left.sql} IN (${rows}))`, "Bool", left, column);
}

export function checkExists(scope: QueryScope, { query }: Node<"exists">): Term {
  const { spell, loose } = checkSubquery(scope, query);
  // SQLite 3.53.0 turns a bare EXISTS into a join, and loses rows if it holds another.
  const guard = except("", { sqlite: "+" });
  return { sql: sql`(${guard}EXISTS (${spell()}))`, type: "Bool", nullable: false, loose };
}
