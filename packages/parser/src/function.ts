// Functions and constructors, from their parameter list on.

import type { FunctionBody, FunctionDefinition, Name, Param, Path } from "./ast.ts";
import { ABANDON_NESTING, type Cursor } from "./cursor.ts";
import * as errors from "./errors.ts";
import { habitHint } from "./hints.ts";
import { parenthesized } from "./recovery.ts";
import { parseOrSkipBody } from "./sound-bodies.ts";
import { parseConstructorStatement, parseOwnedBlock, parseStatement } from "./statement.ts";
import { trySyntaxes } from "./syntax.ts";
import { parseType } from "./type.ts";

type Form = FunctionDefinition["form"];
type FunctionTail = Pick<FunctionDefinition, "params" | "options" | "thread" | "body">;

export function parseParams(cursor: Cursor, isConstructor: boolean): Param[] {
  const params: Param[] = [];
  if (cursor.at(")")) return params;
  do {
    const type = parseType(cursor, "named");
    const nameless = isConstructor && params.length === 0 && (cursor.at(",") || cursor.at(")"));
    if (cursor.at("&") || cursor.at("*")) cursor.unexpected("a parameter name", "there are no reference parameters");
    if (!nameless && cursor.token.kind !== "word")
      cursor.unexpected("a parameter name", habitHint(cursor.tokens, cursor.index) ?? "write it as Type name");
    params.push({ type, name: nameless ? undefined : cursor.name("a parameter name") });
    if (cursor.at("=")) cursor.unexpected("',' or ')'", "parameters have no default values; add an overload");
  } while (cursor.accept(","));
  return params;
}

function atLibraryBody(cursor: Cursor): boolean {
  return cursor.library && (cursor.at("extern") || cursor.at("intrinsic"));
}

function parseOptions(cursor: Cursor, isMember: boolean): Pick<FunctionDefinition, "options" | "thread"> {
  const options: Name[] = [];
  let thread: Path | undefined;
  const listed = cursor.accept(":");
  if (listed ? atLibraryBody(cursor) : !cursor.at("on")) return { options, thread };
  do {
    const option = cursor.name("an option");
    if (option.text !== "on") options.push(option);
    else if (isMember) {
      const hint = "a member runs on the thread of its class: class Name on Thread { ... }";
      cursor.fail(errors.misplacedWord(option.span, { word: "on", hint }));
    } else {
      if (thread !== undefined) cursor.report(errors.repeatedOption(option.span, { option: "on" }));
      thread = parseType(cursor, "alone");
    }
  } while (listed && cursor.accept(","));
  return { options, thread };
}

function parseLibraryBody(cursor: Cursor): FunctionBody {
  if (cursor.advance().text === "intrinsic") {
    const name = cursor.name("the name of an intrinsic");
    cursor.semicolon();
    return { kind: "intrinsic", name };
  }
  if (cursor.token.kind !== "code") cursor.unexpected("JavaScript between backticks");
  const code = cursor.advance();
  cursor.semicolon();
  return { kind: "extern", span: cursor.spanOf(code), code: code.content };
}

/** A function is kept however broken its body is, so that its callers give no errors of their own. */
export function parseBlockBody(cursor: Cursor, isConstructor: boolean): FunctionBody & { kind: "block" } {
  const { token: opener, depth, failures } = cursor;
  try {
    const written = parseOwnedBlock(cursor, isConstructor ? parseConstructorStatement : parseStatement);
    const block = trySyntaxes(cursor, (syntax) => syntax.functionBody?.(cursor, written)) ?? written;
    return { kind: "block", block, hasErrors: cursor.failures > failures || cursor.hasBadBrace(block.span) };
  } catch (thrown) {
    if (thrown !== ABANDON_NESTING || depth > 0) throw thrown;
    cursor.depth = depth;
    cursor.peak = depth;
    cursor.moveTo(opener.closer + 1);
    const span = cursor.spanFrom(opener.start);
    return { kind: "block", block: { kind: "block", span, items: [{ kind: "error", span }] }, hasErrors: true };
  }
}

function parseFunctionBody(cursor: Cursor, form: Form, isMember: boolean): FunctionBody {
  if (cursor.at("{")) return parseOrSkipBody(cursor, (at) => parseBlockBody(at, form === "init" || form === "cast"));
  if (atLibraryBody(cursor)) return parseLibraryBody(cursor);
  if (isMember && form === "plain" && cursor.accept(";")) return { kind: "none" };

  let advice: string | undefined;
  if (cursor.at(";")) advice = "only an abstract member goes without a body; definitions may come in any order";
  else if (cursor.at(":")) advice = "members are initialized in the body: init(Int x) { init { size = x; } }";
  else if (!cursor.startsLine(cursor.index)) advice = "a body has braces, and options follow a colon: f() : a, b { }";
  return cursor.unexpected("'{'", habitHint(cursor.tokens, cursor.index) ?? advice);
}

/** Undefined if the parameters are broken. The body is read all the same, for its own errors. */
export function parseFunctionTail(cursor: Cursor, form: Form, isMember: boolean): FunctionTail | undefined {
  const isConstructor = form === "init" || form === "cast";
  const params = parenthesized(cursor, () => parseParams(cursor, isConstructor));
  const takesOptions = !isConstructor || cursor.library;
  const { options, thread } = takesOptions ? parseOptions(cursor, isMember) : { options: [], thread: undefined };
  const body = parseFunctionBody(cursor, form, isMember);
  return params && { params, options, thread, body };
}
