import { type ast, grammar, type Syntax } from "@stormc/parser";
import { withConnection } from "./connection.ts";
import { Work } from "./contention.ts";
import { databaseDefinition } from "./database.ts";
import { noConnection } from "./errors.ts";
import { parseDatabase } from "./parse-declaration.ts";
import { parseQuery, startsQuery } from "./parse-query.ts";
import { refuseKeyword, refusePhrases, refuseUnsupported, STATEMENTS } from "./parse-unsupported.ts";
import { queryExpression } from "./query.ts";
import { type Exit, parseExit, transactionBlock } from "./transaction.ts";

type Cursor = grammar.Cursor;

/** What is open around the parser. */
interface Within {
  readonly connection: boolean;
  /** Those of the innermost TRANSACTION. */
  readonly exits?: Exit[];
  /** What the innermost TRANSACTION does with tables, so far. */
  readonly work?: Work;
}

const surroundings = new WeakMap<Cursor, Within>();

function within(cursor: Cursor): Within {
  return surroundings.get(cursor) ?? { connection: false };
}

function inside<Result>(cursor: Cursor, change: Partial<Within>, parse: () => Result): Result {
  const outer = within(cursor);
  surroundings.set(cursor, { ...outer, ...change });
  try {
    return parse();
  } finally {
    surroundings.set(cursor, outer);
  }
}

function startsTransaction(cursor: Cursor, ahead: number): boolean {
  return cursor.peek(ahead).text === "TRANSACTION" && cursor.peek(ahead + 1).text === "{";
}

/** How far ahead the `:` or `{` after a WITH's connection is. Undefined if this is no WITH, but a name. */
function connectionEnd(cursor: Cursor): number | undefined {
  if ((!cursor.at("WITH") && !cursor.at("with")) || (cursor.peek(1).kind !== "word" && cursor.peek(1).text !== "(")) {
    return undefined;
  }
  for (let ahead = 1; ; ahead++) {
    const { kind, text, closer } = cursor.peek(ahead);
    if (text === "{") return ahead;
    if (text === ":" && (startsQuery(cursor, ahead + 1) || startsTransaction(cursor, ahead + 1))) return ahead;
    // A colon with a space after it is no part of a name, so a mistaken query follows.
    if (text === ":" && !cursor.glued(ahead + 1)) return ahead;
    if (kind === "end" || [";", ",", ")", "]", "}", "=", "WITH", "with"].includes(text)) return undefined;
    if (closer >= 0) ahead = closer - cursor.index;
  }
}

/** The token that ends it is hidden meanwhile, or `db: SELECT` would be read as one name. */
function parseConnection(cursor: Cursor, ahead: number): ast.Expr {
  const tokens = cursor.tokens as Cursor["token"][];
  const index = cursor.index + ahead;
  const end = tokens[index];
  tokens[index] = { ...end, text: ";", closer: -1 };
  try {
    cursor.advance();
    return grammar.parseExpression(cursor);
  } finally {
    tokens[index] = end;
    cursor.moveTo(cursor.index);
  }
}

function parseTransaction(cursor: Cursor): ast.Expr {
  const { start } = cursor.advance();
  const exits: Exit[] = [];
  const work = new Work(within(cursor).work);
  const body = inside(cursor, { exits, work }, () => grammar.parseBlock(cursor));
  work.note(body);
  return transactionBlock(cursor, cursor.spanFrom(start), body, exits, work);
}

function parseWith(cursor: Cursor, ahead: number): ast.Expr {
  const { start } = cursor.token;
  cursor.enter();
  const connection = parseConnection(cursor, ahead);
  const body = inside(cursor, { connection: true }, (): ast.Expr => {
    if (cursor.at("{")) return grammar.parseBlock(cursor);
    cursor.expect(":");
    const query = parseConnected(cursor);
    if (!query) refuseKeyword(cursor);
    return query ?? cursor.unexpected("a query", "the keywords of a query are in capitals");
  });
  cursor.leave();
  return withConnection(cursor.spanFrom(start), connection, body);
}

function refuseOtherStatement(cursor: Cursor): void {
  refusePhrases(cursor, STATEMENTS);
  // Two words and no more would be the declaration of a variable.
  const hasThreeWords = cursor.peek(1).kind === "word" && /^\w+$/.test(cursor.peek(2).text);
  const isOther = /^(CREATE|DROP|ALTER|GRANT|REVOKE|LOCK|SET|EXPLAIN|SHOW)$/.test(cursor.token.text);
  if (isOther && hasThreeWords && /^[A-Z]+$/.test(cursor.peek(1).text) && !startsQuery(cursor, 0)) {
    refuseUnsupported(cursor, `${cursor.token.text} ${cursor.peek(1).text}`);
  }
  if (cursor.at("WITH") && cursor.peek(2).text === "AS") {
    refuseUnsupported(cursor, "common table expressions", "select from a subquery");
  }
}

function parseConnected(cursor: Cursor): ast.Expr | undefined {
  if (startsTransaction(cursor, 0)) return parseTransaction(cursor);
  refuseOtherStatement(cursor);
  if (!startsQuery(cursor, 0)) return undefined;
  const query = parseQuery(cursor);
  within(cursor).work?.note(query);
  return queryExpression(query);
}

/** Only what could not be Storm code, since these words are ordinary names outside a WITH. */
function isStrayQuery(cursor: Cursor): boolean {
  const [second, third] = [cursor.peek(1), cursor.peek(2)];
  const selects = cursor.at("SELECT") && cursor.peek(3).kind === "word" && third.text === "FROM";
  return (
    selects ||
    startsTransaction(cursor, 0) ||
    (startsQuery(cursor, 0) && second.kind === "word" && third.kind === "word")
  );
}

export const sqlSyntax: Syntax = {
  package: "sql",

  definitions(cursor, start, preamble) {
    if (!cursor.at("DATABASE") || cursor.peek(1).kind !== "word" || cursor.peek(2).text !== "{") return undefined;
    cursor.advance();
    const database = parseDatabase(cursor);
    return [databaseDefinition(cursor.spanFrom(start), preamble, database)];
  },

  // Those that end in a block need no semicolon.
  statement(cursor) {
    const { connection, exits } = within(cursor);
    if (exits && (cursor.at("COMMIT") || cursor.at("ROLLBACK"))) return parseExit(cursor, exits);
    if (connection) refuseOtherStatement(cursor);
    const ahead = connectionEnd(cursor);
    const opensBlock = ahead !== undefined && (cursor.peek(ahead).text === "{" || startsTransaction(cursor, ahead + 1));
    if (!opensBlock && !(connection && startsTransaction(cursor, 0))) return undefined;
    const statement = ahead === undefined ? parseTransaction(cursor) : parseWith(cursor, ahead);
    cursor.accept(";");
    return statement;
  },

  atom(cursor) {
    const ahead = connectionEnd(cursor);
    if (ahead !== undefined) return parseWith(cursor, ahead);
    if (within(cursor).connection) return parseConnected(cursor);
    return isStrayQuery(cursor) ? cursor.fail(noConnection(cursor.spanOf(cursor.token))) : undefined;
  },
};
