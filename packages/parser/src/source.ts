/** A decoded source file. `path` is how diagnostics and traces name it. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  /** For code that an extension has written: what it was written for, which is the place that traces show. */
  readonly origin?: Span;
  /** The start and the end of each function body that is known to parse, as an earlier `parse` gave them. */
  soundBodies?: readonly number[];
}

/** A range of UTF-16 offsets in a file; `end` is exclusive. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1. Columns count code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

interface LineTable {
  readonly lineStarts: readonly number[];
  /** Where each surrogate pair ends, so that a column needs no walk along its line. */
  readonly pairEnds: readonly number[];
}

const lineTables = new WeakMap<SourceFile, LineTable>();

function matchEnds(text: string, pattern: RegExp): number[] {
  const ends: number[] = [];
  while (pattern.test(text)) ends.push(pattern.lastIndex);
  return ends;
}

function lineTableOf(file: SourceFile): LineTable {
  let table = lineTables.get(file);
  if (table === undefined) {
    table = {
      lineStarts: [0].concat(matchEnds(file.text, /\r\n?|\n/g)),
      pairEnds: matchEnds(file.text, /[\ud800-\udbff][\udc00-\udfff]/g),
    };
    lineTables.set(file, table);
  }
  return table;
}

/** How many of the numbers are at most `limit`. */
export function countUpTo(sorted: readonly number[], limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Lines end in LF, CRLF or a lone CR. An offset outside the text is moved to its nearest end. */
export function positionOf(file: SourceFile, offset: number): Position {
  const { lineStarts, pairEnds } = lineTableOf(file);
  const at = Math.max(0, Math.min(offset, file.text.length));
  const line = countUpTo(lineStarts, at);
  const start = lineStarts[line - 1];
  const pairs = countUpTo(pairEnds, at) - countUpTo(pairEnds, start);
  return { line, column: at - start - pairs + 1 };
}

/** The text of a line, counted from 1, without its line break. */
export function lineSpan(file: SourceFile, line: number): Span {
  const { lineStarts } = lineTableOf(file);
  const start = lineStarts[line - 1];
  let end = lineStarts[line] ?? file.text.length;
  while (end > start && (file.text[end - 1] === "\n" || file.text[end - 1] === "\r")) end--;
  return { file, start, end };
}
