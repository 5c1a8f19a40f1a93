// SELECT and COUNT.
import { checkEnding, orderText, type RowCount, rowsAfterLimit } from "./endings.ts";
import * as errors from "./errors.ts";
import { checkReading } from "./from.ts";
import { checkGrouping, GroupKeys } from "./grouping.ts";
import type { Plan } from "./plan.ts";
import type { QueryScope, Term } from "./scope.ts";
import { checkItems, type Item, listed, type Names, numberedNames, outputOf } from "./selection.ts";
import { joined, quoted, type Sql, sql } from "./sql.ts";
import { checkColumnOrTerm, checkCondition } from "./terms.ts";
import { type Expr, type Ordering, type QueryOf, type Select, type SimpleSelect, uniqueKeys } from "./tree.ts";
import { checkUnion } from "./union.ts";

/** A SELECT whose rows are a plain list of columns, as all are that stand inside another query. */
export interface CheckedSelect {
  readonly items: readonly Item[];
  readonly rows: RowCount;
  /** `values` are made of the items' terms, and stand in for them. */
  spell(names?: Names, values?: readonly Sql[]): Sql;
}

interface Part {
  readonly items: readonly Item[];
  readonly rows: RowCount;
  /** The terms of the ORDER BY that it was checked with. */
  readonly order: readonly Term[];
  /** Up to the ORDER BY. */
  spell(columns: Sql): Sql;
}

/** SQL would take a number for the position of a column, and the databases disagree on other constants. */
function checkKey(scope: QueryScope, node: Expr, clause: string): Term {
  if (node.kind === "integer" || node.kind === "storm" || node.kind === "null") {
    const facts = { message: `${clause} needs a column, but this is a value`, hint: "a column cannot be a parameter" };
    scope.around.report(errors.wrongOperand(node.span, facts));
  }
  return checkColumnOrTerm(scope, node);
}

function findsOneRow({ sources }: QueryScope, where: Term | undefined): boolean {
  if (sources.length !== 1) return sources.length === 0;
  const [{ table }] = sources;
  return table !== undefined && uniqueKeys(table).some((key) => key.every((column) => where?.pinned?.includes(column)));
}

export function checkPart(
  scope: QueryScope,
  select: SimpleSelect,
  orderBy: readonly Ordering[],
  isMembers: boolean,
): Part {
  const reading = checkReading(scope, select);
  if (select.groupBy.length > 0) scope.groups = new GroupKeys(select.groupBy);
  scope.allowsAggregates = true;
  const items = checkItems(scope, select.selection, isMembers);
  const having = select.having && checkCondition(scope, select.having, "HAVING");
  const order = orderBy.map(({ value }) => checkKey(scope, value, "ORDER BY"));
  scope.allowsAggregates = false;
  const groups = select.groupBy.map((value) => checkKey(scope, value, "GROUP BY"));
  if (scope.typed && (scope.groups || scope.aggregates > 0 || having)) {
    checkGrouping(scope, groups, [...items.map(({ term }) => term), ...order, ...(having ? [having] : [])]);
  }

  const grouping = scope.groups && sql` GROUP BY ${joined(groups.map((group) => group.sql))}`;
  const rest = sql`${reading.sql}${grouping}${having && sql` HAVING ${having.sql}`}`;
  const isTotal = (scope.aggregates > 0 && !scope.groups) || (!select.from && !select.where);
  const rows = isTotal && !having ? "one" : isTotal || findsOneRow(scope, reading.where) ? "atMostOne" : "any";
  return { items, rows, order, spell: (columns) => sql`SELECT ${select.distinct && "DISTINCT "}${columns}${rest}` };
}

/** The same, with whatever is made of its items worked out in a SELECT around it, after its own rows are decided. */
export function asTable(select: CheckedSelect): CheckedSelect {
  const numbered = numberedNames(select.items.length);
  const items = select.items.map(({ term: { type, nullable, maybe, widened }, ...item }, at): Item => {
    return { ...item, term: { sql: quoted(numbered[at]), type, nullable, maybe, widened, loose: [] } };
  });
  function spell(names: Names = [], values: readonly Sql[] = []): Sql {
    if (values.every((value, at) => value === items[at].term.sql)) return select.spell(names);
    return sql`SELECT ${listed(items, names, values)} FROM (${select.spell(numbered)}) AS stormc_rows`;
  }
  return { items, rows: select.rows, spell };
}

export function checkSelect(scope: QueryScope, query: Select): CheckedSelect {
  if (query.unions.length > 0) return checkUnion(scope, query);
  // The names that its columns are given must not be taken for those of its tables.
  scope.qualifies = true;
  const { items, rows, order, spell } = checkPart(scope, query, query.orderBy, false);
  const ending = sql`${orderText(query, order)}${checkEnding(scope, query)}`;
  return {
    items,
    rows: rowsAfterLimit(query, rows),
    spell: (names, values) => sql`${spell(listed(items, names, values))}${ending}`,
  };
}

export function planSelect(scope: QueryScope, query: Select): Plan {
  const gives = query.one ? "row" : "rows";
  if (query.unions.length > 0) {
    const { items, spell } = checkUnion(scope, query);
    const text = spell(scope.typed ? [] : items.map(({ name }) => name));
    return { sql: text, need: query.one ? "first" : "rows", gives, shape: outputOf(scope, items, true).shape };
  }
  const { items, rows, order, spell } = checkPart(scope, query, query.orderBy, true);
  const output = outputOf(scope, items, query.distinct || query.groupBy.length > 0);
  const text = sql`${spell(output.sql)}${orderText(query, order)}${checkEnding(scope, query)}`;
  // Rows that are to be locked must all be so before the program goes on.
  const need = rowsAfterLimit(query, rows) !== "any" ? "first" : query.lock ? "effect" : "rows";
  return { sql: text, need, gives, shape: output.shape };
}

export function planCount(scope: QueryScope, query: QueryOf<"count">): Plan {
  return { sql: sql`SELECT COUNT(*)${checkReading(scope, query).sql}`, need: "first", gives: "count" };
}
