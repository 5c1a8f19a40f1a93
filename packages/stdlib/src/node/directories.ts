import { attempt } from "./file-errors.ts";

function succeeds(call: (fs: typeof import("node:fs")) => unknown): boolean {
  return attempt(() => {
    call(process.getBuiltinModule("node:fs"));
    return true;
  }, false);
}

/** The number of a StatType: 0 for nothing, 1 for a file and 2 for a directory. Links are followed. */
export function kindOfPath(path: string): number {
  const fs = process.getBuiltinModule("node:fs");
  const status = attempt(() => fs.statSync(path, { throwIfNoEntry: false }), undefined);
  if (status === undefined) return 0;
  return status.isDirectory() ? 2 : 1;
}

/** The names in a directory, sorted. Those of directories, and of links to them, end in a slash. */
export function listDirectory(path: string): string[] {
  const entries = attempt(() => process.getBuiltinModule("node:fs").readdirSync(path, { withFileTypes: true }), []);
  entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.map((entry) => {
    const directory = entry.isSymbolicLink() ? kindOfPath(`${path}/${entry.name}`) === 2 : entry.isDirectory();
    return directory ? `${entry.name}/` : entry.name;
  });
}

export function createDirectory(path: string): boolean {
  return succeeds((fs) => fs.mkdirSync(path));
}

export function deletePath(path: string): boolean {
  return succeeds((fs) => (fs.lstatSync(path).isDirectory() ? fs.rmdirSync(path) : fs.unlinkSync(path)));
}

export function renamePath(from: string, to: string): boolean {
  return succeeds((fs) => fs.renameSync(from, to));
}
