// Atoms: literals, names, bracketed forms, and the chains of members and indexes after them.

import type { Expr, Interpolation, Path } from "./ast.ts";
import { parseControl } from "./control.ts";
import { ABANDON_CONSTRUCT, type Cursor } from "./cursor.ts";
import * as errors from "./errors.ts";
import { atNegativeNumber, parseExpression } from "./expression.ts";
import { startsExpression } from "./lookahead.ts";
import { numberLiteral, UNITS } from "./number-literal.ts";
import { takeFunctionName } from "./operator.ts";
import { pointerIn } from "./pointer.ts";
import { parseBlock } from "./statement.ts";
import { scanFormats } from "./string-literal.ts";
import { trySyntaxes } from "./syntax.ts";
import type { Token } from "./token.ts";
import { parseType } from "./type.ts";

const FORMAT_HINT = "the formats are a width, l, r, x, f and a fill character, and d, s or a dot before a digit count";
const MACRO_WORDS = new Set(["named", "name", "pattern", "reload", "dump"]);

export function parseAtom(cursor: Cursor): Expr {
  const peak = cursor.beginOperand();
  return parseLinks(cursor, parseHead(cursor), peak);
}

/** Parses the `.member` and `[index]` links after `head`. `outerPeak` is the cursor's peak from before `head`. */
export function parseLinks(cursor: Cursor, head: Expr, outerPeak: number): Expr {
  const { start } = head.span;
  let receiver = head;
  while (cursor.at(".") || cursor.at("[")) {
    cursor.reach(cursor.peak + 1);
    if (cursor.accept(".")) {
      const name = cursor.name("a member name");
      const args = parseArguments(cursor);
      receiver = { kind: "member", span: cursor.spanFrom(start), receiver, name, args };
    } else {
      const index = parseEnclosed(cursor, "']'");
      receiver = { kind: "index", span: cursor.spanFrom(start), receiver, index };
    }
  }
  cursor.endOperand(outerPeak);
  return receiver;
}

/** Parses one expression between the bracket at the cursor and its closer. */
function parseEnclosed(cursor: Cursor, closer: string): Expr {
  cursor.enter();
  const opener = cursor.advance();
  const value = parseExpression(cursor);
  cursor.close(opener, closer);
  cursor.leave();
  return value;
}

/** Parses `(a, b)`. Undefined if there is no parenthesis. */
export function parseArguments(cursor: Cursor): Expr[] | undefined {
  if (!cursor.at("(")) return undefined;
  cursor.enter();
  const opener = cursor.advance();
  const args: Expr[] = [];
  if (!cursor.at(")")) {
    do args.push(parseExpression(cursor));
    while (cursor.accept(","));
  }
  cursor.close(opener, "',' or ')'");
  cursor.leave();
  return args;
}

function takeLiteral(cursor: Cursor): Token {
  if (cursor.token.problem !== undefined) cursor.report(cursor.token.problem);
  return cursor.advance();
}

function parseHead(cursor: Cursor): Expr {
  const { kind, text, start } = cursor.token;
  if (kind === "word") return parseKeywordAtom(cursor) ?? parseNamed(cursor, parseType(cursor, "operand"));
  if (kind === "number" || atNegativeNumber(cursor)) return parseNumber(cursor);
  if (kind === "string" || kind === "stringStart") return parseString(cursor);
  if (kind === "code") {
    const token = cursor.advance();
    return { kind: "javascript", span: cursor.spanOf(token), code: token.content };
  }
  if (kind === "char") {
    const token = takeLiteral(cursor);
    return { kind: "char", span: cursor.spanOf(token), codepoint: token.content.codePointAt(0) ?? 0 };
  }
  switch (text) {
    case "(": {
      const value = parseEnclosed(cursor, "')'");
      return { kind: "parens", span: cursor.spanFrom(start), value };
    }
    case "[":
    case "[]":
      return parseArray(cursor, undefined);
    case "{":
      return parseBlock(cursor);
    case "?": {
      cursor.enter();
      cursor.advance();
      const value = parseHead(cursor);
      cursor.leave();
      return { kind: "maybe", span: cursor.spanFrom(start), value };
    }
    case "&": {
      cursor.enter();
      const ampersand = cursor.spanOf(cursor.advance());
      const pointer = pointerIn(parseAtom(cursor), start) ?? cursor.fail(errors.badPointer(ampersand));
      cursor.leave();
      return pointer;
    }
    default:
      return cursor.unexpected("an expression");
  }
}

