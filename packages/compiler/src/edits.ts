import { append, descend, type Package, type Program } from "@stormc/checker";
import type { Earlier, Ledger } from "@stormc/codegen";
import type { Span } from "@stormc/parser";
import { FileEdit, type SeenFile, seenFile } from "./file-edits.ts";

/** A package as one compilation saw it. Packages go by their paths, joined by slashes. */
interface Seen {
  readonly name: string;
  readonly text: string;
  readonly outline: string;
  readonly mentions: string[];
  readonly files: SeenFile[];
}

/** All that a compilation leaves for the one after an edit. */
export interface Memory {
  readonly packages: Seen[];
  /** The names that were tried as packages, and whether there were such packages. */
  readonly tried: [name: string, exists: boolean][];
  readonly ledger: Ledger;
}

export interface Edits extends Earlier {
  readonly memory: Memory;
}

function digest(text: string): string {
  return process.getBuiltinModule("node:crypto").createHash("sha256").update(text).digest("base64");
}

function nameOf(pkg: Package): string {
  return pkg.path.join("/");
}

function packageNamed({ root }: Program, name: string): Package | undefined {
  return descend(root, name.split("/"));
}

function textOf(pkg: Package): string {
  const { files, exports, diagnostics } = pkg.contents();
  return digest(JSON.stringify([files, exports, diagnostics.length]));
}

/**
 * Compares the sources with an earlier compilation's. It reads the packages that could have new errors, and has the
 * program trust the others. Gives nothing if a name has come to mean another package.
 */
export function findEdits(program: Program, memory: Memory): Edits | undefined {
  if (memory.tried.some(([name, existed]) => (packageNamed(program, name) !== undefined) !== existed)) return undefined;
  const edited = new Set<Package>();
  const reshaped = new Set<Package>();
  const mentioners = new Map<string, Package[]>();
  const packages = memory.packages.map(({ name, text, outline, mentions }) => {
    const pkg = packageNamed(program, name) as Package;
    for (const other of mentions) append(mentioners, other, pkg);
    if (textOf(pkg) !== text) edited.add(pkg);
    if (edited.has(pkg) && digest(pkg.outline()) !== outline) reshaped.add(pkg);
    return pkg;
  });
  for (const pkg of reshaped) {
    pkg.load();
    for (const other of mentioners.get(nameOf(pkg)) ?? []) reshaped.add(other);
  }
  const files = new Map<string, FileEdit>();
  for (const [at, pkg] of packages.entries()) {
    if (reshaped.has(pkg)) continue;
    program.trust(pkg);
    for (const [index, [file, segments]] of edited.has(pkg) ? [...pkg.segments()].entries() : [])
      files.set(file.path, new FileEdit(memory.packages[at].files[index], file, segments));
  }
  const { ledger } = memory;
  for (const site of ledger.traces.sites) {
    const moved = files.get(ledger.traces.files[site[0]])?.follow({ line: site[1], column: site[2] });
    if (moved) [site[1], site[2]] = [moved.line, moved.column];
  }
  const isUntouched = ({ file, start }: Span): boolean =>
    file.origin ? isUntouched(file.origin) : files.get(file.path)?.touches(start) === false;
  return { memory, ledger, edited, reshaped, isUntouched };
}

export function remember(program: Program, ledger: Ledger, edits: Edits | undefined): Memory {
  const packages = new Map(edits?.memory.packages.map((seen) => [seen.name, seen]));
  // Finding out what a package mentions may read more of them.
  for (const pkg of program.loadedPackages()) {
    if (packages.has(nameOf(pkg)) && !edits?.edited.has(pkg) && !edits?.reshaped.has(pkg)) continue;
    const mentions = pkg.mentions().filter((other) => !other.library && other !== pkg && other !== program.root);
    const seen = {
      name: nameOf(pkg),
      text: textOf(pkg),
      outline: digest(pkg.outline()),
      mentions: mentions.map(nameOf),
      files: [...pkg.segments()].map(([file, segments]) => seenFile(file, segments)),
    };
    packages.set(seen.name, seen);
  }
  const tried = new Map(edits?.memory.tried);
  const folders = [program.root];
  for (const parent of folders) {
    for (const [name, child] of parent.triedChildren()) {
      if (child) folders.push(child);
      if (!parent.library) tried.set([...parent.path, name].join("/"), child !== undefined);
    }
  }
  return { packages: [...packages.values()], tried: [...tried], ledger };
}
