/** A file or folder to load as a package. */
export interface Import {
  readonly path: string;
  /** The package's dotted name, where it is not taken from the path. */
  readonly name?: string;
  /** Whether to look here for `main`. */
  readonly searchMain: boolean;
}

/** Which program to compile, and how. Plain data: it is the cache's key, and is sent to workers. */
export interface ProgramRequest {
  readonly imports: readonly Import[];
  /** The dotted name of the function to run in place of `main`. */
  readonly entry?: string;
  readonly optimize: boolean;
}
