import { type ast, grammar } from "@stormc/parser";
import { wrongOperand } from "./errors.ts";
import { parseSubquery, startsSubquery } from "./parse-select.ts";
import { OPERATORS, refuseKeyword, refusePhrases, refuseSymbols, refuseUnsupported } from "./parse-unsupported.ts";
import type { Aggregate, Branch, Expr } from "./tree.ts";

type Cursor = grammar.Cursor;

const AGGREGATES: readonly string[] = ["COUNT", "SUM", "AVG", "MIN", "MAX"];

/** The parser's own advice about these tokens would be for Storm code. */
function refuse(cursor: Cursor, message: string, hint: string): never {
  cursor.fail(wrongOperand(cursor.spanOf(cursor.token), { message, hint }));
}

/** Takes the words if they all follow. */
export function acceptWords(cursor: Cursor, ...words: string[]): boolean {
  if (!words.every((word, ahead) => cursor.peek(ahead).text === word)) return false;
  cursor.moveTo(cursor.index + words.length);
  return true;
}

export function parseList<Item>(cursor: Cursor, parseItem: (cursor: Cursor) => Item): Item[] {
  const items: Item[] = [];
  do items.push(parseItem(cursor));
  while (cursor.accept(","));
  return items;
}

export function parseEnclosedList<Item>(cursor: Cursor, parseItem: (cursor: Cursor) => Item): Item[] {
  const opener = cursor.token;
  cursor.expect("(");
  cursor.enter();
  const items = parseList(cursor, parseItem);
  cursor.close(opener, "',' or ')'");
  cursor.leave();
  return items;
}

/** Undefined, taking nothing, if there is no number or string. */
export function parseLiteral(cursor: Cursor): ast.Expr | undefined {
  const { kind, start } = cursor.token;
  if (kind === "string" || kind === "stringStart") return grammar.parseString(cursor);
  if (cursor.file.text[start] === "'") refuse(cursor, "a query has no single quotes", "text goes in double quotes");
  if (kind !== "number" && !(cursor.at("-") && cursor.peek(1).kind === "number")) return undefined;
  const negative = cursor.accept("-");
  if (cursor.token.problem) cursor.report(cursor.token.problem);
  return grammar.numberLiteral(cursor.advance().content, negative, cursor.spanFrom(start));
}

function parseAggregate(cursor: Cursor): Expr {
  const { start, text } = cursor.advance();
  const opener = cursor.advance();
  cursor.enter();
  const distinct = cursor.accept("DISTINCT");
  const operand = text === "COUNT" && !distinct && cursor.accept("*") ? undefined : parseSqlExpression(cursor);
  if (cursor.at(",")) refuseUnsupported(cursor, `${text} of several values`);
  refuseKeyword(cursor);
  cursor.close(opener, "')'");
  cursor.leave();
  return { kind: "aggregate", span: cursor.spanFrom(start), name: text as Aggregate, distinct, operand };
}

/** As in `DATE "2030-01-31"` and `INTERVAL 1 DAY`. No column is followed by a value. */
function startsOtherForm(cursor: Cursor): boolean {
  const { kind, text } = cursor.peek(1);
  if (!/^(DATE|TIME|TIMESTAMP|INTERVAL|BINARY|X|E|N|ALL|TOP|SYMMETRIC|GROUPING)$/.test(cursor.token.text)) return false;
  return kind === "word"
    ? text === "SETS" || (/[a-z]/.test(text) && !/^(as|is|else)$/.test(text))
    : /^(number|string)/.test(kind);
}

function parseName(cursor: Cursor): Expr {
  const { start, text } = cursor.token;
  if (cursor.peek(1).text === "(" && /^[A-Z][A-Z\d_]+$/.test(text)) {
    if (/^(ANY|ALL|SOME)$/.test(text)) refuseUnsupported(cursor, text, "write IN or EXISTS");
    refuseUnsupported(cursor, `the function ${text}`, "put Storm's own expressions in ${...}");
  }
  if (cursor.at("~") || cursor.at("+")) refuseUnsupported(cursor, `the operator ${text} before a value`);
  if (startsOtherForm(cursor)) refuseUnsupported(cursor, `${text} before a value`);
  if (cursor.at("CURRENT") && /^(DATE|TIME|TIMESTAMP)$/.test(cursor.peek(1).text)) {
    refuseUnsupported(cursor, `CURRENT ${cursor.peek(1).text}`, "write CURRENT DATETIME");
  }
  const first = cursor.name("a column, a value or a variable");
  const second = cursor.accept(".") ? cursor.name("a column") : undefined;
  if (cursor.at("(") || cursor.at("[") || cursor.at(".")) {
    const what = cursor.at("(") ? "this call" : cursor.at("[") ? "arrays" : "a name of three parts";
    refuseUnsupported(cursor, what, "put Storm's own expressions in ${...}");
  }
  return { kind: "name", span: cursor.spanFrom(start), table: second && first, name: second ?? first };
}

