// The definitions of a file and the members of a type.

import type * as ast from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { parseEnumTail } from "./enum.ts";
import * as errors from "./errors.ts";
import { parseExpression } from "./expression.ts";
import { parseFunctionTail } from "./function.ts";
import { globalHint, habitHint } from "./hints.ts";
import { takeFunctionName } from "./operator.ts";
import { recoverDefinition } from "./recovery.ts";
import { type Preamble, trySyntaxes } from "./syntax.ts";
import { parseRequirements, parseTypeParams } from "./template.ts";
import { parseNamePart, parseType } from "./type.ts";

/** What `private:` and `on T:` have set for the definitions that follow. */
export interface Section {
  readonly isMember: boolean;
  visibility: ast.Visibility;
  thread: ast.Path | undefined;
}

type Item = ast.Definition | ast.Member;

function takeVisibility(cursor: Cursor, section: Section): ast.Visibility | undefined {
  const { text } = cursor.token;
  if (text !== "public" && text !== "protected" && text !== "package" && text !== "private") return undefined;
  if (text === "protected" && !section.isMember) {
    const hint = "only members can be protected; outside a type, use private or package";
    cursor.report(errors.misplacedWord(cursor.spanOf(cursor.token), { word: text, hint }));
  }
  cursor.advance();
  return text;
}

/** The thread of `on a:T:`. The section's colon is the first with a space after it, or else the last. */
function parseSectionThread(cursor: Cursor): ast.Path {
  cursor.advance();
  const { start } = cursor.token;
  const parts = [parseNamePart(cursor, "alone")];
  while (cursor.at(":") && cursor.glued(1) && cursor.peek(1).kind === "word" && cursor.peek(2).text === ":") {
    cursor.advance();
    parts.push(parseNamePart(cursor, "alone"));
  }
  const path = cursor.path(start, parts);
  cursor.expect(":");
  return path;
}

/** Parses a definition or a section label. After an error, skips it. An extension may make several of one. */
export function parseItems(cursor: Cursor, section: Section): Item[] {
  const { index: first, depth } = cursor;
  try {
    if (!section.isMember && cursor.at("on") && cursor.peek(1).kind === "word" && cursor.peek(2).text === ":") {
      section.thread = parseSectionThread(cursor);
      return [];
    }
    const { start } = cursor.token;
    const doc = cursor.doc();
    const visibility = takeVisibility(cursor, section);
    if (visibility !== undefined && cursor.accept(":")) {
      section.visibility = visibility;
      return [];
    }
    const typeParams = parseTypeParams(cursor);
    const requirements = parseRequirements(cursor);
    const later = requirements.length > 0 && visibility === undefined ? takeVisibility(cursor, section) : undefined;
    const preamble = { visibility: visibility ?? later ?? section.visibility, doc, typeParams, requirements };
    const added = section.isMember
      ? undefined
      : trySyntaxes(cursor, (each) => each.definitions?.(cursor, start, preamble, section.thread));
    const item = added ? undefined : parseDefinition(cursor, section, start, preamble);
    return added ?? (item ? [item] : []);
  } catch (thrown) {
    recoverDefinition(cursor, thrown, first, depth);
    return [];
  }
}

/** Whether the word at the cursor, followed by a name, is a keyword and not the type of a function or variable. */
function introducesType(cursor: Cursor): boolean {
  const after = cursor.peek(2).text;
  return cursor.peek(1).kind === "word" && after !== "(" && after !== ";" && after !== "=";
}

function parseDefinition(cursor: Cursor, section: Section, start: number, preamble: Preamble): Item | undefined {
  const { kind, text } = cursor.token;
  const next = cursor.peek(1);
  if (kind !== "word") {
    const advice = text === ";" ? "no semicolon follows the closing brace of a definition" : undefined;
    cursor.unexpected(section.isMember ? "a member" : "a definition", advice);
  }
  if ((text === "class" || text === "value") && introducesType(cursor)) {
    return parseTypeDefinition(cursor, text, section, start, preamble);
  }
  if (text === "enum" && introducesType(cursor)) {
    cursor.advance();
    const name = cursor.name("a name");
    const tail = parseEnumTail(cursor);
    return { kind: "enum", span: cursor.spanFrom(start), name, ...preamble, ...tail };
  }
  if (text === "thread" && !section.isMember && next.kind === "word" && cursor.peek(2).text !== "(") {
    cursor.advance();
    const name = cursor.name("a name");
    cursor.semicolon();
    return { kind: "thread", span: cursor.spanFrom(start), name, ...preamble };
  }
  if (next.text === ":" && cursor.peek(2).text === "generate" && cursor.peek(3).text === "(") {
    cursor.fail(errors.unsupportedGenerator(cursor.spanOf(cursor.peek(2))));
  }
  return parseFunctionOrVariable(cursor, section, start, preamble);
}

