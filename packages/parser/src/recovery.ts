// Where parsing picks up again after an error.

import { ABANDON_CONSTRUCT, ABANDON_NESTING, type Cursor } from "./cursor.ts";

/** What can follow a `}` without starting a new statement. */
const AFTER_BRACE = new Set(["else", "catch", "finally", ";", ")", "]", ",", "."]);

/** The index after the statement or definition that starts at `first` and has an error at the cursor. */
function endOfBroken(cursor: Cursor, first: number): number {
  const { tokens } = cursor;
  let inForHeader = false;
  for (let index = first; ; index++) {
    const token = tokens[index];
    if (token.kind === "end" || token.text === "}") return index;
    if (token.text === "for" && tokens[index + 1].closer < 0) inForHeader = true;
    else if (inForHeader && (token.text === "{" || cursor.startsLine(index))) inForHeader = false;
    if (token.closer >= 0) index = token.closer;
    if (index < cursor.index) continue;

    const next = tokens[index + 1].text;
    if (token.text === ";" && !inForHeader && next !== "else" && next !== "catch" && next !== ")") return index + 1;
    if (token.text === "{" && !AFTER_BRACE.has(next)) {
      if (cursor.startsLine(index + 1) || tokens[index + 1].kind === "word") return index + 1;
    }
    // A string without its closing quote may have swallowed the semicolon.
    const brokenString = token.kind === "invalid" && cursor.file.text[token.start] === '"';
    if (brokenString && cursor.startsLine(index + 1)) return index + 1;
  }
}

/** Skips the statement that starts at the token `first`, after it threw `thrown`. */
export function recoverStatement(cursor: Cursor, thrown: unknown, first: number, depth: number): void {
  if (thrown !== ABANDON_CONSTRUCT) throw thrown;
  cursor.depth = depth;
  cursor.peak = depth;
  cursor.moveTo(endOfBroken(cursor, first));
}

/** Like `recoverStatement`. Too much nesting gives up the whole of the outermost definition. */
export function recoverDefinition(cursor: Cursor, thrown: unknown, first: number, depth: number): void {
  recoverStatement(cursor, thrown === ABANDON_NESTING && depth === 0 ? ABANDON_CONSTRUCT : thrown, first, depth);
}

/** Parses `( inside )`. After an error in there, skips to the `)` and gives undefined, so that a body is still read. */
export function parenthesized<Result>(cursor: Cursor, inside: (cursor: Cursor) => Result): Result | undefined {
  const { token: opener, depth } = cursor;
  cursor.expect("(");
  try {
    const result = inside(cursor);
    cursor.close(opener, "')'");
    return result;
  } catch (thrown) {
    if (thrown !== ABANDON_CONSTRUCT || opener.closer < cursor.index) throw thrown;
    cursor.depth = depth;
    cursor.moveTo(opener.closer + 1);
    return undefined;
  }
}
