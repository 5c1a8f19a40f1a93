import type { Expr, Initializer, Node } from "./ast.ts";
import { parseArguments, parseLinks, parseString } from "./atom.ts";
import { parseCondition, parseControl, parseUnless } from "./control.ts";
import type { Cursor } from "./cursor.ts";
import * as errors from "./errors.ts";
import { continueExpression, parseExpression, parseInitial, parsePostfix } from "./expression.ts";
import { MISPLACED_WORDS } from "./hints.ts";
import { isNegatedIs, startsExpression, startsOperand } from "./lookahead.ts";
import { precedenceAt } from "./operator.ts";
import { recoverStatement } from "./recovery.ts";
import { trySyntaxes } from "./syntax.ts";

/**
 * In `x = if (a) { 1; } else { 2; } + 3;` the last block is in an `operand`, and leaves the `+ 3;` to the
 * assignment. In a `statement`, the block takes it.
 */
export type StatementPlace = "statement" | "operand";

/** Parses `{ item... }`, going on after an item with an error. The caller counts the level of nesting. */
function parseBraced<Item>(
  cursor: Cursor,
  parseItem: (cursor: Cursor) => Item,
  broken?: (start: number) => Item,
): Item[] {
  const items: Item[] = [];
  const { depth } = cursor;
  const { closer } = cursor.token;
  cursor.expect("{");
  while (cursor.index < closer) {
    const first = cursor.index;
    try {
      items.push(parseItem(cursor));
    } catch (thrown) {
      recoverStatement(cursor, thrown, first, depth);
      if (broken !== undefined) items.push(broken(cursor.tokens[first].start));
    }
  }
  cursor.moveTo(closer + 1);
  return items;
}

/** A block that belongs to a function or a control structure, and so is not a level of nesting of its own. */
export function parseOwnedBlock(cursor: Cursor, parseItem: (cursor: Cursor) => Expr = parseStatement): Node<"block"> {
  const { start } = cursor.token;
  const items = parseBraced(cursor, parseItem, (from): Expr => ({ kind: "error", span: cursor.spanFrom(from) }));
  return { kind: "block", span: cursor.spanFrom(start), items };
}

export function parseBlock(cursor: Cursor): Node<"block"> {
  cursor.enter();
  const block = parseOwnedBlock(cursor);
  cursor.leave();
  return block;
}

/** Whether the tokens after a block can only be the rest of an expression. If they can start a statement, they do. */
function continuesExpression(cursor: Cursor): boolean {
  const { text } = cursor.token;
  if (text === "." || isNegatedIs(cursor, cursor.index)) return true;
  if (text === "++" || text === "--") return !startsOperand(cursor, cursor.index);
  if (text === "&" && cursor.peek(1).kind !== "word") return true;
  return precedenceAt(cursor) > 0 && !startsExpression(cursor.token);
}

/** Parses a block or a control structure, and the rest of the expression if it turns out to start one. */
export function parseCompound(cursor: Cursor, place: StatementPlace, owned: boolean): Expr | undefined {
  const peak = cursor.beginOperand();
  let compound: Expr | undefined;
  if (!cursor.at("{")) compound = parseControl(cursor, place);
  else compound = owned ? parseOwnedBlock(cursor) : parseBlock(cursor);

  if (compound === undefined || place === "operand" || !continuesExpression(cursor)) {
    cursor.endOperand(peak);
    return compound;
  }
  return continueExpression(cursor, parsePostfix(cursor, parseLinks(cursor, compound, peak)), "inner");
}

/** The body of a control structure. */
export function parseBody(cursor: Cursor, place: StatementPlace): Expr {
  return parseStatement(cursor, place, true);
}

export function parseStatement(cursor: Cursor, place: StatementPlace = "statement", owned = false): Expr {
  const { token } = cursor;
  if (cursor.accept(";")) return { kind: "empty", span: cursor.spanOf(token) };

  const compound = parseCompound(cursor, place, owned);
  if (compound !== undefined) {
    if (!isCompound(compound)) cursor.semicolon();
    return compound;
  }

  if (token.kind === "word") {
    const added = cursor.syntaxes.length > 0 ? trySyntaxes(cursor, (syntax) => syntax.statement?.(cursor)) : undefined;
    const special = added ?? parseKeywordStatement(cursor, place);
    if (special !== undefined) return special;
  }
  const expression = parseExpression(cursor, "statement");
  cursor.semicolon();
  return expression;
}