/** What may follow a column, which may have the name CASE. */
const AFTER_OPERAND =
  /^(FROM|AS|IS|IN|NOT|LIKE|BETWEEN|AND|OR|ASC|DESC|WHERE|GROUP|HAVING|ORDER|LIMIT|OFFSET|RETURNING|THEN|ELSE|END)$/;

function startsCase(cursor: Cursor): boolean {
  const { kind, text, start } = cursor.peek(1);
  const opens = text === "(" || cursor.file.text[start] === "$";
  return cursor.at("CASE") && (opens || (kind !== "symbol" && !AFTER_OPERAND.test(text)));
}

function parseCase(cursor: Cursor): Expr {
  const { start } = cursor.advance();
  cursor.enter();
  const subject = cursor.at("WHEN") ? undefined : parseSqlExpression(cursor);
  const branches: Branch[] = [];
  do {
    cursor.expect("WHEN");
    const when = parseSqlExpression(cursor);
    cursor.expect("THEN");
    branches.push({ when, result: parseSqlExpression(cursor) });
  } while (cursor.at("WHEN"));
  const otherwise = cursor.accept("ELSE") ? parseSqlExpression(cursor) : undefined;
  cursor.expect("END");
  cursor.leave();
  return { kind: "case", span: cursor.spanFrom(start), subject, branches, otherwise };
}

/** Undefined, taking nothing, if none of the forms that hold other expressions or a query starts here. */
function parseCompound(cursor: Cursor): Expr | undefined {
  const { start, text } = cursor.token;
  if (startsCase(cursor)) return parseCase(cursor);
  if (startsSubquery(cursor)) {
    const query = parseSubquery(cursor);
    return { kind: "subquery", span: cursor.spanFrom(start), query };
  }
  if (cursor.peek(1).text !== "(") return undefined;
  if (cursor.accept("EXISTS")) {
    const query = parseSubquery(cursor);
    return { kind: "exists", span: cursor.spanFrom(start), query };
  }
  if (cursor.accept("COALESCE")) {
    const operands = parseEnclosedList(cursor, parseSqlExpression);
    return { kind: "coalesce", span: cursor.spanFrom(start), operands };
  }
  return AGGREGATES.includes(text) ? parseAggregate(cursor) : undefined;
}

export function parseSqlAtom(cursor: Cursor): Expr {
  const { token } = cursor;
  const { start } = token;
  const literal = parseLiteral(cursor);
  if (literal?.kind === "integer") return { kind: "integer", span: literal.span, value: literal.value };
  if (literal) return { kind: "storm", span: literal.span, value: literal };
  if (cursor.accept("NULL")) return { kind: "null", span: cursor.spanFrom(start) };
  if (acceptWords(cursor, "CURRENT", "DATETIME")) return { kind: "now", span: cursor.spanFrom(start) };
  const compound = parseCompound(cursor);
  if (compound) return compound;
  if (cursor.accept("true") || cursor.accept("false")) {
    const span = cursor.spanFrom(start);
    return { kind: "storm", span, value: { kind: "boolean", span, value: token.text === "true" } };
  }
  const escapes = cursor.file.text[start] === "$" && cursor.peek(1).text === "{";
  if (!escapes && !cursor.at("(") && !cursor.at("-")) return parseName(cursor);

  cursor.enter();
  cursor.moveTo(cursor.index + (escapes ? 2 : 1));
  let result: Expr;
  if (escapes) {
    const value = grammar.parseExpression(cursor);
    cursor.expect("}");
    result = { kind: "storm", span: cursor.spanFrom(start), value };
  } else if (token.text === "(") {
    result = parseSqlExpression(cursor);
    if (cursor.at(",")) refuseUnsupported(cursor, "a row of values in an expression", "compare one column at a time");
    cursor.close(token, "')'");
  } else {
    const operand = parseSqlAtom(cursor);
    result = { kind: "unary", span: cursor.spanFrom(start), operator: "-", operand };
  }
  cursor.leave();
  return result;
}

