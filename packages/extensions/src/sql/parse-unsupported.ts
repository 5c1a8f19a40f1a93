// SQL that we know of and do not take. It gets an error that says so, in place of one about a missing semicolon.
import type { ast, grammar } from "@stormc/parser";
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
    "DROP INDEX, DROP VIEW, DROP TRIGGER, DROP TABLE IF EXISTS, WITH RECURSIVE, EXPLAIN SELECT, " +
    "CREATE INDEX IF NOT EXISTS, INSERT OR ABORT, INSERT OR FAIL, INSERT OR ROLLBACK, UPDATE OR IGNORE, UPDATE OR REPLACE",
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
export const CLAUSES = phrases(
  "CROSS JOIN, FOR SHARE, FOR NO KEY UPDATE, FOR KEY SHARE, LOCK IN SHARE MODE, " +
    "USE INDEX, FORCE INDEX, IGNORE INDEX, INDEXED BY, TABLESAMPLE SYSTEM, TABLESAMPLE BERNOULLI",
  {
    "FETCH NEXT": "write LIMIT",
    STRAIGHT_JOIN: JOIN,
    INTERSECT: "write IN (SELECT ...)",
    EXCEPT: "write NOT EXISTS (SELECT ...)",
    NATURAL: JOIN,
    USING: JOIN,
    "FETCH FIRST": "write LIMIT",
    "ON DUPLICATE KEY": "write ON CONFLICT",
  },
);

/** These follow an operand. */
export const OPERATORS = phrases(
  "OVER, FILTER, WINDOW, COLLATE, ESCAPE, GLOB, REGEXP, MATCH, SIMILAR TO, NULLS FIRST, NULLS LAST, WITH ROLLUP, " +
    "NOT GLOB, NOT REGEXP, IS DISTINCT FROM, IS NOT DISTINCT FROM, IS TRUE, IS FALSE, IS NOT TRUE, IS NOT FALSE, " +
    "NOT SIMILAR TO, AT TIME ZONE",
  { ILIKE: "write LIKE, which ignores case", "NOT ILIKE": "write NOT LIKE, which ignores case" },
);

/** These would pass for columns, so they are refused unless a declaration has such a column. */
export const CONSTANTS: ReadonlyMap<string, string | undefined> = new Map([
  ["CURRENT_TIMESTAMP", "write CURRENT DATETIME"],
  ["CURRENT_DATE", undefined],
  ["CURRENT_TIME", undefined],
  ["DEFAULT", undefined],
  ["TRUE", "write true"],
  ["FALSE", "write false"],
]);

/** A keyword, as far as can be told without knowing every database's. */
const KEYWORD = /^[A-Z][A-Z_]+$/;

/** Operators of SQL's that are written with symbols. The lexer splits most of them. */
const SYMBOLS = /^(<=>|<<|>>|->>?|#>>?|@>|<@|!?~\*?|[&|](?![&|])|[#^])/;

export function refuseUnsupported(cursor: Cursor, what: string, instead?: string): never {
  cursor.fail(errors.unsupported(cursor.spanOf(cursor.token), { what, instead }));
}

export function refusePhrases(cursor: Cursor, known: Phrases): void {
  if (cursor.token.kind !== "word") return;
  const follows = (phrase: string): boolean => phrase.split(" ").every((word, at) => cursor.peek(at).text === word);
  const found = Object.keys(known).find(follows);
  if (found) refuseUnsupported(cursor, found, known[found]);
}

/** For where all that the syntax takes has been tried. A keyword there is SQL's, and no slip in Storm code. */
export function refuseKeyword(cursor: Cursor): void {
  if (cursor.token.kind === "word" && KEYWORD.test(cursor.token.text))
    refuseUnsupported(cursor, `${cursor.token.text} here`);
}

/** Where an operator may come. */
export function refuseSymbols(cursor: Cursor): void {
  const { start } = cursor.token;
  const [symbol] = SYMBOLS.exec(cursor.file.text.slice(start, start + 3)) ?? [];
  // This may be Storm's own, as in `to << WITH db: COUNT FROM t WHERE a == b << "\n"`.
  if (symbol === "<<" && cursor.peek(1).kind !== "number" && !/^([A-Z]+|[=!]=|[=<>])$/.test(cursor.peek(2).text))
    return;
  const instead = symbol === "&" || symbol === "|" ? "join conditions with AND and OR" : undefined;
  if (symbol) refuseUnsupported(cursor, `the operator ${symbol}`, instead);
}

/** A table's name, which no schema may precede. */
export function parseTableName(cursor: Cursor): ast.Name {
  const table = cursor.name("a table");
  if (cursor.at(".") && cursor.glued(0)) refuseUnsupported(cursor, "a table of another schema");
  return table;
}