/** Whether this ends a statement without a semicolon. */
export function isCompound({ kind }: Expr): boolean {
  return (
    kind === "block" ||
    kind === "if" ||
    kind === "loop" ||
    kind === "for" ||
    kind === "rangeFor" ||
    kind === "try" ||
    kind === "finally"
  );
}

/** Whether the word at the cursor is followed by its operand. In `return(x)` and `return-1` it is only a name. */
export function operandFollows(cursor: Cursor): boolean {
  const next = cursor.peek(1);
  return startsExpression(next) && !(cursor.glued(1) && /^(\(|\[|\[\]|-|--|\+\+|&|\?)$/.test(next.text));
}

function terminated(cursor: Cursor, statement: Expr): Expr {
  cursor.semicolon();
  return statement;
}

function parseKeywordStatement(cursor: Cursor, place: StatementPlace): Expr | undefined {
  const { text, start } = cursor.token;
  const next = cursor.peek(1);
  switch (text) {
    case "break":
    case "continue":
      return next.text === ";" ? terminated(cursor, { kind: text, span: cursor.spanOf(cursor.advance()) }) : undefined;
    case "return":
    case "throw": {
      if (text === "return" && next.text === ";") {
        return terminated(cursor, { kind: text, span: cursor.spanOf(cursor.advance()), value: undefined });
      }
      if (!operandFollows(cursor)) return undefined;
      cursor.spacedKeyword();
      const value = parseExpression(cursor);
      const jump = { span: cursor.spanFrom(start), value };
      return terminated(cursor, text === "return" ? { kind: "return", ...jump } : { kind: "throw", ...jump });
    }
    case "unless":
      return next.text === "(" ? parseUnless(cursor, place) : undefined;
    case "assert":
      return operandFollows(cursor) ? parseAssert(cursor) : undefined;
    case "fail":
      return next.kind === "string" || next.kind === "stringStart" ? parseAssert(cursor) : undefined;
    case "else":
    case "catch": {
      const looksLikeKeyword = text === "else" ? next.kind === "word" || next.text === "{" : isHandler(cursor);
      if (!looksLikeKeyword) return undefined;
      const hint = MISPLACED_WORDS.get(text) ?? "";
      return cursor.fail(errors.misplacedWord(cursor.spanOf(cursor.token), { word: text, hint }));
    }
    default:
      return undefined;
  }
}

function isHandler(cursor: Cursor): boolean {
  return cursor.tokenAt(cursor.peek(1).closer + 1).text === "{";
}

/** As in Storm, the semicolon is no part of it and becomes an empty statement. */
function parseAssert(cursor: Cursor): Expr {
  const { text, start } = cursor.token;
  cursor.spacedKeyword();
  const condition = text === "assert" ? parseCondition(cursor, "open") : undefined;
  let message: Expr | undefined;
  if (condition === undefined || cursor.accept(":")) {
    if (cursor.token.kind !== "string" && cursor.token.kind !== "stringStart") {
      cursor.unexpected("a string", 'the message is one string literal, which may interpolate: "got ${x}"');
    }
    message = parseString(cursor);
  }
  return { kind: "assert", span: cursor.spanFrom(start), condition, message };
}

function parseInitializer(cursor: Cursor): Initializer {
  const initializer = { name: cursor.name("the name of a member"), initial: parseInitial(cursor) };
  cursor.semicolon();
  return initializer;
}

/** A statement directly in a constructor, where `init`, `super` and `self` have a meaning. */
export function parseConstructorStatement(cursor: Cursor): Expr {
  const { text, start } = cursor.token;
  if (text !== "init" && text !== "super" && text !== "self") return parseStatement(cursor);
  const next = cursor.peek(1);
  const after = next.text === "(" && next.closer >= 0 ? cursor.tokens[next.closer + 1] : next;
  if (after.text !== ";" && (text !== "init" || after.text !== "{")) return parseStatement(cursor);

  cursor.advance();
  const args = parseArguments(cursor);
  if (text !== "init") {
    return terminated(cursor, { kind: "delegate", span: cursor.spanFrom(start), to: text, args: args ?? [] });
  }
  const members = cursor.accept(";") ? [] : parseBraced(cursor, parseInitializer);
  return { kind: "init", span: cursor.spanFrom(start), args, members };
}
