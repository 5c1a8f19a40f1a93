import type { ast, grammar } from "@stormc/parser";
import { parseIndex, parseLoneTable } from "./parse-declaration.ts";
import { acceptWords, parseEnclosedList, parseList, parseSqlAtom, parseSqlExpression } from "./parse-expression.ts";
import type { Assignment, Expr, Join, Query, QueryOf, Selection, TableUse } from "./tree.ts";

type Cursor = grammar.Cursor;

/** What may follow a table, and so is not its alias. */
const AFTER_TABLE = /^(WHERE|ON|JOIN|INNER|LEFT|RIGHT|FULL|OUTER|GROUP|HAVING|ORDER|LIMIT|OFFSET|as|is|else|throws)$/;

/** Whether a query starts `ahead` tokens from here. */
export function startsQuery(cursor: Cursor, ahead: number): boolean {
  const next = cursor.peek(ahead + 1);
  switch (cursor.peek(ahead).text) {
    case "SELECT":
      return next.kind !== "symbol" || next.text === "*" || (next.text === "(" && !cursor.glued(ahead + 1));
    case "INSERT":
    case "UPDATE":
    case "DELETE":
      return next.kind === "word";
    case "COUNT":
      return next.text === "FROM";
    case "CREATE":
      return next.text === "TABLE" || next.text === "INDEX";
    case "DROP":
      return next.text === "TABLE";
    default:
      return false;
  }
}

function parseClause(cursor: Cursor, word: string, parse = parseSqlExpression): Expr | undefined {
  return cursor.accept(word) ? parse(cursor) : undefined;
}

function parseSelection(cursor: Cursor): Selection {
  const { start } = cursor.token;
  const items = cursor.accept("*")
    ? []
    : parseList(cursor, () => ({
        value: parseSqlExpression(cursor),
        alias: cursor.accept("AS") ? cursor.name("a name") : undefined,
      }));
  return { span: cursor.spanFrom(start), items };
}

function parseTableUse(cursor: Cursor): TableUse {
  const table = cursor.name("a table");
  // A word that starts a line and an expression follows a missing semicolon.
  const bare = cursor.token.kind === "word" && !AFTER_TABLE.test(cursor.token.text) && cursor.peek(1).text !== "(";
  return { table, alias: cursor.accept("AS") || bare ? cursor.name("a name") : undefined };
}

function takeJoinSide(cursor: Cursor): Join["side"] | undefined {
  if (cursor.accept("JOIN") || acceptWords(cursor, "INNER", "JOIN")) return "INNER";
  const side = (["LEFT", "RIGHT", "FULL"] as const).find((word) => cursor.accept(word));
  if (!side) return undefined;
  cursor.accept("OUTER");
  cursor.expect("JOIN");
  return side;
}

function parseReading(cursor: Cursor): Pick<QueryOf<"count">, "from" | "joins" | "where"> {
  cursor.expect("FROM");
  const from = parseTableUse(cursor);
  const joins: Join[] = [];
  for (let side = takeJoinSide(cursor); side; side = takeJoinSide(cursor)) {
    const use = parseTableUse(cursor);
    cursor.expect("ON");
    joins.push({ side, ...use, on: parseSqlExpression(cursor) });
  }
  return { from, joins, where: parseClause(cursor, "WHERE") };
}

function parseOrdering(cursor: Cursor): QueryOf<"select">["orderBy"][number] {
  const value = parseSqlExpression(cursor);
  return { value, descending: !cursor.accept("ASC") && cursor.accept("DESC") };
}

type Unplaced<Each = Query> = Each extends Query ? Omit<Each, "span"> : never;

function parseSelect(cursor: Cursor): Unplaced {
  const modifier = (word: string): boolean =>
    !["FROM", ",", "AS", "."].includes(cursor.peek(1).text) && cursor.accept(word);
  const one = modifier("ONE");
  return {
    kind: "select",
    one,
    distinct: modifier("DISTINCT"),
    selection: parseSelection(cursor),
    ...parseReading(cursor),
    groupBy: acceptWords(cursor, "GROUP", "BY") ? parseList(cursor, parseSqlExpression) : [],
    having: parseClause(cursor, "HAVING"),
    orderBy: acceptWords(cursor, "ORDER", "BY") ? parseList(cursor, parseOrdering) : [],
    limit: one ? undefined : parseClause(cursor, "LIMIT", parseSqlAtom),
    offset: parseClause(cursor, "OFFSET", parseSqlAtom),
  };
}

function parseReturning(cursor: Cursor): Selection | undefined {
  return cursor.accept("RETURNING") ? parseSelection(cursor) : undefined;
}

function parseInsert(cursor: Cursor): Unplaced {
  cursor.accept("INTO");
  const table = cursor.name("a table");
  const columns = cursor.at("(") ? parseEnclosedList(cursor, (): ast.Name => cursor.name("a column")) : undefined;
  cursor.expect("VALUES");
  const values = parseEnclosedList(cursor, parseSqlExpression);
  return { kind: "insert", table, columns, values, returning: parseReturning(cursor) };
}

function parseAssignment(cursor: Cursor): Assignment {
  const column = cursor.name("a column");
  cursor.expect("=");
  return { column, value: parseSqlExpression(cursor) };
}

function parseAfterVerb(cursor: Cursor, verb: string): Unplaced {
  switch (verb) {
    case "SELECT":
      return parseSelect(cursor);
    case "COUNT":
      return { kind: "count", ...parseReading(cursor) };
    case "INSERT":
      return parseInsert(cursor);
    case "UPDATE": {
      const table = cursor.name("a table");
      cursor.expect("SET");
      const assignments = parseList(cursor, parseAssignment);
      const where = parseClause(cursor, "WHERE");
      return { kind: "update", table, assignments, where, returning: parseReturning(cursor) };
    }
    case "DELETE": {
      cursor.accept("FROM");
      const table = cursor.name("a table");
      return { kind: "delete", table, where: parseClause(cursor, "WHERE"), returning: parseReturning(cursor) };
    }
    case "DROP":
      cursor.advance();
      return { kind: "dropTable", table: cursor.name("a table") };
    default: {
      if (cursor.advance().text === "INDEX") return { kind: "createIndex", index: parseIndex(cursor) };
      const ifMissing = acceptWords(cursor, "IF", "NOT", "EXISTS");
      return { kind: "createTable", ifMissing, table: parseLoneTable(cursor) };
    }
  }
}

/** Where `startsQuery` holds. */
export function parseQuery(cursor: Cursor): Query {
  const { start, text } = cursor.advance();
  cursor.enter();
  const query = parseAfterVerb(cursor, text);
  cursor.leave();
  return { ...query, span: cursor.spanFrom(start) };
}
