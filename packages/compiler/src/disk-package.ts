import { realpathSync } from "node:fs";
import { basename, join } from "node:path";
import type { PackageContents, PackageSource } from "@stormc/checker";
import type { Diagnostic, SourceFile, Span } from "@stormc/parser";
import { reasonOf } from "./command-error.ts";
import { decodeSource } from "./decode.ts";
import { unreadableSource, unsupportedGrammar } from "./errors.ts";
import type { InputReader, Listing } from "./inputs.ts";

function startOf(file: SourceFile): Span {
  return { file, start: 0, end: 0 };
}

function readContents(paths: readonly string[], reader: InputReader): PackageContents {
  const files: SourceFile[] = [];
  const diagnostics: Diagnostic[] = [];
  let exports: SourceFile | undefined;
  for (const path of paths) {
    let bytes: Buffer;
    try {
      bytes = reader.file(path);
    } catch (error) {
      diagnostics.push(unreadableSource(startOf({ path, text: "" }), { what: "file", reason: reasonOf(error) }));
      continue;
    }
    const { file, error } = decodeSource(path, bytes);
    if (path.endsWith(".bnf")) {
      diagnostics.push(unsupportedGrammar(startOf(file)));
      continue;
    }
    if (error) diagnostics.push(error);
    if (basename(path) === "export") exports = file;
    else files.push(file);
  }
  return { files, exports, diagnostics };
}

export function filePackage(path: string, reader: InputReader): PackageSource {
  let contents: PackageContents | undefined;
  return {
    library: false,
    contents: () => (contents ??= readContents([path], reader)),
    childNames: () => [],
    child: () => undefined,
  };
}

export class FolderPackage implements PackageSource {
  readonly library = false;
  private listing: Listing | undefined;
  private loaded: PackageContents | undefined;
  private readonly children = new Map<string, FolderPackage>();

  constructor(
    private readonly path: string,
    private readonly reader: InputReader,
    private readonly parent?: FolderPackage,
  ) {}

  contents(): PackageContents {
    const paths = this.list().files.map((name) => join(this.path, name));
    this.loaded ??= readContents(paths, this.reader);
    return this.loaded;
  }

  /** Leaves out what a walk over all packages must not enter: tools' folders, and links back to an outer folder. */
  childNames(): readonly string[] {
    return this.list().folders.filter(
      (name) => !name.startsWith(".") && name !== "node_modules" && !this.isWithin(realPath(join(this.path, name))),
    );
  }

  child(name: string): PackageSource | undefined {
    if (!this.children.has(name) && this.list().folders.includes(name)) {
      this.children.set(name, new FolderPackage(join(this.path, name), this.reader, this));
    }
    return this.children.get(name);
  }

  private isWithin(real: string): boolean {
    return realPath(this.path) === real || (this.parent?.isWithin(real) ?? false);
  }

  private list(): Listing {
    try {
      this.listing ??= this.reader.folder(this.path);
    } catch (error) {
      const place = startOf({ path: this.path, text: "" });
      const diagnostics = [unreadableSource(place, { what: "folder", reason: reasonOf(error) })];
      this.loaded = { files: [], exports: undefined, diagnostics };
      this.listing = { files: [], folders: [] };
    }
    return this.listing;
  }
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
