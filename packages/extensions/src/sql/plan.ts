import type { Shape } from "./rows.ts";
import type { Sql } from "./sql.ts";

/** How to run a query, and what it gives. */
export interface Plan {
  /** Placeholders are ?1, ?2 and so on in every dialect. For MySQL it may be several statements, one on each line. */
  readonly sql: Sql;
  /** See `Need` in the library's `src/node/sql/link.ts`. */
  readonly need: "rows" | "first" | "effect" | "key" | "ownKey" | "upsert";
  readonly gives: "rows" | "row" | "count" | "changes" | "intKey" | "longKey" | "nothing";
  /** Of the rows of a typed query. */
  readonly shape?: Shape;
}

function hasLong(shape: Shape): boolean {
  return shape.some(({ type }) => (typeof type === "string" ? type === "Long" || type === "Word" : hasLong(type)));
}

/** Whether its rows need integers of 64 bits, which are slower to read. */
export function isExact({ shape }: Plan): boolean {
  return !shape || hasLong(shape);
}