function parseNumber(cursor: Cursor): Expr {
  const { start } = cursor.token;
  const negative = cursor.accept("-");
  const value = numberLiteral(takeLiteral(cursor).content, negative, cursor.spanFrom(start));
  if (!UNITS.has(cursor.token.text)) return value;
  const unit = cursor.name("a unit");
  return { kind: "unit", span: cursor.spanFrom(start), value, unit };
}

export function parseString(cursor: Cursor): Expr {
  const { start } = cursor.token;
  const parts: (string | Interpolation)[] = [];
  for (;;) {
    const piece = takeLiteral(cursor);
    if (piece.content !== "") parts.push(piece.content);
    if (piece.kind === "string" || piece.kind === "stringEnd") break;

    cursor.enter();
    const value = parseExpression(cursor);
    cursor.leave();
    const formats = cursor.token.kind === "formats" ? scanFormats(cursor.advance().content, 0).formats : [];
    parts.push({ value, formats });
    if (cursor.accept(",")) cursor.unexpected("formats and then '}'", FORMAT_HINT);
    if (cursor.token.kind !== "stringMiddle" && cursor.token.kind !== "stringEnd") {
      cursor.unexpected("'}'", "formats follow a comma, as in ${x,8} or ${x,.2}");
    }
  }
  return { kind: "string", span: cursor.spanFrom(start), parts };
}

function parseArray(cursor: Cursor, element: Path | undefined): Expr {
  const start = element?.span.start ?? cursor.token.start;
  const items: Expr[] = [];
  if (!cursor.accept("[]")) {
    cursor.enter();
    const opener = cursor.advance();
    if (!cursor.accept(",")) {
      while (!cursor.at("]")) {
        items.push(parseExpression(cursor));
        if (!cursor.accept(",")) break;
      }
    }
    cursor.close(opener, "',' or ']'");
    cursor.leave();
  }
  return { kind: "array", span: cursor.spanFrom(start), element, items };
}

/** Parses what follows `path` in `path`, `path(a)` and `path:[a]`. */
export function parseNamed(cursor: Cursor, path: Path): Expr {
  if (cursor.at(":") && (cursor.peek(1).text === "[" || cursor.peek(1).text === "[]")) {
    cursor.advance();
    return parseArray(cursor, path);
  }
  const args = parseArguments(cursor);
  const span = args === undefined ? path.span : cursor.spanFrom(path.span.start);
  if (cursor.at("{")) refuseMacro(cursor, path);
  return { kind: "name", span, path, args };
}

/** Gives up on `named{...}` or `pattern(block) {...}`, which are otherwise plain syntax errors. */
function refuseMacro(cursor: Cursor, path: Path): void {
  const word = path.parts[0].text;
  if (path.parts.length > 1 || !MACRO_WORDS.has(word)) return;
  if (cursor.macrosReported) {
    cursor.failures++;
    throw ABANDON_CONSTRUCT;
  }
  if (word === "named" || word === "pattern") cursor.fail(errors.unsupportedMacros(path.span));
}

/** Parses an atom that starts with a keyword. Undefined, taking nothing, if the word is an ordinary name here. */
export function parseKeywordAtom(cursor: Cursor): Expr | undefined {
  const added = cursor.syntaxes.length > 0 ? trySyntaxes(cursor, (syntax) => syntax.atom?.(cursor)) : undefined;
  if (added) return added;
  const { text } = cursor.token;
  switch (text) {
    case "true":
    case "false":
      return { kind: "boolean", span: cursor.spanOf(cursor.advance()), value: text === "true" };
    case "null":
      return { kind: "null", span: cursor.spanOf(cursor.advance()) };
    case "spawn":
      return parseSpawn(cursor);
    case "super":
      return parseSuper(cursor);
    default:
      return parseControl(cursor, "operand");
  }
}

function parseSpawn(cursor: Cursor): Expr | undefined {
  const next = cursor.peek(1);
  const afterParens = next.text === "(" && next.closer >= 0 ? cursor.tokens[next.closer + 1] : undefined;
  const namesThread = afterParens?.kind === "word" || afterParens?.text === "(";
  if (!namesThread && (cursor.glued(1) || !startsExpression(next))) return undefined;

  cursor.enter();
  const { start } = cursor.advance();
  const thread = namesThread ? parseEnclosed(cursor, "')'") : undefined;
  const call = parseExpression(cursor);
  cursor.leave();
  return { kind: "spawn", span: cursor.spanFrom(start), thread, call };
}

function parseSuper(cursor: Cursor): Expr | undefined {
  if (cursor.peek(1).text !== ":") return undefined;
  const { start } = cursor.advance();
  cursor.advance();
  const name = takeFunctionName(cursor) ?? cursor.unexpected("the name of a function");
  const args = parseArguments(cursor) ?? [];
  return { kind: "super", span: cursor.spanFrom(start), name, args };
}
