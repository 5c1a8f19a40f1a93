// The clauses that end a SELECT: ORDER BY, LIMIT, OFFSET and FOR UPDATE.
import { ordered } from "./conversions.ts";
import * as errors from "./errors.ts";
import type { QueryScope, Term } from "./scope.ts";
import { except, joined, quoted, type Sql, sql } from "./sql.ts";
import { checkRowCount } from "./terms.ts";
import type { Select } from "./tree.ts";

export type RowCount = "one" | "atMostOne" | "any";

/** NULL comes first, as it does in SQLite and MySQL. */
function ordering(term: Term, descending: boolean): Sql {
  const nulls = term.nullable && except("", { postgres: descending ? " NULLS LAST" : " NULLS FIRST" });
  return sql`${ordered(term)}${descending && " DESC"}${nulls}`;
}

/** `keys` are the terms of the query's ORDER BY. */
export function orderText({ orderBy }: Select, keys: readonly Term[]): Sql | false {
  return keys.length > 0 && sql` ORDER BY ${joined(keys.map((key, at) => ordering(key, orderBy[at].descending)))}`;
}

function checkLimit(scope: QueryScope, { one, limit, offset }: Select): Sql {
  const most = one ? "1" : limit && checkRowCount(scope, limit, "LIMIT");
  const all = offset && except("-1", { postgres: "ALL", mysql: "18446744073709551615" });
  const skipped = offset && checkRowCount(scope, offset, "OFFSET");
  return sql`${(most ?? all) && sql` LIMIT ${most ?? all}`}${skipped && sql` OFFSET ${skipped}`}`;
}

function whatPreventsLock(scope: QueryScope, query: Select): string | undefined {
  if (query.unions.length > 0) return "UNION";
  if (query.distinct) return "DISTINCT";
  if (scope.groups || scope.aggregates > 0 || query.having) return "groups or aggregates";
  if (query.joins.some(({ side }) => side === "FULL")) return "FULL JOIN";
  const derived = [query.from, ...query.joins.map(({ to }) => to)].some((use) => !use || "query" in use);
  return derived ? "anything but tables after FROM" : undefined;
}

/** SQLite has no locks on rows, and needs none: its transactions hold the whole database. */
function checkLock(scope: QueryScope, query: Select): Sql | undefined {
  const { lock } = query;
  if (!lock) return undefined;
  const what = whatPreventsLock(scope, query);
  if (what) scope.around.report(errors.cannotLock(lock.span, { what }));
  // PostgreSQL refuses to lock a table whose row may be missing.
  const certain = scope.sources.filter((source) => !source.optional).map((source) => quoted(source.name));
  const clause = sql` FOR UPDATE${except("", { postgres: sql` OF ${joined(certain)}` })}`;
  return except(sql`${clause}${lock.ifTaken && ` ${lock.ifTaken}`}`, { sqlite: "" });
}

/** What follows the ORDER BY. */
export function checkEnding(scope: QueryScope, query: Select): Sql {
  return sql`${checkLimit(scope, query)}${checkLock(scope, query)}`;
}

export function rowsAfterLimit({ one, limit, offset }: Select, before: RowCount): RowCount {
  if (!one && !limit && !offset) return before;
  return before !== "any" || one || (limit?.kind === "integer" && limit.value <= 1n) ? "atMostOne" : "any";
}
