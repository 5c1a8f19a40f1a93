import type { Diagnostic } from "./diagnostic.ts";

/**
 * No word is reserved, so keywords are `word` tokens too. A `>` is always a token of its own, since it may close
 * a list of types. `"a${x,4}b${y}c"` is `stringStart`, x, `formats`, `stringMiddle`, y and `stringEnd`.
 */
export type TokenKind =
  | "word"
  | "symbol"
  | "number"
  | "char"
  | "string"
  | "stringStart"
  | "stringMiddle"
  | "stringEnd"
  | "formats"
  | "code"
  | "invalid"
  | "end";

export interface Token {
  readonly kind: TokenKind;
  /** The spelling of a word or symbol. Empty for other kinds, so that comparing it needs no test of `kind`. */
  readonly text: string;
  /** What any other kind holds, with escapes resolved. An opening brace has the text that was skipped after it. */
  readonly content: string;
  readonly start: number;
  readonly end: number;
  /** For an opening bracket, the index of the token that closes it. Otherwise, or if there is none, -1. */
  closer: number;
  /** Reported if the parser gets to this token, so that text skipped after an error stays quiet. */
  problem: Diagnostic | undefined;
}

export function makeToken(kind: TokenKind, text: string, content: string, start: number, end: number): Token {
  return { kind, text, content, start, end, closer: -1, problem: undefined };
}

/** Where a match of a sticky pattern at `start` ends, or `start` if there is none. */
export function matchEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}
