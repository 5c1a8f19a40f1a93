import { closeSync, type Dirent, openSync, readdirSync, readFileSync, readSync, statSync } from "node:fs";
import { join } from "node:path";

/** Something that a compilation read, and what it saw. A cached program holds while all of its inputs read the same. */
export interface Input {
  readonly kind: "file" | "folder";
  readonly path: string;
  /** As Latin-1, the bytes of a file, or of a folder's listing in JSON. Null if it could not be read. */
  readonly seen: string | null;
}

/** The part of a folder that matters to the compiler, sorted. */
export interface Listing {
  readonly files: string[];
  readonly folders: string[];
}

/**
 * What other programs leave beside a file or folder, under a name that ends as its own does: macOS's metadata (`._a.bs`,
 * `__MACOSX`) and unfinished edits (`.!12!a.bs`), and the locks of Emacs (`.#a.bs`) and Office (`~$a.bs`).
 */
const byProduct = /^(\._|\.#|\.!\d+!|~\$|__MACOSX$)/;

function entryKind(folder: string, entry: Dirent): keyof Listing | undefined {
  try {
    const target = entry.isSymbolicLink() ? statSync(join(folder, entry.name)) : entry;
    if (target.isDirectory()) return "folders";
    return target.isFile() ? "files" : undefined;
  } catch {
    // A hidden link to nowhere is no source. Any other is listed, so that reading it reports the error.
    return entry.name.startsWith(".") ? undefined : "files";
  }
}

function listFolder(path: string): Listing {
  const listing: Listing = { files: [], folders: [] };
  for (const entry of readdirSync(path, { withFileTypes: true })) {
    if (byProduct.test(entry.name)) continue;
    const kind = entryKind(path, entry);
    if (kind === "folders" || (kind === "files" && /^export$|\.(bs|bnf)$/.test(entry.name))) {
      listing[kind].push(entry.name);
    }
  }
  listing.files.sort();
  listing.folders.sort();
  return listing;
}

/** Whether `path` is a folder with `.bs` files directly in it. */
export function holdsSources(path: string): boolean {
  try {
    return listFolder(path).files.some((name) => name.endsWith(".bs"));
  } catch {
    return false;
  }
}

function see(kind: Input["kind"], path: string): Buffer {
  return kind === "file" ? readFileSync(path) : Buffer.from(JSON.stringify(listFolder(path)));
}

/** Fresh memory for each file would cost more than reading it. */
let scratch: Buffer | undefined;

function fileHolds(path: string, bytes: Buffer): boolean {
  scratch ??= Buffer.allocUnsafe(2 ** 16);
  const descriptor = openSync(path, "r");
  try {
    for (let at = 0; ; ) {
      const count = readSync(descriptor, scratch);
      if (count === 0) return at === bytes.length;
      if (!scratch.subarray(0, count).equals(bytes.subarray(at, at + count))) return false;
      at += count;
    }
  } finally {
    closeSync(descriptor);
  }
}

/** `bytes` is null for what could not be read. */
export function readsAs(kind: Input["kind"], path: string, bytes: Buffer | null): boolean {
  try {
    if (kind === "file" && bytes) return fileHolds(path, bytes);
    const now = see(kind, path);
    return bytes !== null && now.equals(bytes);
  } catch {
    return bytes === null;
  }
}

export function isUnchanged({ kind, path, seen }: Input): boolean {
  return readsAs(kind, path, seen === null ? null : Buffer.from(seen, "latin1"));
}

/** Reads files and folders, and remembers exactly what it handed out. */
export class InputReader {
  readonly inputs: Input[] = [];

  file(path: string): Buffer {
    return this.read("file", path);
  }

  folder(path: string): Listing {
    return JSON.parse(this.read("folder", path).toString()) as Listing;
  }

  private read(kind: Input["kind"], path: string): Buffer {
    let seen: string | null = null;
    try {
      const bytes = see(kind, path);
      seen = bytes.toString("latin1");
      return bytes;
    } finally {
      this.inputs.push({ kind, path, seen });
    }
  }
}
