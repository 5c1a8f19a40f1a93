import type { Stats } from "node:fs";
import { contentTypeOf } from "../../web/media-types.ts";

export interface StaticFile {
  readonly path: string;
  readonly size: number;
  readonly type: string;
  readonly tag: string;
  readonly modified: string;
  /** Whether its folder was asked for. */
  readonly isIndex: boolean;
}

function isHidden(name: string): boolean {
  return name.startsWith(".") && name !== ".well-known";
}

/** Null unless `relative` leads to a file that is not hidden, and is inside `root` once links are followed. */
export function findStaticFile(root: string, relative: string): StaticFile | null {
  const fs = process.getBuiltinModule("node:fs");
  const { join, sep } = process.getBuiltinModule("node:path");
  if (relative.split("/").some(isHidden)) return null;
  try {
    const isIndex: boolean = fs.statSync(join(root, relative)).isDirectory();
    const asked: string = join(root, relative, isIndex ? "index.html" : "");
    const path: string = fs.realpathSync.native(asked);
    const stats: Stats = fs.statSync(path);
    if (!path.startsWith(join(fs.realpathSync.native(root), sep)) || !stats.isFile()) return null;
    // On Deno, `access` would need a permission of its own.
    fs.closeSync(fs.openSync(path, "r"));
    const tag: string = `"${stats.size.toString(36)}-${Math.round(stats.mtimeMs * 1000).toString(36)}"`;
    return { path, size: stats.size, type: contentTypeOf(asked), tag, modified: stats.mtime.toUTCString(), isIndex };
  } catch {
    return null;
  }
}

/** Null for the whole file, which also answers several ranges. An empty range cannot be satisfied. */
export function requestedRange(
  { size, tag, modified }: StaticFile,
  header: string | null,
  condition: string | null,
): { start: number; end: number } | null {
  const [, first = "", last = ""] = /^bytes=(\d{0,15})-(\d{0,15})$/i.exec(header ?? "") ?? [];
  if (first + last === "" || ![null, tag, modified].includes(condition)) return null;
  if (first === "") return { start: Math.max(0, size - Number(last)), end: size };
  return { start: Number(first), end: last === "" ? size : Math.min(size, Number(last) + 1) };
}
