// Operators, and the two forms that take everything to their right: declarations and lambdas.

import type { Expr, Initial, LambdaParam, Name, Path } from "./ast.ts";
import { parseArguments, parseAtom, parseKeywordAtom, parseLinks, parseNamed } from "./atom.ts";
import type { Cursor } from "./cursor.ts";
import * as errors from "./errors.ts";
import { FOREIGN_OPERATORS, MISPLACED_WORDS } from "./hints.ts";
import { isDeclaredName, opensLambda, PREFIX_OPERATORS, startsAtom } from "./lookahead.ts";
import { ADDITION, ASSIGNMENT, CONCATENATION, precedenceAt, takeOperator } from "./operator.ts";
import { trySyntaxes } from "./syntax.ts";
import { parseType } from "./type.ts";

/**
 * - `statement`: a declaration here is not a level of nesting.
 * - `open`: an assertion or a handler. No semicolon is needed after it, so a name after a name may start a statement.
 */
export type ExpressionPlace = "statement" | "open" | "inner";

export function parseExpression(cursor: Cursor, place: ExpressionPlace = "inner"): Expr {
  const outerPeak = cursor.beginOperand();
  const expr = continueExpression(cursor, parseOperand(cursor, place), place === "statement" ? "inner" : place);
  cursor.endOperand(outerPeak);
  return expr;
}

/** The body of a lambda or a handler. If it is a block, it shares its owner's level of nesting. */
export function parseOwnedExpression(cursor: Cursor, place: ExpressionPlace): Expr {
  const { depth } = cursor;
  if (cursor.at("{")) cursor.leave();
  const body = parseExpression(cursor, place);
  cursor.depth = depth;
  return body;
}

/** Parses the operators that follow `first`. */
export function continueExpression(cursor: Cursor, first: Expr, place: ExpressionPlace): Expr {
  const left = parseOperators(cursor, first, CONCATENATION, place);
  return precedenceAt(cursor) === ASSIGNMENT ? parseAssignments(cursor, left, place) : left;
}

/** `=` takes everything to its right, while `+=` and its kin group to the left, as they do in Storm. */
function parseAssignments(cursor: Cursor, first: Expr, place: ExpressionPlace): Expr {
  const { depth } = cursor;
  let target = first;
  for (;;) {
    const operator = takeOperator(cursor);
    let value = parseOperators(cursor, parseOperand(cursor, place), CONCATENATION, place);
    const chained = precedenceAt(cursor) === ASSIGNMENT;
    if (chained) cursor.enter();
    if (chained && operator.text === "=") value = parseAssignments(cursor, value, place);
    target = { kind: "assign", span: cursor.spanFrom(first.span.start), operator, target, value };
    if (!chained || operator.text === "=") break;
  }
  cursor.depth = depth;
  return target;
}

/**
 * Whether the `++` or `--` at the cursor starts with a binary operator. Storm reads `x--y` as `x - -y`, and
 * `x+++y` as `x + ++y`.
 */
function atFusedOperator(cursor: Cursor): boolean {
  const { text } = cursor.token;
  if (text !== "++" && text !== "--") return false;
  const next = cursor.peek(1);
  if (next.text === text[0]) {
    const operand = cursor.peek(2);
    return cursor.glued(1) && startsAtom(operand) && operand.kind !== "number";
  }
  const operandFollows = startsAtom(next) && next.text !== "&" && next.text !== "is" && next.text !== "as";
  return text === "--" && operandFollows && !cursor.startsLine(cursor.index + 1);
}

/** Takes the first character of a fused operator, and leaves the prefix operator at the cursor. */
function splitFusedOperator(cursor: Cursor): Name {
  const { token } = cursor;
  const sign = token.text[0];
  const triple = cursor.peek(1).text === sign;
  if (triple) cursor.advance();
  cursor.token = { ...cursor.token, text: triple ? token.text : sign, start: token.start + 1 };
  return { span: { file: cursor.file, start: token.start, end: token.start + 1 }, text: sign };
}

function takeBinaryOperator(cursor: Cursor): Name {
  if (cursor.at("++") || cursor.at("--")) return splitFusedOperator(cursor);
  const hint = FOREIGN_OPERATORS.get(cursor.token.text);
  if (hint === undefined) return takeOperator(cursor);
  cursor.report(errors.foreignOperator(cursor.spanOf(cursor.token), { operator: cursor.token.text, hint }));
  const { span, text } = takeOperator(cursor);
  return { span, text: text[0] };
}

/** `first`, and the operands that follow it with this one operator between them. */
function parseChain(cursor: Cursor, first: Expr, operator: string, precedence: number, place: ExpressionPlace): Expr[] {
  const operands = [first];
  while (cursor.accept(operator)) {
    const outerPeak = cursor.beginOperand();
    operands.push(parseOperators(cursor, parseOperand(cursor, place), precedence + 1, place));
    cursor.endOperand(outerPeak);
  }
  return operands;
}

