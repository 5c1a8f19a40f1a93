import type { grammar } from "@stormc/parser";
import { acceptWords, parseClause, parseList, parseSqlAtom, parseSqlExpression } from "./parse-expression.ts";
import {
  CLAUSES,
  OPERATORS,
  parseTableName,
  refuseKeyword,
  refusePhrases,
  refuseUnsupported,
} from "./parse-unsupported.ts";
import {
  type DerivedTable,
  type Expr,
  type Join,
  type Lock,
  type Ordering,
  type Reading,
  type Select,
  type Selected,
  type Selection,
  type SimpleSelect,
  selectOf,
  type TableUse,
  type Wildcard,
} from "./tree.ts";

type Cursor = grammar.Cursor;

/** What may follow a table, and so is not its alias. */
const AFTER_TABLE =
  /^(WHERE|ON|JOIN|INNER|LEFT|RIGHT|FULL|OUTER|GROUP|HAVING|UNION|ORDER|LIMIT|OFFSET|FOR|RETURNING|as|is|else|throws)$/;

/** Whether a SELECT or a COUNT starts `ahead` tokens from here. */
export function startsReading(cursor: Cursor, ahead: number): boolean {
  const [{ text: verb }, next] = [cursor.peek(ahead), cursor.peek(ahead + 1)];
  if (verb !== "SELECT") return verb === "COUNT" && next.text === "FROM";
  if (next.kind !== "symbol" || next.text === "*" || next.text === "$" || next.text === "~") return true;
  return (next.text === "(" || next.text === "-") && !cursor.glued(ahead + 1);
}

export function startsSubquery(cursor: Cursor): boolean {
  return cursor.at("(") && startsReading(cursor, 1);
}

function parseSelected(cursor: Cursor): Selected | Wildcard {
  const { start } = cursor.token;
  if (cursor.accept("*")) return { span: cursor.spanFrom(start), of: undefined };
  if (cursor.peek(1).text === "." && cursor.peek(2).text === "*") {
    const of = cursor.name("a table");
    acceptWords(cursor, ".", "*");
    return { span: cursor.spanFrom(start), of };
  }
  const value = parseSqlExpression(cursor);
  if (/^[a-z]/.test(cursor.token.text) && cursor.peek(1).text === "FROM") {
    refuseUnsupported(cursor, "a column's alias without AS", "write AS");
  }
  return { value, alias: cursor.accept("AS") ? cursor.name("a name") : undefined };
}

export function parseSelection(cursor: Cursor): Selection {
  const { start } = cursor.token;
  const items = parseList(cursor, parseSelected);
  return { span: cursor.spanFrom(start), items };
}

/** A word that starts a line and an expression follows a missing semicolon. */
function isBareAlias(cursor: Cursor): boolean {
  refusePhrases(cursor, CLAUSES);
  return cursor.token.kind === "word" && !AFTER_TABLE.test(cursor.token.text) && cursor.peek(1).text !== "(";
}

function parseSource(cursor: Cursor): TableUse | DerivedTable {
  if (startsSubquery(cursor)) {
    const query = parseSubquery(cursor);
    if (!isBareAlias(cursor)) cursor.unexpected("AS and a name for the subquery");
    cursor.accept("AS");
    return { query, alias: cursor.name("a name") };
  }
  if (cursor.at("(")) refuseUnsupported(cursor, "anything but a SELECT in parentheses here");
  const table = parseTableName(cursor);
  if (cursor.at("(")) refuseUnsupported(cursor, table.text === "LATERAL" ? "LATERAL" : "a function as a table");
  const alias = cursor.accept("AS") || isBareAlias(cursor) ? cursor.name("a name") : undefined;
  if (alias && cursor.at("(")) refuseUnsupported(cursor, "names of columns after an alias");
  if (listsTable(cursor)) refuseUnsupported(cursor, "a list of tables", "write JOIN ... ON");
  return { table, alias };
}

/** Whether a comma and another table follow. Any other comma is Storm's, as between two arguments. */
function listsTable(cursor: Cursor): boolean {
  const [name, next] = [cursor.peek(1), cursor.peek(2)];
  if (!cursor.at(",") || name.kind !== "word" || /^[A-Z]+$/.test(name.text)) return false;
  return next.text === ";" || next.text === "WHERE" || next.text === "AS" || cursor.peek(3).text === "WHERE";
}

function takeJoinSide(cursor: Cursor): Join["side"] | undefined {
  refusePhrases(cursor, CLAUSES);
  if (cursor.accept("JOIN") || acceptWords(cursor, "INNER", "JOIN")) return "INNER";
  const side = (["LEFT", "RIGHT", "FULL"] as const).find((word) => cursor.accept(word));
  if (!side) return undefined;
  cursor.accept("OUTER");
  cursor.expect("JOIN");
  return side;
}

