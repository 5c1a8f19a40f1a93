import type { PackageSource } from "@stormc/checker";
import type { SourceFile } from "@stormc/parser";

/** What scripts/build.mjs gathers from the runtime and stdlib packages. */
export interface Library {
  /** Its children are `core` and any other package that comes with stormc. */
  readonly root: LibraryFolder;
  readonly runtime: RuntimeTable;
}

export interface LibraryFolder {
  readonly files: SourceFile[];
  /** A file such as `host.deno.worker.bs` takes the place of `host.bs` on those targets. */
  readonly variants?: SourceFile[];
  readonly exports?: SourceFile;
  readonly children: [name: string, folder: LibraryFolder][];
}

/** The runtime and the library's bindings, cut into top-level declarations. */
export interface RuntimeTable {
  /** In the order in which they must be evaluated. `needs` holds indexes into this list. */
  readonly declarations: { readonly name: string; readonly code: string; readonly needs: number[] }[];
  readonly exports: [name: string, declaration: number][];
}

export function libraryPackage(folder: LibraryFolder): PackageSource {
  const children = new Map(folder.children.map(([name, child]) => [name, libraryPackage(child)]));
  return {
    library: true,
    contents: () => ({ files: folder.files, exports: folder.exports, diagnostics: [] }),
    childNames: () => [...children.keys()],
    child: (name) => children.get(name),
  };
}
