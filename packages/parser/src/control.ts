// Conditionals, loops and try. Each is an atom as well as a statement.

import type { Branch, Condition, Expr, Handler, Name } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import * as errors from "./errors.ts";
import { type ExpressionPlace, parseExpression, parseOwnedExpression } from "./expression.ts";
import { isNegatedIs, startsExpression, startsOperand } from "./lookahead.ts";
import { parenthesized } from "./recovery.ts";
import { isCompound, parseBody, parseCompound, type StatementPlace } from "./statement.ts";
import { trySyntaxes } from "./syntax.ts";
import { parseType } from "./type.ts";

type ControlParser = (cursor: Cursor, place: StatementPlace) => Expr;

/** Whether a statement follows the word at the cursor. In `do(x)` and `try - 1` the word is a name. */
function bodyFollows(cursor: Cursor): boolean {
  const { text } = cursor.peek(1);
  if (text === "{") return true;
  if (cursor.glued(1) || text === "as" || text === "is" || isNegatedIs(cursor, cursor.index + 1)) return false;
  if ((text === "-" || text === "&") && !cursor.glued(2)) return false;
  return text === ";" || startsOperand(cursor, cursor.index + 1);
}

/** The parser for the control structure at the cursor, unless its keyword is being used as a name. */
function controlParser(cursor: Cursor): ControlParser | undefined {
  const { text } = cursor.token;
  switch (text) {
    case "if":
      return cursor.peek(1).text === "(" ? parseIf : undefined;
    case "while":
      return cursor.peek(1).text === "(" ? parseLoop : undefined;
    case "for":
      return cursor.peek(1).text === "(" ? parseFor : undefined;
    case "do":
    case "try":
      if (!bodyFollows(cursor)) return undefined;
      return text === "do" ? parseLoop : parseTry;
    default:
      return undefined;
  }
}

/** Undefined, taking nothing, if no control structure starts at the cursor. */
export function parseControl(cursor: Cursor, place: StatementPlace): Expr | undefined {
  const parser = controlParser(cursor);
  if (parser === undefined) return undefined;
  cursor.enter();
  const control = parser(cursor, place);
  cursor.leave();
  return control;
}

export function parseCondition(cursor: Cursor, place: ExpressionPlace = "inner"): Condition {
  const { start } = cursor.token;
  let name: Name | undefined;
  if (cursor.token.kind === "word" && cursor.peek(1).text === "=") {
    name = cursor.name("a name");
    cursor.advance();
  }
  const value = parseExpression(cursor, place);
  if (cursor.accept("as")) {
    const target = parseType(cursor, "alone");
    if (cursor.at("&") || cursor.at("&&")) {
      const facts = {
        expected: "')'",
        found: `'${cursor.token.text}'`,
        hint: "a weak cast is a whole condition; nest two ifs",
      };
      cursor.fail(errors.unexpectedToken(cursor.spanOf(cursor.token), facts));
    }
    return { kind: "downcast", span: cursor.spanFrom(start), name, value, target };
  }
  const span = cursor.spanFrom(start);
  return name === undefined ? { kind: "test", span, value } : { kind: "bind", span, name, value };
}

/** Parses a keyword and its `(condition)`. */
function parseGuard(cursor: Cursor): Condition {
  const { start } = cursor.advance();
  const condition = parenthesized(cursor, parseCondition);
  if (condition !== undefined) return condition;
  const span = cursor.spanFrom(start);
  return { kind: "test", span, value: { kind: "error", span } };
}

/** Whether `keyword` follows `body`. A semicolon between the two turns a block into an expression statement. */
function reaches(cursor: Cursor, body: Expr, keyword: string): boolean {
  if (cursor.at(";") && cursor.peek(1).text === keyword) {
    if (body.kind === "assert" && keyword === "else") {
      const hint = "assert and fail do not take their semicolon, so it ends the if; put the branch in braces";
      cursor.report(errors.misplacedWord(cursor.spanOf(cursor.peek(1)), { word: keyword, hint }));
    } else if (!isCompound(body)) return false;
    cursor.advance();
  }
  return cursor.at(keyword);
}

function parseIf(cursor: Cursor, place: StatementPlace): Expr {
  const { start } = cursor.token;
  const branches: Branch[] = [];
  let otherwise: Expr | undefined;
  for (;;) {
    const condition = parseGuard(cursor);
    const body = parseBody(cursor, place);
    branches.push({ condition, body });
    if (!reaches(cursor, body, "else")) break;
    cursor.advance();
    if (controlParser(cursor) === parseIf) continue;
    otherwise = parseBody(cursor, place);
    break;
  }
  return { kind: "if", span: cursor.spanFrom(start), branches, otherwise };
}