export function parseReading(cursor: Cursor): Reading {
  if (!cursor.at("FROM") && !isBareAlias(cursor))
    return { from: undefined, joins: [], where: parseClause(cursor, "WHERE") };
  if (!cursor.at("FROM")) refuseKeyword(cursor);
  cursor.expect("FROM");
  const from = parseSource(cursor);
  const joins: Join[] = [];
  for (let side = takeJoinSide(cursor); side; side = takeJoinSide(cursor)) {
    const to = parseSource(cursor);
    refusePhrases(cursor, CLAUSES);
    if (cursor.at(";") || cursor.at("WHERE")) refuseUnsupported(cursor, "a JOIN without ON");
    cursor.expect("ON");
    joins.push({ side, to, on: parseSqlExpression(cursor) });
  }
  return { from, joins, where: parseClause(cursor, "WHERE") };
}

/** A column may have the same name. */
function takeModifier(cursor: Cursor, word: string): boolean {
  return !["FROM", ",", "AS", "."].includes(cursor.peek(1).text) && cursor.accept(word);
}

function parseSimpleSelect(cursor: Cursor): SimpleSelect {
  const distinct = takeModifier(cursor, "DISTINCT");
  if (distinct && cursor.at("ON") && cursor.peek(1).text === "(") refuseUnsupported(cursor, "DISTINCT ON");
  return {
    distinct,
    selection: parseSelection(cursor),
    ...parseReading(cursor),
    groupBy: acceptWords(cursor, "GROUP", "BY") ? parseList(cursor, parseSqlExpression) : [],
    having: parseClause(cursor, "HAVING"),
  };
}

function parseUnions(cursor: Cursor): Select["unions"] {
  const unions: Select["unions"][number][] = [];
  while (cursor.accept("UNION")) {
    const all = cursor.accept("ALL");
    if (cursor.at("(")) refuseUnsupported(cursor, "parentheses around a side of a UNION", "select from a subquery");
    if (cursor.at("DISTINCT")) refuseUnsupported(cursor, "UNION DISTINCT", "write UNION");
    cursor.expect("SELECT");
    unions.push({ all, select: parseSimpleSelect(cursor) });
  }
  return unions;
}

function parseOrdering(cursor: Cursor): Ordering {
  const value = parseSqlExpression(cursor);
  const descending = !cursor.accept("ASC") && cursor.accept("DESC");
  refusePhrases(cursor, OPERATORS);
  return { value, descending };
}

function parseLock(cursor: Cursor): Lock | undefined {
  const { start } = cursor.token;
  if (!acceptWords(cursor, "FOR", "UPDATE")) return undefined;
  if (cursor.at("OF")) refuseUnsupported(cursor, "FOR UPDATE OF");
  const ifTaken = (["NOWAIT", "SKIP LOCKED"] as const).find((words) => acceptWords(cursor, ...words.split(" ")));
  return { span: cursor.spanFrom(start), ifTaken };
}

export function parseSelect(cursor: Cursor): Select {
  const { start } = cursor.token;
  cursor.expect("SELECT");
  const one = takeModifier(cursor, "ONE");
  const parts = {
    one,
    ...parseSimpleSelect(cursor),
    unions: parseUnions(cursor),
    orderBy: acceptWords(cursor, "ORDER", "BY") ? parseList(cursor, parseOrdering) : [],
    limit: one ? undefined : parseClause(cursor, "LIMIT", parseSqlAtom),
    offset: parseClause(cursor, "OFFSET", parseSqlAtom),
    lock: parseLock(cursor),
  };
  refusePhrases(cursor, CLAUSES);
  // Before anything but the end of a statement, the comma may be Storm's.
  if (parts.limit && cursor.at(",") && cursor.peek(2).text === ";") {
    refuseUnsupported(cursor, "two counts after LIMIT", "write LIMIT ... OFFSET");
  }
  return selectOf(cursor.spanFrom(start), parts);
}

/** `COUNT FROM` as the SELECT that it stands for. */
function parseCounting(cursor: Cursor): Select {
  const span = cursor.spanOf(cursor.advance());
  const value: Expr = { kind: "aggregate", span, name: "COUNT", distinct: false, operand: undefined };
  const parts = { selection: { span, items: [{ value, alias: undefined }] }, ...parseReading(cursor) };
  return selectOf(cursor.spanFrom(span.start), parts);
}

/** With its parentheses. */
export function parseSubquery(cursor: Cursor): Select {
  const opener = cursor.token;
  cursor.expect("(");
  cursor.enter();
  const query = cursor.at("COUNT") ? parseCounting(cursor) : parseSelect(cursor);
  refuseKeyword(cursor);
  cursor.close(opener, "')'");
  cursor.leave();
  return query;
}
