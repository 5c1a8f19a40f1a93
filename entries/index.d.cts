export interface Options {
  /** Other packages that this one uses, as `-i` and `-I` give them. */
  readonly imports?: readonly (string | URL | { readonly name: string; readonly path: string | URL })[];
  /** False switches the optimiser off. */
  readonly optimize?: boolean;
}

export interface CompileOptions extends Options {
  /** The folder that you will save the code in. JavaScript that the package imports is then named relative to it. */
  readonly folder?: string | URL;
}

export interface PluginOptions extends Options {
  /** Keeps `NAME.d.bs.ts` up to date beside each package that is imported. */
  readonly declarations?: boolean;
}

/** Both count from 1, and a column counts characters. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** An error in a package. One that has no place in a source, such as a missing file, has no code either. */
export interface Diagnostic {
  readonly severity: "error";
  /** As `stormc explain` takes it. */
  readonly code: string | null;
  readonly message: string;
  readonly file: string | null;
  readonly start: Position | null;
  /** Just after the last character. */
  readonly end: Position | null;
  readonly label: string | null;
  readonly notes: readonly string[];
  readonly hint: string | null;
}

export interface CompiledModule {
  /** An ES module, with the runtime inside it. */
  readonly code: string;
  /** Its source map, as JSON. */
  readonly map: string;
  /** Its types, as the text of a `.d.ts` file. */
  readonly declarations: string;
}

/** A package has errors. The message shows them as the command line does. */
export class CompileError extends Error {
  private constructor();
  readonly diagnostics: readonly Diagnostic[];
}

/** Compiles a `.bs` file or a folder, and imports it. While its sources stay the same, so does the module. */
// biome-ignore lint/suspicious/noExplicitAny: what `import()` gives for a path that is not a literal.
export function load<Exports = any>(path: string | URL, options?: Options): Promise<Exports>;

/** Compiles a `.bs` file or a folder to one module, and runs nothing. */
export function compile(path: string | URL, options?: CompileOptions): Promise<CompiledModule>;

/** Every error in a package and its sub-packages. */
export function check(path: string | URL, options?: Options): Promise<Diagnostic[]>;
