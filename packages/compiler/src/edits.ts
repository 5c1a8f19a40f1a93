import { append, descend, type Package, type Program } from "@stormc/checker";
import type { Earlier, Ledger } from "@stormc/codegen";
import type { Span } from "@stormc/parser";
import { bodiesStillSound, FileEdit, type SeenFile, seenFile } from "./file-edits.ts";
import { type MovedFile, restoreMarks, type StoredMarks, takeMarks } from "./stored-marks.ts";

/** A package as one compilation saw it. Packages go by their paths, joined by slashes. */
interface Seen {
  readonly name: string;
  readonly exports: string | undefined;
  readonly outline: string;
  readonly mentions: string[];
  readonly files: SeenFile[];
  readonly names: string[];
}

/** All that a compilation leaves for the one after an edit. */
export interface Memory {
  readonly packages: Seen[];
  /** The names that were tried as packages, and whether there were such packages. */
  readonly tried: [name: string, exists: boolean][];
  /** A build has one for the program and one for its exports, each under a key that says what else it counts on. */
  readonly ledgers: { readonly key: string; readonly ledger: Ledger; readonly marks: StoredMarks }[];
}

export interface Edits extends Omit<Earlier, "ledger"> {
  readonly memory: Memory;
  readonly ledgers: ReadonlyMap<string, Ledger>;
}

function nameOf(pkg: Package): string {
  return pkg.path.join("/");
}

function packageNamed({ root }: Program, name: string): Package | undefined {
  return descend(root, name.split("/"));
}

function pathsIn(packages: readonly Seen[]): string[] {
  return packages.flatMap(({ files }) => files.map(({ path }) => path));
}

function isUnedited(pkg: Package, seen: Seen): boolean {
  const { files, exports, diagnostics } = pkg.contents();
  return (
    diagnostics.length === 0 &&
    exports?.text === seen.exports &&
    files.length === seen.files.length &&
    files.every(({ path, text }, at) => path === seen.files[at].path && text === seen.files[at].text)
  );
}

function vouchForBodies(pkg: Package, seen: Seen): void {
  const earlier = new Map(seen.files.map((file) => [file.path, file]));
  for (const file of pkg.contents().files) {
    const known = earlier.get(file.path);
    if (known) file.soundBodies = bodiesStillSound(known, file.text);
  }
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
  const files = new Map<string, FileEdit>();
  const packages = memory.packages.map((seen) => {
    const pkg = packageNamed(program, seen.name) as Package;
    for (const other of seen.mentions) append(mentioners, other, pkg);
    vouchForBodies(pkg, seen);
    if (isUnedited(pkg, seen)) return pkg;
    edited.add(pkg);
    const outline = pkg.outline(new Set(seen.names));
    if (outline.text !== seen.outline) reshaped.add(pkg);
    else
      for (const [at, { file, segments }] of outline.files.entries())
        files.set(file.path, new FileEdit(seen.files[at], file, segments));
    return pkg;
  });
  for (const pkg of reshaped) {
    pkg.load();
    for (const other of mentioners.get(nameOf(pkg)) ?? []) reshaped.add(other);
  }
  for (const pkg of packages) if (!edited.has(pkg) && !reshaped.has(pkg)) program.trust(pkg);
  const sources = new Map(packages.flatMap((pkg) => pkg.contents().files).map((file) => [file.path, file]));
  const movedFiles = pathsIn(memory.packages).map((path): MovedFile | undefined => {
    const [file, edit] = [sources.get(path), files.get(path)];
    return file && { file, move: (offset) => edit?.move(offset) ?? offset };
  });
  for (const { ledger, marks } of memory.ledgers) {
    for (const site of ledger.traces.sites) {
      const moved = files.get(ledger.traces.files[site[0]])?.follow({ line: site[1], column: site[2] });
      if (moved) [site[1], site[2]] = [moved.line, moved.column];
    }
    restoreMarks(ledger, marks, movedFiles);
  }
  const ledgers = new Map(memory.ledgers.map(({ key, ledger }) => [key, ledger]));
  const isUntouched = ({ file, start }: Span): boolean =>
    file.origin ? isUntouched(file.origin) : files.get(file.path)?.touches(start) === false;
  return { memory, ledgers, edited, reshaped, isUntouched };
}

function see(pkg: Package): Omit<Seen, "names"> {
  const mentions = pkg.mentions().filter((other) => !other.library && other !== pkg && other !== pkg.program.root);
  const { text, files } = pkg.outline();
  return {
    name: nameOf(pkg),
    exports: pkg.contents().exports?.text,
    outline: text,
    mentions: mentions.map(nameOf),
    files: files.map(({ file, segments }) => seenFile(file, segments)),
  };
}

export function remember(program: Program, ledgers: ReadonlyMap<string, Ledger>, edits: Edits | undefined): Memory {
  const packages = new Map(edits?.memory.packages.map((seen) => [seen.name, seen]));
  // Finding out what a package mentions may read more of them.
  for (const pkg of program.loadedPackages()) {
    const earlier = packages.get(nameOf(pkg));
    const names = [...new Set([...(earlier?.names ?? []), ...pkg.knownNames()])];
    const isSame = earlier && !edits?.edited.has(pkg) && !edits?.reshaped.has(pkg);
    packages.set(nameOf(pkg), { ...(isSame ? earlier : see(pkg)), names });
  }
  const tried = new Map(edits?.memory.tried);
  const folders = [program.root];
  for (const parent of folders) {
    for (const [name, child] of parent.triedChildren()) {
      if (child) folders.push(child);
      if (!parent.library) tried.set([...parent.path, name].join("/"), child !== undefined);
    }
  }
  const seen = [...packages.values()];
  const stored = [...ledgers].map(([key, ledger]) => ({ key, ...takeMarks(ledger, pathsIn(seen)) }));
  return { packages: seen, tried: [...tried], ledgers: stored };
}
