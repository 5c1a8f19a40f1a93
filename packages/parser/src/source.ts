/** A decoded source file. `path` is how diagnostics and traces name it. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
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
