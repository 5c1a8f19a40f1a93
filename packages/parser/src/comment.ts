// A `/*` inside a block comment may open a nested comment, or be only text, as in `/* serves /static/* */`. Storm's
// grammar allows both, and takes the shortest comments with which the whole file parses.
import type { Diagnostic } from "./diagnostic.ts";

/**
 * - `shortest`: a comment ends at its first closer, and is drawn out only when the lexer meets a closer in code.
 * - `nested`: every opener needs its own closer.
 */
export type CommentReading = "shortest" | "nested";

/** The second reading is for text between two closers that hides the second one from the lexer, such as a URL. */
export function readEitherWay<Result extends { readonly diagnostics: readonly Diagnostic[] }>(
  text: string,
  read: (comments: CommentReading) => Result,
): Result {
  const shortest = read("shortest");
  if (shortest.diagnostics.length === 0 || text.indexOf("/*") === text.lastIndexOf("/*")) return shortest;
  const nested = read("nested");
  return nested.diagnostics.length === 0 ? nested : shortest;
}

/** Where the first closer ends, after the opener at `start`; or -1. */
export function shortestCommentEnd(text: string, start: number): number {
  const closer = text.indexOf("*/", start + 2);
  return closer < 0 ? -1 : closer + 2;
}

const DELIMITER = /\/\*|\*\//g;

/** Where the closer that pairs with the opener at `start` ends; or -1. */
export function nestedCommentEnd(text: string, start: number): number {
  let depth = 0;
  DELIMITER.lastIndex = start;
  while (DELIMITER.test(text)) {
    depth += text[DELIMITER.lastIndex - 1] === "*" ? 1 : -1;
    if (depth === 0) return DELIMITER.lastIndex;
  }
  return -1;
}

const PIECE = /\/\/[^\r\n]*|\/\*|\r\n?|\n/g;

function blockCommentLines(comment: string): string[] {
  const lines = comment.slice(2, -2).split(/\r\n?|\n/);
  return lines.map((line) => line.replace(/^[ \t]*\** ?/, "").trimEnd());
}

/**
 * The documentation in `gap`, the blanks and comments in front of a definition: the last block comment or run of
 * line comments, unless a blank line follows it or it trails the code on the line before.
 */
export function docComment(gap: string, startsFile: boolean): string | undefined {
  if (!gap.includes("/")) return undefined;
  let lines: string[] = [];
  let inLineComments = false;
  let breaks = 0;
  let trailsCode = !startsFile;
  PIECE.lastIndex = 0;
  for (let match = PIECE.exec(gap); match !== null; match = PIECE.exec(gap)) {
    const [piece] = match;
    if (piece[0] !== "/") {
      trailsCode = false;
      if (++breaks > 1) lines = [];
      continue;
    }
    breaks = 0;
    if (piece === "/*") {
      const end = Math.max(nestedCommentEnd(gap, match.index), shortestCommentEnd(gap, match.index));
      if (end < 0) return undefined;
      PIECE.lastIndex = end;
      if (!trailsCode) lines = blockCommentLines(gap.slice(match.index, end));
    } else if (!trailsCode) {
      if (!inLineComments) lines = [];
      lines.push(piece.replace(/^\/+ ?/, "").trimEnd());
    }
    inLineComments = piece !== "/*";
  }
  return lines.join("\n").trim() || undefined;
}