export function parseUnless(cursor: Cursor, place: StatementPlace): Expr {
  const { start } = cursor.token;
  cursor.enter();
  const condition = parseGuard(cursor);
  const body = parseBody(cursor, place);
  cursor.leave();
  return { kind: "unless", span: cursor.spanFrom(start), condition, body };
}

function parseLoop(cursor: Cursor, place: StatementPlace): Expr {
  const { start } = cursor.token;
  let first: Expr | undefined;
  if (cursor.at("do")) {
    cursor.spacedKeyword();
    first = parseBody(cursor, place);
    if (!reaches(cursor, first, "while") || cursor.peek(1).text !== "(") {
      return { kind: "loop", span: cursor.spanFrom(start), first, condition: undefined, second: undefined };
    }
  }
  const condition = parseGuard(cursor);
  const body = parseBody(cursor, place);
  const second = body.kind === "empty" ? undefined : body;
  return { kind: "loop", span: cursor.spanFrom(start), first, condition, second };
}

type ForHeader =
  | { readonly kind: "for"; readonly start: Expr; readonly test: Expr; readonly update: Expr }
  | { readonly kind: "rangeFor"; readonly key: Name | undefined; readonly value: Name; readonly range: Expr };

function parseForClause(cursor: Cursor): Expr {
  if (cursor.at(";") || cursor.at(")")) cursor.fail(errors.emptyForClause(cursor.spanOf(cursor.token)));
  return parseExpression(cursor, "statement");
}

function parseForHeader(cursor: Cursor): ForHeader {
  const keyed = cursor.peek(1).text === "," && cursor.peek(3).text === "in";
  if (keyed || (cursor.peek(1).text === "in" && startsExpression(cursor.peek(2)))) {
    const key = keyed ? cursor.name("a name") : undefined;
    if (keyed) cursor.advance();
    const value = cursor.name("a name");
    cursor.spacedKeyword();
    return { kind: "rangeFor", key, value, range: parseExpression(cursor) };
  }
  if (cursor.peek(1).kind === "word" && cursor.peek(2).text === "in") {
    cursor.advance();
    cursor.unexpected("'in'", "the variable of a range loop has no type: for (item in container)");
  }

  const start = parseForClause(cursor);
  expectForSeparator(cursor, ";");
  const test = parseForClause(cursor);
  expectForSeparator(cursor, ";");
  const update = parseForClause(cursor);
  if (cursor.at(",")) expectForSeparator(cursor, ")");
  return { kind: "for", start, test, update };
}

function expectForSeparator(cursor: Cursor, separator: string): void {
  if (cursor.accept(separator)) return;
  const advice = cursor.at(",")
    ? "each part is one expression; a block holds several, as in { i++; j--; }"
    : "the forms are for (start; test; update) and for (item in container)";
  cursor.unexpected(`'${separator}'`, advice);
}

function parseFor(cursor: Cursor, place: StatementPlace): Expr {
  const { start } = cursor.advance();
  const header = parenthesized(cursor, parseForHeader);
  const body = parseBody(cursor, place);
  const span = cursor.spanFrom(start);
  if (header === undefined) return { kind: "block", span, items: [{ kind: "error", span }] };
  return header.kind === "for"
    ? { kind: "for", span, start: header.start, test: header.test, update: header.update, body }
    : { kind: "rangeFor", span, key: header.key, value: header.value, range: header.range, body };
}

function parseCaught(cursor: Cursor): Omit<Handler, "body"> {
  const type = parseType(cursor, "alone");
  return { type, name: cursor.token.kind === "word" ? cursor.name("a name") : undefined };
}

function parseTry(cursor: Cursor, place: StatementPlace): Expr {
  const { start } = cursor.advance();
  const body = parseBody(cursor, "statement");
  reaches(cursor, body, "catch");

  const afterBody = cursor.index;
  const handlers: Handler[] = [];
  while (cursor.accept("catch")) {
    if (!cursor.at("(")) cursor.unexpected("'('", "to catch everything, write catch (Exception e)");
    const caught = parenthesized(cursor, parseCaught);
    const handler = parseHandlerBody(cursor, place);
    if (caught !== undefined) handlers.push({ type: caught.type, name: caught.name, body: handler });
  }
  const attempt = { kind: "try", span: cursor.spanFrom(start), body, handlers } as const;
  const extended = trySyntaxes(cursor, (syntax) => syntax.afterTry?.(cursor, place, attempt));
  if (extended || cursor.index > afterBody) return extended ?? attempt;
  return cursor.unexpected("'catch'", cursor.at("finally") ? undefined : "a try needs at least one catch (Type name)");
}

/** A handler is an expression, not a statement, so it never takes a semicolon. */
export function parseHandlerBody(cursor: Cursor, place: StatementPlace): Expr {
  const compound = place === "statement" ? parseCompound(cursor, place, true) : undefined;
  return compound ?? parseOwnedExpression(cursor, place === "statement" ? "open" : "inner");
}
