import { statSync } from "node:fs";
import { parse, resolve } from "node:path";
import type { PackageContents, PackageSource } from "@stormc/checker";
import { CommandError, reasonOf } from "./command-error.ts";
import { FolderPackage, filePackage } from "./disk-package.ts";
import type { InputReader } from "./inputs.ts";
import { type LibraryFolder, libraryPackage } from "./library.ts";
import type { Import } from "./request.ts";

const argumentsHint = "a program's own arguments go after --";
const nothing: PackageContents = { files: [], exports: undefined, diagnostics: [] };

/** A package with imports placed under it. Without a `base` it is only a step in a dotted name. */
class Mount implements PackageSource {
  readonly library: boolean;
  readonly mounted = new Map<string, Mount>();

  constructor(
    private readonly base: PackageSource | undefined,
    library = base?.library ?? false,
  ) {
    this.library = library;
  }

  contents(): PackageContents {
    return this.base?.contents() ?? nothing;
  }

  childNames(): readonly string[] {
    return [...new Set([...(this.base?.childNames() ?? []), ...this.mounted.keys()])];
  }

  child(name: string): PackageSource | undefined {
    return this.mounted.get(name) ?? this.base?.child(name);
  }
}

export function splitName(dotted: string): string[] {
  return dotted.split(/[.:]/).filter((part) => part !== "");
}

/** As in Storm, a file or folder is imported under its name without the last extension, and dots in that nest. */
export function packageName({ path, name }: Import): string[] {
  const parts = splitName(name ?? parse(resolve(path)).name);
  if (parts.length > 0) return parts;
  throw new CommandError(`'${name ?? path}' gives no name for a package`, "name the package with -I NAME PATH");
}

function openImport({ path }: Import, reader: InputReader): PackageSource {
  let isFolder: boolean;
  try {
    isFolder = statSync(path).isDirectory();
  } catch (error) {
    const hint = path.endsWith(".bs") ? undefined : `${argumentsHint}; see stormc --help`;
    throw new CommandError(`cannot open '${path}': ${reasonOf(error)}`, hint);
  }
  if (isFolder) return new FolderPackage(path, reader);
  if (/\.(bs|bnf)$/.test(path)) return filePackage(path, reader);
  throw new CommandError(
    `'${path}' is neither a .bs file nor a folder`,
    `sources end in a lower-case .bs, and ${argumentsHint}`,
  );
}

/** The root package: the library's packages, and the imported ones. */
export function nameTree(library: LibraryFolder, imports: readonly Import[], reader: InputReader): PackageSource {
  const root = new Mount(libraryPackage(library), false);
  const named = imports.map((item) => ({ item, name: packageName(item) }));
  // Outer packages go first, so that `a` and `a.b` may be imported in either order.
  for (const { item, name } of named.sort((a, b) => a.name.length - b.name.length)) {
    const source = openImport(item, reader);
    let parent = root;
    for (const part of name.slice(0, -1)) {
      const next = parent.mounted.get(part) ?? new Mount(parent.child(part));
      parent.mounted.set(part, next);
      parent = next;
    }
    const last = name[name.length - 1];
    // A program keeps working when the library gains a package of its name.
    const hidesLibrary = parent === root && last !== "core" && !root.mounted.has(last);
    if (parent.child(last) && !hidesLibrary) {
      const message = `cannot import '${item.path}' as '${name.join(".")}': a package of that name exists`;
      throw new CommandError(message, "rename it, or give it another name with -I NAME PATH");
    }
    parent.mounted.set(last, new Mount(source));
  }
  return root;
}
