import type { Diagnostic, SourceFile } from "@stormc/parser";

export interface PackageContents {
  /** The `.bs` files, in a stable order. */
  readonly files: readonly SourceFile[];
  /** The `export` file, if there is one. */
  readonly exports: SourceFile | undefined;
  /** Files that could not be read or decoded, and grammars. */
  readonly diagnostics: readonly Diagnostic[];
}

/** How the checker sees a folder, or a single file imported as a package. It asks only for what it needs. */
export interface PackageSource {
  /** Whether this is one of stormc's own packages, which may use the library dialect. */
  readonly library: boolean;
  contents(): PackageContents;
  childNames(): readonly string[];
  child(name: string): PackageSource | undefined;
}
