// FROM, its joins, and WHERE.
import * as errors from "./errors.ts";
import { checkSelect } from "./reads.ts";
import type { DerivedColumn, QueryScope, Source, Term } from "./scope.ts";
import { namedItems } from "./selection.ts";
import { except, joined, lacking, quoted, type Sql, sql } from "./sql.ts";
import { checkCondition } from "./terms.ts";
import type { DerivedTable, Reading, TableUse } from "./tree.ts";

function checkDerived(scope: QueryScope, { query, alias }: DerivedTable): [Source, Sql] {
  const { items, spell } = checkSelect(scope.beside(), query);
  const isKnown = scope.typed && !items.some((item) => item.unknownWidth);
  const columns = new Map<string, DerivedColumn>();
  for (const { name, term } of isKnown ? namedItems(scope, items) : []) {
    // Only PostgreSQL tells them apart by their case.
    const key = name.text.toLowerCase();
    const facts = {
      name: name.text,
      among: `the columns of ${alias.text}`,
      hint: "give one of them another name with AS",
    };
    if (columns.has(key)) scope.around.report(errors.repeatedName(name.span, facts));
    columns.set(key, { name, allowNull: term.nullable, gives: term.type });
  }
  const source = {
    name: alias,
    table: undefined,
    columns: isKnown ? [...columns.values()] : undefined,
    optional: false,
  };
  return [scope.addSource(source), sql`(${spell(items.map(({ name }) => name))}) AS ${quoted(alias)}`];
}

function checkSource(scope: QueryScope, use: TableUse | DerivedTable): [Source, Sql] {
  if ("query" in use) return checkDerived(scope, use);
  return [scope.add(use), sql`${quoted(use.table)}${use.alias && sql` AS ${quoted(use.alias)}`}`];
}

/** The text starts with a space. */
export function checkReading(
  scope: QueryScope,
  { from, joins, where }: Reading,
): { sql: Sql; where: Term | undefined } {
  scope.qualifies ||= joins.length > 0 || scope.isSubquery;
  const first = from ? sql` FROM ${checkSource(scope, from)[1]}` : except("", { mysql: " FROM DUAL" });
  const others = joins.map(({ side, to, on }) => {
    const [source, text] = checkSource(scope, to);
    const condition = checkCondition(scope, on, "ON");
    for (const each of scope.sources)
      each.optional ||= side === "FULL" || side === (each === source ? "LEFT" : "RIGHT");
    const join = sql` ${side} JOIN ${text} ON ${condition.sql}`;
    return side === "FULL" ? except(join, { mysql: lacking("MySQL and MariaDB have no FULL JOIN.") }) : join;
  });
  const condition = where && checkCondition(scope, where, "WHERE");
  return { sql: sql`${first}${joined(others, "")}${condition && sql` WHERE ${condition.sql}`}`, where: condition };
}
