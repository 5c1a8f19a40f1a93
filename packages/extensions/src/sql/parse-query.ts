import type { ast, grammar } from "@stormc/parser";
import { parseIndex, parseLoneTable } from "./parse-declaration.ts";
import { acceptWords, parseClause, parseEnclosedList, parseList, parseSqlExpression } from "./parse-expression.ts";
import {
  parseReading,
  parseSelect,
  parseSelection,
  parseSubquery,
  startsReading,
  startsSubquery,
} from "./parse-select.ts";
import { CLAUSES, parseTableName, refuseKeyword, refusePhrases, refuseUnsupported } from "./parse-unsupported.ts";
import type { Assignment, Expr, Query, QueryOf, Selection, Upsert, ValuesRow } from "./tree.ts";

type Cursor = grammar.Cursor;

/** Whether a query starts `ahead` tokens from here. */
export function startsQuery(cursor: Cursor, ahead: number): boolean {
  const next = cursor.peek(ahead + 1);
  switch (cursor.peek(ahead).text) {
    case "INSERT":
    case "UPDATE":
    case "DELETE":
      return next.kind === "word";
    case "CREATE":
      return next.text === "TABLE" || next.text === "INDEX";
    case "DROP":
      return next.text === "TABLE";
    default:
      return startsReading(cursor, ahead);
  }
}

type Unplaced<Each = Query> = Each extends Query ? Omit<Each, "span"> : never;

function parseReturning(cursor: Cursor): Selection | undefined {
  refusePhrases(cursor, CLAUSES);
  return cursor.accept("RETURNING") ? parseSelection(cursor) : undefined;
}

function parseColumnNames(cursor: Cursor): ast.Name[] | undefined {
  if (!cursor.at("(") || startsSubquery(cursor)) return undefined;
  return parseEnclosedList(cursor, (): ast.Name => cursor.name("a column"));
}

function parseNewValue(cursor: Cursor): Expr {
  if (cursor.at("DEFAULT")) refuseUnsupported(cursor, "DEFAULT as a value", "leave the column out");
  return parseSqlExpression(cursor);
}

function parseNewRows(cursor: Cursor): QueryOf<"insert">["rows"] {
  if (cursor.at("SELECT")) return parseSelect(cursor);
  if (startsSubquery(cursor)) return parseSubquery(cursor);
  if (cursor.at("DEFAULT")) refuseUnsupported(cursor, "DEFAULT VALUES", "use the table's function 'create'");
  if (!cursor.at("VALUES")) refuseKeyword(cursor);
  if (!cursor.accept("VALUES")) cursor.unexpected("VALUES or SELECT");
  const rows: ValuesRow[] = [];
  do {
    const { start } = cursor.token;
    const values = parseEnclosedList(cursor, parseNewValue);
    rows.push({ span: cursor.spanFrom(start), values });
    // Any other comma is Storm's, as between two arguments.
  } while (cursor.peek(1).text === "(" && cursor.accept(","));
  return rows;
}

function parseUpsert(cursor: Cursor): Upsert | undefined {
  const { start } = cursor.token;
  if (!acceptWords(cursor, "ON", "CONFLICT")) return undefined;
  const target = parseColumnNames(cursor) ?? [];
  if (cursor.at("ON") || cursor.at("WHERE"))
    refuseUnsupported(cursor, `${cursor.token.text} in the target of ON CONFLICT`);
  const span = cursor.spanFrom(start);
  if (acceptWords(cursor, "DO", "NOTHING")) return { span, target, assignments: [], where: undefined };
  if (!acceptWords(cursor, "DO", "UPDATE", "SET")) cursor.unexpected("DO NOTHING or DO UPDATE SET");
  return { span, target, assignments: parseList(cursor, parseAssignment), where: parseClause(cursor, "WHERE") };
}

function parseInsert(cursor: Cursor): Unplaced {
  cursor.accept("INTO");
  return {
    kind: "insert",
    table: parseTableName(cursor),
    columns: parseColumnNames(cursor),
    rows: parseNewRows(cursor),
    upsert: parseUpsert(cursor),
    returning: parseReturning(cursor),
  };
}

/** The end of an UPDATE or a DELETE. */
function parseChangedRows(cursor: Cursor, verb: string): Pick<QueryOf<"delete">, "where" | "returning"> {
  const where = parseClause(cursor, "WHERE");
  const { text } = cursor.token;
  if (/^(FROM|USING|JOIN|AS|ORDER|LIMIT)$/.test(text))
    refuseUnsupported(cursor, `${text} in ${verb}`, "write a subquery");
  return { where, returning: parseReturning(cursor) };
}

function parseAssignment(cursor: Cursor): Assignment {
  if (cursor.at("(")) refuseUnsupported(cursor, "a row of columns after SET", "set one column at a time");
  const column = cursor.name("a column");
  if (cursor.at(".")) refuseUnsupported(cursor, "a table's name after SET", "write the column alone");
  cursor.expect("=");
  return { column, value: parseSqlExpression(cursor) };
}

function parseAfterVerb(cursor: Cursor, verb: string): Unplaced {
  switch (verb) {
    case "COUNT":
      return { kind: "count", ...parseReading(cursor) };
    case "INSERT":
      return parseInsert(cursor);
    case "UPDATE": {
      const table = parseTableName(cursor);
      if (cursor.at(",") || cursor.at("JOIN"))
        refuseUnsupported(cursor, "an UPDATE of several tables", "write a subquery");
      if (cursor.at("AS") || (!cursor.at("SET") && cursor.peek(1).text === "SET"))
        refuseUnsupported(cursor, "an alias in an UPDATE", "give the subquery's table one");
      cursor.expect("SET");
      const assignments = parseList(cursor, parseAssignment);
      return { kind: "update", table, assignments, ...parseChangedRows(cursor, "an UPDATE") };
    }
    case "DELETE": {
      cursor.accept("FROM");
      const table = parseTableName(cursor);
      if (/^[a-z]/.test(cursor.token.text) && cursor.peek(1).text === "WHERE")
        refuseUnsupported(cursor, "an alias in a DELETE", "give the subquery's table one");
      return { kind: "delete", table, ...parseChangedRows(cursor, "a DELETE") };
    }
    case "DROP":
      cursor.advance();
      return { kind: "dropTable", table: parseTableName(cursor) };
    default: {
      if (cursor.advance().text === "INDEX") return { kind: "createIndex", index: parseIndex(cursor) };
      const ifMissing = acceptWords(cursor, "IF", "NOT", "EXISTS");
      if (cursor.peek(1).text === "AS") refuseUnsupported(cursor, "CREATE TABLE ... AS");
      return { kind: "createTable", ifMissing, table: parseLoneTable(cursor) };
    }
  }
}

/** Where `startsQuery` holds. */
export function parseQuery(cursor: Cursor): Query {
  const { start } = cursor.token;
  cursor.enter();
  const query = cursor.at("SELECT") ? parseSelect(cursor) : parseAfterVerb(cursor, cursor.advance().text);
  refusePhrases(cursor, CLAUSES);
  // A keyword that starts a statement follows a missing semicolon.
  if (!/^(WITH|TRANSACTION|COMMIT|ROLLBACK)$/.test(cursor.token.text) && !startsQuery(cursor, 0)) {
    refuseKeyword(cursor);
  }
  cursor.leave();
  return { ...query, span: cursor.spanFrom(start) };
}
