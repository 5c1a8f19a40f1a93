// Which definitions of a file an edit has touched, and where the others are now.
import type { Segment } from "@stormc/checker";
import { countUpTo, type Position, positionOf, type SourceFile } from "@stormc/parser";

/** A file as one compilation saw it, with where each of its segments started. */
export interface SeenFile {
  readonly text: string;
  readonly starts: number[];
}

export function seenFile({ text }: SourceFile, segments: readonly Segment[]): SeenFile {
  return { text, starts: segments.map(({ start }) => start) };
}

/** Lines and columns in one number, which sorts as they do. */
function rank({ line, column }: Position): number {
  return line * 2 ** 26 + column;
}

/** The file must have kept its outline, so that its segments are the same ones. */
export class FileEdit {
  private readonly before: Position[];
  private readonly after: Position[];
  private readonly ranks: number[];
  /** A flag for each offset. */
  private readonly touched: Uint8Array;

  constructor({ text, starts }: SeenFile, file: SourceFile, segments: readonly Segment[]) {
    const earlier = { path: file.path, text };
    this.before = starts.map((start) => positionOf(earlier, start));
    this.after = segments.map(({ start }) => positionOf(file, start));
    this.ranks = this.before.map(rank);
    this.touched = new Uint8Array(file.text.length + 1);
    let whole: Segment["definition"];
    for (const [at, { start, end, definition, namesPlace, isBody }] of segments.entries()) {
      const isSame = file.text.slice(start, end) === text.slice(starts[at], starts[at + 1]);
      if (!definition || definition === whole || (isSame && !(namesPlace && rank(this.after[at]) !== this.ranks[at])))
        continue;
      this.touched.fill(1, definition.start, definition.end);
      if (!isBody) whole = definition;
    }
  }

  touches(offset: number): boolean {
    return this.touched[offset] === 1;
  }

  /** Where a place in a segment that is as it was has moved to. */
  follow(place: Position): Position {
    const at = Math.max(0, countUpTo(this.ranks, rank(place)) - 1);
    const [from, to] = [this.before[at], this.after[at]];
    const column = place.line === from.line ? place.column - from.column + to.column : place.column;
    return { line: place.line - from.line + to.line, column };
  }
}