/** Each link counts as a level of nesting, since the later stages recurse over it. */
function parseChain(cursor: Cursor, operators: readonly string[], parseOperand: (cursor: Cursor) => Expr): Expr {
  const { depth } = cursor;
  const { start } = cursor.token;
  let left = parseOperand(cursor);
  while (operators.includes(cursor.token.text)) {
    cursor.enter();
    const operator = cursor.advance().text;
    const right = parseOperand(cursor);
    left = { kind: "binary", span: cursor.spanFrom(start), operator, left, right };
  }
  cursor.depth = depth;
  return left;
}

function parseSum(cursor: Cursor): Expr {
  const sum = parseChain(cursor, ["+", "-", "||"], () => parseChain(cursor, ["*", "/", "%"], parseSqlAtom));
  refuseSymbols(cursor);
  return sum;
}

function takeComparison(cursor: Cursor): string | undefined {
  if (cursor.glued(1) && acceptWords(cursor, ">", "=")) return ">=";
  if (cursor.glued(1) && acceptWords(cursor, "<", ">")) return "!=";
  if (cursor.accept("==")) return "=";
  return ["=", "!=", "<", "<=", ">", "LIKE"].includes(cursor.token.text) ? cursor.advance().text : undefined;
}

/** What follows IN. */
function parseMembership(cursor: Cursor, start: number, operand: Expr): Expr {
  if (startsSubquery(cursor)) {
    const query = parseSubquery(cursor);
    return { kind: "inQuery", span: cursor.spanFrom(start), operand, query };
  }
  const set = cursor.at("(") ? { items: parseEnclosedList(cursor, parseSum) } : { array: parseSqlAtom(cursor) };
  const span = cursor.spanFrom(start);
  return set.items ? { kind: "in", span, operand, ...set } : { kind: "inArray", span, operand, ...set };
}

function parseComparison(cursor: Cursor): Expr {
  const { start } = cursor.token;
  const operand = parseSum(cursor);
  refusePhrases(cursor, OPERATORS);
  let negated = ["IN", "LIKE", "BETWEEN"].includes(cursor.peek(1).text) && cursor.accept("NOT");
  let test: Expr;
  if (cursor.accept("IS")) {
    negated = cursor.accept("NOT");
    if (!cursor.at("NULL") && !cursor.at("null")) refuseUnsupported(cursor, "IS with anything but NULL", "write ==");
    cursor.expect("NULL");
    test = { kind: "isNull", span: cursor.spanFrom(start), operand };
  } else if (cursor.accept("IN")) {
    test = parseMembership(cursor, start, operand);
  } else if (cursor.accept("BETWEEN")) {
    const low = parseSum(cursor);
    cursor.expect("AND");
    const high = parseSum(cursor);
    test = { kind: "between", span: cursor.spanFrom(start), operand, low, high };
  } else {
    const operator = takeComparison(cursor);
    if (!operator) return operand;
    const right = parseSum(cursor);
    test = { kind: "binary", span: cursor.spanFrom(start), operator, left: operand, right };
  }
  return negated ? { kind: "unary", span: test.span, operator: "NOT", operand: test } : test;
}

function parseNegation(cursor: Cursor): Expr {
  const { start } = cursor.token;
  if (!cursor.accept("NOT")) return parseComparison(cursor);
  cursor.enter();
  const operand = parseNegation(cursor);
  cursor.leave();
  return { kind: "unary", span: cursor.spanFrom(start), operator: "NOT", operand };
}

export function parseSqlExpression(cursor: Cursor): Expr {
  const result = parseChain(cursor, ["OR"], () => parseChain(cursor, ["AND"], parseNegation));
  refusePhrases(cursor, OPERATORS);
  if (cursor.at("::")) refuseUnsupported(cursor, "casts");
  if (["&&", "and", "or"].includes(cursor.token.text)) {
    refuse(cursor, `a query has no '${cursor.token.text}'`, "its conditions are joined by AND and OR");
  }
  return result;
}

export function parseClause(cursor: Cursor, word: string, parse = parseSqlExpression): Expr | undefined {
  return cursor.accept(word) ? parse(cursor) : undefined;
}
