import type { NamePart, Path } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { opensTypeArguments } from "./lookahead.ts";
import type { Span } from "./source.ts";
import type { Token } from "./token.ts";

/**
 * Where a type stands, which decides its ambiguous endings.
 * - `alone`: nothing that looks like a type follows.
 * - `named`: a name follows, so `fn()-> f` has no result and `T [](` declares the index operator.
 * - `operand`: in an expression, so a name may follow and `<` may be a comparison.
 */
export type TypePlace = "alone" | "named" | "operand";

/** What stands between two arrows. */
interface Segment {
  readonly start: number;
  /** Undefined for the `fn(params)` in front of a result type. */
  readonly base: Path | undefined;
  readonly params: readonly Path[];
  readonly suffixes: Token[];
  /** The arrow after it is `&->`. */
  byIdentity: boolean;
}

const NO_TYPES: readonly Path[] = [];
const CONTINUES_TYPE = new Set(["<", ":", "?", "[]", "->", "&"]);
const AFTER_DECLARED_NAME = new Set(["=", ";", ",", ")", "(", "on"]);

export function simplePath(span: Span, text: string): Path {
  return { span, parts: [{ span, text, typeArgs: NO_TYPES }], shorthand: false };
}

function shorthand(span: Span, text: string, typeArgs: readonly Path[]): Path {
  return { span, parts: [{ span, text, typeArgs }], shorthand: true };
}

/** Parses the types after an opening bracket, and the `closer`. */
export function parseTypeList(cursor: Cursor, closer: string): Path[] {
  const types: Path[] = [];
  cursor.enter();
  cursor.advance();
  if (!cursor.at(closer)) {
    do types.push(parseType(cursor, "alone"));
    while (cursor.accept(","));
  }
  if (!cursor.accept(closer)) cursor.unexpected(`',' or '${closer}'`);
  cursor.leave();
  return types;
}

export function parseNamePart(cursor: Cursor, place: TypePlace): NamePart {
  if (cursor.token.kind !== "word") cursor.unexpected("a type");
  const { start, text } = cursor.advance();
  // In `Bool <(T other)` the bracket is the name of an operator.
  const generic = cursor.at("<") && (place === "operand" ? opensTypeArguments(cursor) : cursor.peek(1).text !== "(");
  const span = cursor.spanFrom(start);
  return { span, text, typeArgs: generic ? parseTypeList(cursor, ">") : NO_TYPES };
}

/** Parses `a:b<c>:d`, without shorthands. */
export function parsePath(cursor: Cursor, place: TypePlace): Path {
  const { start } = cursor.token;
  const parts = [parseNamePart(cursor, place)];
  while (cursor.at(":") && cursor.peek(1).kind === "word") {
    cursor.advance();
    parts.push(parseNamePart(cursor, place));
  }
  return cursor.path(start, parts);
}

function atFunctionType(cursor: Cursor): boolean {
  if (!cursor.at("fn")) return false;
  const next = cursor.peek(1);
  return next.text === "->" || (next.text === "(" && next.closer >= 0 && cursor.tokens[next.closer + 1].text === "->");
}

function atSuffix(cursor: Cursor, place: TypePlace): boolean {
  return cursor.at("?") || (cursor.at("[]") && (place !== "named" || cursor.peek(1).text !== "("));
}

function atArrow(cursor: Cursor): boolean {
  return cursor.at("->") || (cursor.at("&") && cursor.peek(1).text === "->");
}

function parseSegment(cursor: Cursor, place: TypePlace): Segment {
  const { start } = cursor.token;
  if (!atFunctionType(cursor)) {
    return { start, base: parsePath(cursor, place), params: NO_TYPES, suffixes: [], byIdentity: false };
  }
  cursor.advance();
  const params = cursor.at("(") ? parseTypeList(cursor, ")") : NO_TYPES;
  const arrow = cursor.advance();
  const nameFollows = place !== "alone" && !cursor.glued(0) && AFTER_DECLARED_NAME.has(cursor.peek(1).text);
  const hasResult = atFunctionType(cursor) || (cursor.token.kind === "word" && !nameFollows);
  const base = hasResult
    ? undefined
    : shorthand(cursor.spanFrom(start), "Fn", [simplePath(cursor.spanOf(arrow), "void"), ...params]);
  return { start, base, params, suffixes: [], byIdentity: false };
}

/** How many segments make the key of a map. Storm prefers a Maybe there, then a name, then a map, then an array. */
function keyLength(segments: readonly Segment[]): number {
  const maybe = segments.slice(0, -1).findIndex((segment) => segment.suffixes.at(-1)?.text === "?");
  if (maybe >= 0) return maybe + 1;
  return segments[0].suffixes.length > 0 && segments.length > 2 && segments[1].base !== undefined ? 2 : 1;
}

/** A final `?` covers everything before it, arrows come next, and `[]` binds tightest. */
function combine(segments: readonly Segment[]): Path {
  const [first] = segments;
  const last = segments[segments.length - 1];
  const suffix = last.suffixes.at(-1);
  const spanTo = (inner: Path, end: number): Span => ({ file: inner.span.file, start: first.start, end });
  if (suffix !== undefined && (suffix.text === "?" || segments.length === 1)) {
    last.suffixes.pop();
    const inner = combine(segments);
    return shorthand(spanTo(inner, suffix.end), suffix.text === "?" ? "Maybe" : "Array", [inner]);
  }
  if (first.base === undefined) {
    const result = combine(segments.slice(1));
    return shorthand(spanTo(result, result.span.end), "Fn", [result, ...first.params]);
  }
  if (segments.length === 1) return first.base;

  const split = keyLength(segments);
  const key = combine(segments.slice(0, split));
  const value = combine(segments.slice(split));
  return shorthand(spanTo(value, value.span.end), segments[split - 1].byIdentity ? "RefMap" : "Map", [key, value]);
}

export function parseType(cursor: Cursor, place: TypePlace): Path {
  const { token } = cursor;
  // Every name in an expression comes here, and most are one word.
  if (token.kind === "word" && token.text !== "fn" && !CONTINUES_TYPE.has(cursor.peek(1).text)) {
    return simplePath(cursor.spanOf(cursor.advance()), token.text);
  }
  const outerPeak = cursor.beginOperand();
  let segment = parseSegment(cursor, place);
  const segments = [segment];
  for (;;) {
    if (segment.base !== undefined && atSuffix(cursor, place)) {
      cursor.reach(cursor.peak + 1);
      segment.suffixes.push(cursor.advance());
      continue;
    }
    if (segment.base !== undefined) {
      if (!atArrow(cursor)) break;
      segment.byIdentity = cursor.accept("&");
      cursor.advance();
    }
    cursor.reach(cursor.peak + 1);
    segment = parseSegment(cursor, place);
    segments.push(segment);
  }
  cursor.endOperand(outerPeak);
  return segments.length === 1 && segment.suffixes.length === 0 ? segment.base : combine(segments);
}