/** Climbs by precedence. A chain grows to the left in a loop, so its length costs no stack. */
function parseOperators(cursor: Cursor, first: Expr, lowest: number, place: ExpressionPlace): Expr {
  const { start } = first.span;
  let left = first;
  for (;;) {
    const precedence = atFusedOperator(cursor) ? ADDITION : precedenceAt(cursor);
    if (precedence < lowest) return left;
    if (precedence === CONCATENATION) {
      const operands = parseChain(cursor, left, "#", precedence, place);
      left = { kind: "concat", span: cursor.spanFrom(start), operands };
    } else if ((cursor.at("&&") || cursor.at("||")) && cursor.syntaxes.some((syntax) => syntax.logic)) {
      const { text } = cursor.token;
      const operands = parseChain(cursor, left, text, precedence, place);
      left = trySyntaxes(cursor, (syntax) => syntax.logic?.(cursor, text, operands)) as Expr;
    } else {
      const operator = takeBinaryOperator(cursor);
      const outerPeak = cursor.beginOperand();
      const right = parseOperators(cursor, parseOperand(cursor, place), precedence + 1, place);
      cursor.endOperand(outerPeak);
      left = { kind: "binary", span: cursor.spanFrom(start), operator, left, right };
    }
  }
}

function parseOperand(cursor: Cursor, place: ExpressionPlace): Expr {
  const { token } = cursor;
  if (token.text === "(" && opensLambda(cursor)) return parseLambda(cursor);
  if (PREFIX_OPERATORS.has(token.text) && !atNegativeNumber(cursor)) return parsePrefixed(cursor);
  if (token.kind !== "word") return parsePostfix(cursor, parseAtom(cursor));

  const peak = cursor.beginOperand();
  let head = parseKeywordAtom(cursor);
  if (head === undefined) {
    const path = parseType(cursor, "operand");
    if (atDeclaredName(cursor, path, place)) {
      cursor.endOperand(peak);
      return parseDeclaration(cursor, path, place);
    }
    head = parseNamed(cursor, path);
  }
  return parsePostfix(cursor, parseLinks(cursor, head, peak));
}

/** A minus sign directly before decimal digits belongs to the number, so `-5.abs` is 5. */
export function atNegativeNumber(cursor: Cursor): boolean {
  if (!cursor.at("-")) return false;
  const next = cursor.peek(1);
  return next.kind === "number" && next.start === cursor.token.end && !next.content.startsWith("0x");
}

function atPostfix(cursor: Cursor): boolean {
  return (cursor.at("++") || cursor.at("--")) && !atFusedOperator(cursor);
}

function stacked(cursor: Cursor, first: string): never {
  cursor.fail(errors.stackedOperators(cursor.spanOf(cursor.token), { first, second: cursor.token.text }));
}

function parsePrefixed(cursor: Cursor): Expr {
  const token = cursor.advance();
  if (PREFIX_OPERATORS.has(cursor.token.text) && !atNegativeNumber(cursor)) stacked(cursor, token.text);
  const operand = parseAtom(cursor);
  if (atPostfix(cursor)) stacked(cursor, token.text);
  const operator = { span: cursor.spanOf(token), text: token.text.length === 2 ? `${token.text}*` : token.text };
  return { kind: "unary", span: cursor.spanFrom(token.start), operator, operand };
}

export function parsePostfix(cursor: Cursor, operand: Expr): Expr {
  if (!atPostfix(cursor)) return operand;
  const token = cursor.advance();
  const operator = { span: cursor.spanOf(token), text: `*${token.text}` };
  return { kind: "unary", span: cursor.spanFrom(operand.span.start), operator, operand };
}

function atDeclaredName(cursor: Cursor, type: Path, place: ExpressionPlace): boolean {
  if (cursor.token.kind !== "word") return false;
  if (place === "open" && cursor.startsLine(cursor.index)) return false;
  if (isDeclaredName(cursor, cursor.index)) return true;
  if (!cursor.glued(0) || cursor.peek(1).text !== "=") return false;
  cursor.report(errors.missingSpace(type.span, { after: cursor.peek(-1).text }));
  return true;
}

function parseDeclaration(cursor: Cursor, written: Path, place: ExpressionPlace): Expr {
  const { start } = written.span;
  const word = written.parts.length === 1 && !written.shorthand ? written.parts[0].text : "";
  const hint = MISPLACED_WORDS.get(word);
  if (hint !== undefined) cursor.fail(errors.misplacedWord(written.span, { word, hint }));

  const { depth } = cursor;
  if (place !== "statement") cursor.enter();
  const name = cursor.name("a name");
  if (word === "var" && !cursor.at("=")) cursor.fail(errors.varWithoutValue(name.span, { name: name.text }));
  const initial = parseInitial(cursor);
  cursor.depth = depth;
  return { kind: "declare", span: cursor.spanFrom(start), type: word === "var" ? undefined : written, name, initial };
}

/** Parses `= value`, `(arguments)` or nothing. */
export function parseInitial(cursor: Cursor): Initial {
  if (cursor.accept("=")) return { kind: "value", value: parseExpression(cursor) };
  return { kind: "arguments", args: parseArguments(cursor) ?? [] };
}

function parseLambdaParam(cursor: Cursor): LambdaParam {
  const next = cursor.peek(1).text;
  const type = next === "," || next === ")" ? undefined : parseType(cursor, "named");
  return { name: cursor.name("a parameter name"), type };
}

function parseLambda(cursor: Cursor): Expr {
  cursor.enter();
  const opener = cursor.advance();
  const params: LambdaParam[] = [];
  if (!cursor.at(")")) {
    do params.push(parseLambdaParam(cursor));
    while (cursor.accept(","));
  }
  const odd = params.find((param) => (param.type === undefined) !== (params[0].type === undefined));
  if (odd !== undefined) cursor.report(errors.mixedLambdaParams(odd.name.span));
  cursor.close(opener, "',' or ')'");
  cursor.expect("=>");
  const body = parseOwnedExpression(cursor, "inner");
  cursor.leave();
  return { kind: "lambda", span: cursor.spanFrom(opener.start), params, body };
}
