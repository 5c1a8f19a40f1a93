// Pairs brackets before parsing, so that looking past a group and skipping one after an error each take one step.

import type { Diagnostic } from "./diagnostic.ts";
import * as errors from "./errors.ts";
import { positionOf, type SourceFile } from "./source.ts";
import { makeToken, type Token } from "./token.ts";

/** Sets `closer` on the openers. True if every brace has a partner. A brace outranks the brackets inside it. */
function pair(tokens: readonly Token[]): boolean {
  const outer: Token[][] = [];
  let open: Token[] = [];
  let balanced = true;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token.kind !== "symbol") continue;
    const { text } = token;
    if (text === "(" || text === "[") {
      token.closer = -1;
      open.push(token);
    } else if (text === ")" || text === "]") {
      const opener = open[open.length - 1];
      if (opener?.text !== (text === ")" ? "(" : "[")) continue;
      opener.closer = index;
      open.pop();
    } else if (text === "{") {
      outer.push(open);
      open = [token];
    } else if (text === "}") {
      const enclosing = outer.pop();
      if (enclosing === undefined) balanced = false;
      else open[0].closer = index;
      open = enclosing ?? [];
    }
  }
  return balanced && outer.length === 0;
}

interface OpenBrace {
  readonly token: Token;
  /** The column at which the statement or definition that owns the brace begins. */
  readonly column: number;
  /** Whether the content is laid out so that indentation shows where it ends. */
  readonly indented: boolean;
}

/** Drops or adds braces until they balance. Indentation tells which brace is at fault. */
function repair(file: SourceFile, tokens: readonly Token[], report: (problem: Diagnostic) => void): Token[] {
  const places = tokens.map((token) => positionOf(file, token.start));
  const repaired: Token[] = [];
  const open: OpenBrace[] = [];
  const columnsByCloser = new Map<number, number>();
  let unclosed = 0;
  for (const { text } of tokens) unclosed += Number(text === "{") - Number(text === "}");

  const close = (brace: OpenBrace, quietly: boolean): void => {
    const { start, end } = brace.token;
    if (!quietly) report(errors.unclosedBracket({ file, start, end }, { opener: "{", closer: "}" }));
    const at = repaired[repaired.length - 1].end;
    repaired.push(makeToken("symbol", "}", "", at, at));
    open.pop();
    unclosed--;
  };

  let lineColumn = 1;
  for (const [index, token] of tokens.entries()) {
    const { line, column } = places[index];
    const startsLine = index === 0 || places[index - 1].line < line;
    if (startsLine) lineColumn = column;
    // A header that spans several lines is indented like its first line.
    if (token.text === "(") columnsByCloser.set(token.closer, lineColumn);
    lineColumn = columnsByCloser.get(index) ?? lineColumn;

    const isLabel = tokens[index + 1]?.text === ":" && places[index + 2].line > line;
    for (let top = open.at(-1); top?.indented && unclosed > 0 && startsLine; top = open.at(-1)) {
      if (column > top.column || (column === top.column && (token.text === "}" || isLabel))) break;
      close(top, false);
    }

    if (token.kind === "end") {
      const innermost = open.length;
      while (open.length > 0) close(open[open.length - 1], open.length < innermost || token.problem !== undefined);
    } else if (token.text === "{") {
      const next = places[index + 1];
      const opensWithLabel = tokens[index + 2]?.text === ":";
      open.push({ token, column: lineColumn, indented: next.column > lineColumn || opensWithLabel });
    } else if (token.text === "}") {
      const top = open.at(-1);
      if (top === undefined || (unclosed < 0 && startsLine && column > top.column)) {
        report(errors.strayBrace({ file, start: token.start, end: token.end }));
        unclosed++;
        continue;
      }
      open.pop();
    }
    repaired.push(token);
  }
  return repaired;
}

/** Gives tokens in which every `{` has its `}`, and reports those that did not. */
export function pairBrackets(file: SourceFile, tokens: Token[], report: (problem: Diagnostic) => void): Token[] {
  if (pair(tokens)) return tokens;
  const repaired = repair(file, tokens, report);
  pair(repaired);
  return repaired;
}
