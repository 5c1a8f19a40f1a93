// Storm's parser tries every reading and ranks them. These tests find the winner from a few tokens, so that this
// parser never has to go back.

import type { Cursor } from "./cursor.ts";
import type { Token } from "./token.ts";

export const PREFIX_OPERATORS: ReadonlySet<string> = new Set(["!", "-", "~", "++", "--"]);
const ATOM_OPENERS = new Set(["(", "[", "[]", "{", "?", "&"]);
const CLOSERS = new Set([";", ",", ")", "]", "}", ":"]);

export function startsAtom(token: Token): boolean {
  switch (token.kind) {
    case "word":
    case "number":
    case "char":
    case "string":
    case "stringStart":
      return true;
    default:
      return ATOM_OPENERS.has(token.text);
  }
}

/** Whether `!is` starts at `index`. */
export function isNegatedIs(cursor: Cursor, index: number): boolean {
  const bang = cursor.tokenAt(index);
  const word = cursor.tokenAt(index + 1);
  return bang.text === "!" && word.text === "is" && bang.end === word.start;
}

export function startsOperand(cursor: Cursor, index: number): boolean {
  const token = cursor.tokenAt(index);
  return startsAtom(token) || (PREFIX_OPERATORS.has(token.text) && startsAtom(cursor.tokenAt(index + 1)));
}

/** Like `startsOperand`, but also true of a run of prefix operators, which gets an error of its own. */
export function startsExpression(token: Token): boolean {
  return startsAtom(token) || PREFIX_OPERATORS.has(token.text) || token.kind === "invalid";
}

function endsExpression(token: Token): boolean {
  if (token.kind === "symbol" || token.kind === "end") return CLOSERS.has(token.text);
  if (token.kind === "word") return token.text === "as" || token.text === "catch";
  return token.kind === "stringEnd" || token.kind === "stringMiddle" || token.kind === "formats";
}

/** Whether the token at `index`, which follows a type, is the name in `T name`, `T name = x` or `T name(x)`. */
export function isDeclaredName(cursor: Cursor, index: number): boolean {
  const name = cursor.tokenAt(index);
  if (name.kind !== "word" || cursor.tokenAt(index - 1).end === name.start) return false;
  const next = cursor.tokenAt(index + 1);
  if (next.text === "=") return true;
  if (next.text !== "(") return endsExpression(next) || (next.kind === "word" && isUnterminated(cursor, index));
  if (name.text === "is" && name.end < next.start) return false;
  return next.closer < 0 || endsExpression(cursor.tokenAt(next.closer + 1)) || isUnterminated(cursor, next.closer);
}

/** Whether the token at `index` ends a line that it did not start, as in a declaration that lacks its semicolon. */
function isUnterminated(cursor: Cursor, index: number): boolean {
  const { text } = cursor.tokenAt(index);
  return text !== "is" && text !== "as" && cursor.startsLine(index + 1) && !cursor.startsLine(index);
}

const BEFORE_TYPE = new Set(["<", ",", ":", "->"]);

/**
 * The index of the `>` that closes the `<` at `start`, if only types stand between them, and otherwise -1.
 * Every `<` on the way is settled too, so a long run of comparisons is read once.
 */
function angleCloser(cursor: Cursor, start: number): number {
  const { tokens, angleClosers } = cursor;
  const known = angleClosers.get(start);
  if (known !== undefined) return known;

  const open = [start];
  for (let index = start + 1; open.length > 0; index++) {
    const token = tokens[index];
    const previous = tokens[index - 1];
    const wantsType = BEFORE_TYPE.has(previous.text);
    if (token.kind === "word") {
      if (!wantsType) break;
    } else if (token.text === "<" && previous.kind === "word") {
      open.push(index);
    } else if (token.text === ">" && previous.text !== "," && previous.text !== ":") {
      angleClosers.set(open.pop() ?? start, index);
    } else if (token.text === "(" && previous.text === "fn" && tokens[token.closer + 1].text === "->") {
      index = token.closer;
    } else if (!continuesType(token, tokens[index + 1]) || (wantsType && previous.text !== "->")) {
      break;
    }
  }
  for (const unclosed of open) angleClosers.set(unclosed, -1);
  return angleClosers.get(start) ?? -1;
}

function continuesType(token: Token, next: Token): boolean {
  const { text } = token;
  if (text === "&") return next.text === "->";
  return text === "," || text === ":" || text === "->" || text === "?" || text === "[]";
}

/** In an expression, whether the `<` at the cursor opens a list of types and is not a comparison. */
export function opensTypeArguments(cursor: Cursor): boolean {
  const closer = angleCloser(cursor, cursor.index);
  if (closer < 0) return false;
  const next = cursor.tokenAt(closer + 1);
  if (next.kind === "word") return isDeclaredName(cursor, closer + 1) || isGluedDeclaration(cursor, closer + 1);
  if (next.text === "(" || next.text === "[]" || next.text === "?") return true;
  if (next.text === "&" && cursor.tokenAt(closer + 2).text === "->") return true;
  // In `a < b >> c` and `a < b >= c`, the `>` belongs to a longer operator.
  if (next.start === cursor.tokenAt(closer).end && (next.text === ">" || next.text === "=")) return false;
  return !startsExpression(next);
}

/** `Array<Int>name;` at the start of a statement, which deserves a better error than comparing a type gets. */
function isGluedDeclaration(cursor: Cursor, index: number): boolean {
  const before = cursor.peek(-2).text;
  const next = cursor.tokenAt(index + 1).text;
  return (before === ";" || before === "{" || before === "}") && next === "=";
}

/** Whether the `(` at the cursor opens the parameters of a lambda. */
export function opensLambda(cursor: Cursor): boolean {
  const { closer } = cursor.token;
  return closer >= 0 && cursor.tokenAt(closer + 1).text === "=>";
}
