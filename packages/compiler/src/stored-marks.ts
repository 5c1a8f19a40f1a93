// The marks for a source map, as they are kept with a function's code from one build to the next.
import type { Ledger, Mark } from "@stormc/codegen";
import type { SourceFile, Span } from "@stormc/parser";

/** A mark without a file has no span, and one whose file is -1 lies outside the program's own sources. */
type StoredMark = [line: number, column: number, file?: number, start?: number, end?: number, isEnd?: 1];

export type StoredMarks = Record<string, StoredMark[]>;

const elsewhere: Span = { file: { path: "<library>", text: "" }, start: 0, end: 0 };

/** Gives the ledger without its marks, and those. `files` are the paths of the program's own sources. */
export function takeMarks(ledger: Ledger, files: readonly string[]): { ledger: Ledger; marks: StoredMarks } {
  const numbers = new Map(files.map((path, at) => [path, at]));
  const stored = ({ line, column, span, isEnd }: Mark): StoredMark => {
    if (!span) return [line, column];
    const mark = [line, column, numbers.get(span.file.path) ?? -1, span.start, span.end] as const;
    return isEnd ? [...mark, 1] : [...mark];
  };
  const marks: StoredMarks = {};
  const code = { ...ledger.code };
  for (const [id, each] of Object.entries(code)) {
    if (!each?.chunk.marks) continue;
    marks[id] = each.chunk.marks.map(stored);
    code[Number(id)] = { ...each, chunk: { ...each.chunk, marks: undefined } };
  }
  return { ledger: { ...ledger, code }, marks };
}

/** A source as it is now, and where each offset has moved to. */
export interface MovedFile {
  readonly file: SourceFile;
  move(offset: number): number;
}

export function restoreMarks(ledger: Ledger, marks: StoredMarks, files: readonly (MovedFile | undefined)[]): void {
  const restored = ([line, column, file, start = 0, end = 0, isEnd]: StoredMark): Mark => {
    const source = file === undefined ? undefined : files[file];
    const span = source ? { file: source.file, start: source.move(start), end: source.move(end - 1) + 1 } : elsewhere;
    return { line, column, span: file === undefined ? undefined : span, isEnd: isEnd === 1 };
  };
  for (const [id, each] of Object.entries(marks)) {
    const code = ledger.code[Number(id)];
    if (code) ledger.code[Number(id)] = { ...code, chunk: { ...code.chunk, marks: each.map(restored) } };
  }
}
