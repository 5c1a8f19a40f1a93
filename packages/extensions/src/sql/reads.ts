// SELECT and COUNT.
import { ordered } from "./conversions.ts";
import * as errors from "./errors.ts";
import type { Plan } from "./plan.ts";
import type { ColumnUse, QueryScope, Term } from "./scope.ts";
import { checkSelection } from "./selection.ts";
import { except, joined, quoted, type Sql, sql } from "./sql.ts";
import { checkColumnOrTerm, checkCondition, checkRowCount } from "./terms.ts";
import { type Expr, keyOf, type QueryOf, type TableUse } from "./tree.ts";

type Reading = QueryOf<"select"> | QueryOf<"count">;

function checkTables(scope: QueryScope, { from, joins, where }: Reading): { sql: Sql; where: Term | undefined } {
  const named = ({ table, alias }: TableUse): Sql => sql`${quoted(table)}${alias && sql` AS ${quoted(alias)}`}`;
  scope.qualifies = joins.length > 0;
  scope.add(from);
  const parts = joins.map((join) => {
    const source = scope.add(join);
    const on = checkCondition(scope, join.on, "ON");
    for (const each of scope.sources) {
      each.optional ||= join.side === "FULL" || join.side === (each === source ? "LEFT" : "RIGHT");
    }
    return sql` ${join.side} JOIN ${named(join)} ON ${on.sql}`;
  });
  const condition = where && checkCondition(scope, where, "WHERE");
  return { sql: sql`${named(from)}${joined(parts, "")}${condition && sql` WHERE ${condition.sql}`}`, where: condition };
}

/** MySQL has no FULL JOIN, and is told so by an empty query. */
function whereSupported({ joins }: Reading, text: Sql): Sql {
  return joins.some((join) => join.side === "FULL") ? except(text, { mysql: "" }) : text;
}

function sameText(a: Term, b: Term): boolean {
  return a.sql({ dialect: "sqlite" }) === b.sql({ dialect: "sqlite" });
}

/** Each term must have one value for a whole group. A table's key decides its other columns. */
function checkGrouping(scope: QueryScope, groups: readonly Term[], terms: readonly Term[]): void {
  const isGrouped = ({ source }: ColumnUse, column: ColumnUse["column"]): boolean =>
    groups.some((group) => group.column?.source === source && group.column.column === column);
  const isDecided = (use: ColumnUse): boolean => {
    const key = use.source.table ? keyOf(use.source.table) : [];
    return isGrouped(use, use.column) || (key.length > 0 && key.every((column) => isGrouped(use, column)));
  };
  const loose = terms.filter((term) => !groups.some((group) => sameText(group, term))).flatMap((term) => term.loose);
  const stray = loose.find((use) => !isDecided(use));
  if (stray) scope.around.report(errors.notGrouped(stray.name.span, { name: stray.name.text }));
}

/** SQL would take a number for the position of a column, and the databases disagree on other constants. */
function checkKey(scope: QueryScope, node: Expr, clause: string): Term {
  if (node.kind === "integer" || node.kind === "storm" || node.kind === "null") {
    const facts = { message: `${clause} needs a column, but this is a value`, hint: "a column cannot be a parameter" };
    scope.around.report(errors.wrongOperand(node.span, facts));
  }
  return checkColumnOrTerm(scope, node);
}

/** NULL comes first, as it does in SQLite and MySQL. */
function ordering(term: Term, descending: boolean): Sql {
  const nulls = term.nullable && except("", { postgres: descending ? " NULLS LAST" : " NULLS FIRST" });
  return sql`${ordered(term)}${descending && " DESC"}${nulls}`;
}

function checkLimit(scope: QueryScope, { one, limit, offset }: QueryOf<"select">): Sql {
  const most = one ? "1" : limit && checkRowCount(scope, limit, "LIMIT");
  const all = offset && except("-1", { postgres: "ALL", mysql: "18446744073709551615" });
  const skipped = offset && checkRowCount(scope, offset, "OFFSET");
  return sql`${(most ?? all) && sql` LIMIT ${most ?? all}`}${skipped && sql` OFFSET ${skipped}`}`;
}

function findsOneRow({ sources: [{ table }, ...others] }: QueryScope, where: Term | undefined): boolean {
  const pinned = where?.pinned ?? [];
  if (!table || others.length > 0) return false;
  const key = keyOf(table);
  return pinned.some((column) => column.unique) || (key.length > 0 && key.every((column) => pinned.includes(column)));
}

export function planSelect(scope: QueryScope, query: QueryOf<"select">): Plan {
  const tables = checkTables(scope, query);
  scope.groups = query.groupBy.length > 0;
  scope.allowsAggregates = true;
  const output = checkSelection(scope, query.selection, query.distinct);
  const having = query.having && checkCondition(scope, query.having, "HAVING");
  const order = query.orderBy.map(({ value }) => checkKey(scope, value, "ORDER BY"));
  scope.allowsAggregates = false;
  const groups = query.groupBy.map((value) => checkKey(scope, value, "GROUP BY"));
  if (scope.groups || scope.hasAggregates || having) {
    checkGrouping(scope, groups, [...output.terms, ...order, ...(having ? [having] : [])]);
  }

  const orderings = order.map((term, index) => ordering(term, query.orderBy[index].descending));
  const clauses = [
    sql`SELECT ${query.distinct && "DISTINCT "}${output.sql} FROM ${tables.sql}`,
    scope.groups && sql` GROUP BY ${joined(groups.map((group) => group.sql))}`,
    having && sql` HAVING ${having.sql}`,
    order.length > 0 && sql` ORDER BY ${joined(orderings)}`,
    checkLimit(scope, query),
  ];
  return {
    sql: whereSupported(query, joined(clauses, "")),
    need: query.one || findsOneRow(scope, tables.where) ? "first" : "rows",
    gives: query.one ? "row" : "rows",
    shape: output.shape,
  };
}

export function planCount(scope: QueryScope, query: QueryOf<"count">): Plan {
  const text = sql`SELECT COUNT(*) FROM ${checkTables(scope, query).sql}`;
  return { sql: whereSupported(query, text), need: "first", gives: "count" };
}
