// SQL that we know of and do not take. It gets an error that says so, in place of one about a missing semicolon.
import type { grammar } from "@stormc/parser";
import * as errors from "./errors.ts";

type Cursor = grammar.Cursor;

/** Each phrase, with what to write in its place if there is something. */
type Phrases = Readonly<Record<string, string | undefined>>;

function phrases(plain: string, others: Phrases = {}): Phrases {
  return { ...others, ...Object.fromEntries(plain.split(", ").map((phrase) => [phrase, undefined])) };
}

const UPSERT = "write INSERT ... ON CONFLICT";
const JOIN = "write JOIN ... ON";

export const STATEMENTS = phrases(
  "ALTER TABLE, CREATE VIEW, CREATE TRIGGER, CREATE UNIQUE INDEX, CREATE TEMPORARY TABLE, CREATE TEMP TABLE, " +
    "DROP INDEX, DROP VIEW, DROP TRIGGER, DROP TABLE IF EXISTS, WITH RECURSIVE, EXPLAIN SELECT",
  {
    "INSERT OR REPLACE": UPSERT,
    "INSERT OR IGNORE": UPSERT,
    "INSERT IGNORE INTO": UPSERT,
    "REPLACE INTO": UPSERT,
    "MERGE INTO": UPSERT,
    "TRUNCATE TABLE": "write DELETE FROM",
  },
);

/** These follow a table, and so cannot be its alias. */
export const CLAUSES = phrases("CROSS JOIN, FOR SHARE, FOR NO KEY UPDATE, FOR KEY SHARE, LOCK IN SHARE MODE", {
  INTERSECT: "write IN (SELECT ...)",
  EXCEPT: "write NOT EXISTS (SELECT ...)",
  NATURAL: JOIN,
  USING: JOIN,
  "FETCH FIRST": "write LIMIT",
  "ON DUPLICATE KEY": "write ON CONFLICT",
});

/** These follow an operand. */
export const OPERATORS = phrases(
  "OVER, FILTER, WINDOW, COLLATE, ESCAPE, GLOB, REGEXP, MATCH, SIMILAR TO, NULLS FIRST, NULLS LAST, WITH ROLLUP, " +
    "NOT GLOB, NOT REGEXP, IS DISTINCT FROM, IS NOT DISTINCT FROM, IS TRUE, IS FALSE, IS NOT TRUE, IS NOT FALSE",
  { ILIKE: "write LIKE, which ignores case", "NOT ILIKE": "write NOT LIKE, which ignores case" },
);

/** These would pass for columns, so they are refused unless a declaration has such a column. */
export const CONSTANTS: ReadonlyMap<string, string | undefined> = new Map([
  ["CURRENT_TIMESTAMP", "write CURRENT DATETIME"],
  ["CURRENT_DATE", undefined],
  ["CURRENT_TIME", undefined],
  ["TRUE", "write true"],
  ["FALSE", "write false"],
]);

export function refuseUnsupported(cursor: Cursor, what: string, instead?: string): never {
  cursor.fail(errors.unsupported(cursor.spanOf(cursor.token), { what, instead }));
}

export function refusePhrases(cursor: Cursor, known: Phrases): void {
  if (cursor.token.kind !== "word") return;
  const follows = (phrase: string): boolean => phrase.split(" ").every((word, at) => cursor.peek(at).text === word);
  const found = Object.keys(known).find(follows);
  if (found) refuseUnsupported(cursor, found, known[found]);
}
