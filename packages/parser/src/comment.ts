const DELIMITER = /\/\*|\*\//g;

/** The end of the block comment that opens at `start`, or -1 if it is never closed. Block comments nest. */
export function blockCommentEnd(text: string, start: number): number {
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
      const end = blockCommentEnd(gap, match.index);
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