function parseFunctionOrVariable(
  cursor: Cursor,
  section: Section,
  start: number,
  preamble: Preamble,
): Item | undefined {
  const { text } = cursor.token;
  const next = cursor.peek(1).text;
  let form: ast.FunctionDefinition["form"] = "plain";
  if ((text === "init" || text === "cast") && next === "(" && section.isMember) form = text;
  else if (text === "assign" && next !== ":" && cursor.accept(text)) form = text;

  const result = form === "plain" ? parseType(cursor, "named") : undefined;
  const returnsReference = cursor.library && cursor.peek(1).text !== "(" && cursor.accept("&");
  if (result !== undefined && cursor.glued(0) && cursor.token.kind === "word" && !returnsReference) {
    cursor.report(errors.missingSpace(result.span, { after: cursor.peek(-1).text }));
  }
  if (result !== undefined && cursor.token.kind === "word" && cursor.peek(1).text !== "(") {
    return parseVariable(cursor, section, result, start, preamble);
  }

  const name = takeFunctionName(cursor) ?? missingName(cursor, section);
  const tail = parseFunctionTail(cursor, form, section.isMember);
  if (tail === undefined) return undefined;
  const span = cursor.spanFrom(start);
  const thread = tail.thread ?? section.thread;
  return { kind: "function", span, name, ...preamble, form, result, returnsReference, ...tail, thread };
}

function missingName(cursor: Cursor, section: Section): never {
  if (!cursor.at("(")) cursor.unexpected("a name");
  const advice = section.isMember
    ? "a function starts with its result type, and a constructor is written init(parameters) { ... }"
    : "a function starts with its result type, as in void main() { ... }, and statements go inside functions";
  cursor.unexpected("a name", advice);
}

/** A variable is kept even if its initial value is broken, so that its uses give no errors of their own. */
function parseInitialValue(cursor: Cursor): ast.Expr | undefined {
  const { index: first, depth, failures, token } = cursor;
  try {
    const value = cursor.accept("=") ? parseExpression(cursor) : undefined;
    if (cursor.at(",")) cursor.unexpected("';'", "each variable needs a declaration of its own");
    const clean = cursor.failures === failures;
    cursor.semicolon();
    if (clean) return value;
  } catch (thrown) {
    if (token.text !== "=") throw thrown;
    recoverDefinition(cursor, thrown, first, depth);
  }
  return { kind: "error", span: cursor.spanFrom(token.start) };
}

function parseVariable(cursor: Cursor, section: Section, type: ast.Path, start: number, preamble: Preamble): Item {
  const name = cursor.name("a name");
  if (section.isMember) {
    const initial = parseInitialValue(cursor);
    return { kind: "field", span: cursor.spanFrom(start), name, ...preamble, type, initial };
  }
  if (cursor.at("=") || cursor.at(";")) {
    const hint = globalHint(cursor.tokens, cursor.index);
    cursor.fail(errors.globalWithoutThread(name.span, { name: name.text, hint }));
  }
  if (!cursor.accept("on")) cursor.unexpected("'(' or 'on'");
  const thread = parseType(cursor, "alone");
  const initial = parseInitialValue(cursor);
  return { kind: "global", span: cursor.spanFrom(start), name, ...preamble, type, thread, initial };
}

function parseTypeOptions(cursor: Cursor): Pick<ast.TypeDefinition, "base" | "thread" | "options"> {
  let base: ast.Path | undefined;
  let thread: ast.Path | "dynamic" | undefined;
  const options: ast.Path[] = [];
  const listed = cursor.accept(":");
  if (!listed && !cursor.at("extends") && !cursor.at("on")) return { base, thread, options };
  do {
    const { token } = cursor;
    if ((token.text === "extends" && base !== undefined) || (token.text === "on" && thread !== undefined)) {
      cursor.report(errors.repeatedOption(cursor.spanOf(token), { option: token.text }));
    }
    if (cursor.accept("extends")) base = parseType(cursor, "alone");
    else if (cursor.accept("on")) thread = cursor.accept("?") ? "dynamic" : parseType(cursor, "alone");
    else options.push(parseType(cursor, "alone"));
  } while (listed && cursor.accept(","));
  return { base, thread, options };
}

function parseTypeDefinition(
  cursor: Cursor,
  kind: "class" | "value",
  section: Section,
  start: number,
  preamble: Preamble,
): ast.TypeDefinition {
  cursor.advance();
  const name = cursor.name("a name");
  const options = parseTypeOptions(cursor);
  if (!cursor.at("{")) {
    let advice: string | undefined;
    if (cursor.at("<")) advice = "a program cannot define generic types";
    else if (!cursor.startsLine(cursor.index))
      advice = habitHint(cursor.tokens, cursor.index) ?? "several options are written class Name : extends Base, on T";
    cursor.unexpected("'{'", advice);
  }

  // The members of an outermost type start at level 0, like the definitions beside it.
  const { depth } = cursor;
  if (section.isMember) cursor.enter();
  const { closer } = cursor.advance();
  const inner: Section = { isMember: true, visibility: "public", thread: undefined };
  const members: ast.Member[] = [];
  while (cursor.index < closer) {
    for (const member of parseItems(cursor, inner))
      if (member.kind !== "global" && member.kind !== "thread") members.push(member);
  }
  cursor.moveTo(closer + 1);
  cursor.depth = depth;
  return { kind, span: cursor.spanFrom(start), name, ...preamble, ...options, sectionThread: section.thread, members };
}
