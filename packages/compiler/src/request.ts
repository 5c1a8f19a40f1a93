/** A file or folder to load as a package. */
export interface Import {
  readonly path: string;
  /** The package's dotted name, where it is not taken from the path. */
  readonly name?: string;
  /** Whether to look here for `main`. */
  readonly searchMain: boolean;
}

/** Which tests to run: as `-t` and `-T` do, or as `stormc test` does, in the imports that have `searchMain`. */
export type TestRequest =
  | { readonly style: "storm"; readonly package: string; readonly recursive: boolean }
  | { readonly style: "stormc"; readonly filters: readonly string[] };

/** Where a build is to run, if not on Node. */
export type Target = "deno" | "worker" | "browser";

/** Which program to compile, and how. Plain data: it is the cache's key, and is sent to workers. */
export interface ProgramRequest {
  readonly imports: readonly Import[];
  /** The dotted name of the function to run in place of `main`. */
  readonly entry?: string;
  /** Tests to run in place of `main`. */
  readonly tests?: TestRequest;
  /** Statements to run in place of `main`. The value of the last is printed. */
  readonly expression?: string;
  readonly optimize: boolean;
  /** Whether to spread the loops and calls that allow it, and whether also to say which those are. */
  readonly parallel?: "quietly" | "explained";
  /** How many threads share spread work, in place of one for each core. */
  readonly threads?: number;
  readonly target?: Target;
}
