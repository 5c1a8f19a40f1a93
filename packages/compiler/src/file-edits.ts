// Which definitions of a file an edit has touched, and where the others are now.
import type { Segment } from "@stormc/checker";
import { countUpTo, type Position, positionOf, type SourceFile } from "@stormc/parser";

/** A file as one compilation saw it, with where each of its segments started. */
export interface SeenFile {
  readonly path: string;
  readonly text: string;
  readonly starts: number[];
  readonly soundBodies: readonly number[];
}

export function seenFile({ path, text, soundBodies = [] }: SourceFile, segments: readonly Segment[]): SeenFile {
  return { path, text, starts: segments.map(({ start }) => start), soundBodies };
}

/** How many units two texts have in common at their starts, or at their ends. Comparing whole slices is far quicker. */
function commonLength(limit: number, agree: (length: number) => boolean): number {
  let length = 0;
  for (let step = 2 ** 30; step >= 1; step /= 2) if (length + step <= limit && agree(length + step)) length += step;
  return length;
}

/** The bodies that lie clear of all that has changed, where they are in the new text. */
export function bodiesStillSound({ text: old, soundBodies }: SeenFile, text: string): readonly number[] {
  if (old === text) return soundBodies;
  const shorter = Math.min(old.length, text.length);
  const head = commonLength(shorter, (length) => old.slice(0, length) === text.slice(0, length));
  const tail = commonLength(shorter - head, (length) => old.slice(-length) === text.slice(-length));
  // A `use` can change how any body is read, and the heading of a function how its own is.
  if (!(head > soundBodies[0])) return [];
  const sound: number[] = [];
  for (let at = 0; at < soundBodies.length; at += 2) {
    const [start, end] = [soundBodies[at], soundBodies[at + 1]];
    if (end <= head) sound.push(start, end);
    else if (soundBodies[at - 1] > old.length - tail)
      sound.push(start + text.length - old.length, end + text.length - old.length);
  }
  return sound;
}

/** Lines and columns in one number, which sorts as they do. */
function rank({ line, column }: Position): number {
  return line * 2 ** 26 + column;
}

/** The file must have kept its outline, so that its segments are the same ones. */
export class FileEdit {
  private readonly starts: readonly number[];
  private readonly segments: readonly Segment[];
  private readonly before: Position[];
  private readonly after: Position[];
  private readonly ranks: number[];
  /** A flag for each offset. */
  private readonly touched: Uint8Array;

  constructor({ text, starts }: SeenFile, file: SourceFile, segments: readonly Segment[]) {
    this.starts = starts;
    this.segments = segments;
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

  /** Like `follow`, for an offset. */
  move(offset: number): number {
    const at = Math.max(0, countUpTo(this.starts, offset) - 1);
    return offset - this.starts[at] + this.segments[at].start;
  }

  /** Where a place in a segment that is as it was has moved to. */
  follow(place: Position): Position {
    const at = Math.max(0, countUpTo(this.ranks, rank(place)) - 1);
    const [from, to] = [this.before[at], this.after[at]];
    const column = place.line === from.line ? place.column - from.column + to.column : place.column;
    return { line: place.line - from.line + to.line, column };
  }
}
