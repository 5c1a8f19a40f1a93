import { existsSync, type FSWatcher, unwatchFile, watch, watchFile } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Import, type Input, isUnchanged } from "@stormc/compiler";

const pollMilliseconds = 100;
/** An editor may save in several steps, and a checkout touches many files. */
const settleMilliseconds = 50;

/** Inputs that change when an import that is missing appears, as a file or as a folder. */
export function missingInputs(imports: readonly Import[]): Input[] {
  return imports
    .filter(({ path }) => !existsSync(path))
    .flatMap(({ path }) => (["file", "folder"] as const).map((kind) => ({ kind, path, seen: null })));
}

/** The system's events come sooner than the next poll, where there are any. */
function watchFolders(paths: Iterable<string>, stirred: () => void): FSWatcher[] {
  const watched = new Set(Array.from(paths, (path) => resolve(path)));
  return [...new Set(Array.from(watched, (path) => dirname(path)))].flatMap((folder) => {
    try {
      return watch(folder, (_, name) => name && watched.has(join(folder, name)) && stirred()).on("error", () => {});
    } catch {
      return [];
    }
  });
}

/**
 * Resolves when an input no longer reads as it did. Polling follows a path, where the system's events follow a file
 * and lose it when an editor saves by renaming. A new timestamp only says when to look.
 */
export function nextChange(inputs: readonly Input[]): Promise<void> {
  const paths = new Set(inputs.map(({ path }) => path));
  return new Promise((changed) => {
    const compare = (): void => {
      if (inputs.every(isUnchanged)) return;
      for (const path of paths) unwatchFile(path, stirred);
      for (const watcher of watchers) watcher.close();
      changed();
    };
    // The first comparison catches what changed during the compilation.
    let timer = setTimeout(compare, pollMilliseconds);
    const stirred = (): void => {
      clearTimeout(timer);
      timer = setTimeout(compare, settleMilliseconds);
    };
    for (const path of paths) watchFile(path, { interval: pollMilliseconds }, stirred);
    const watchers = watchFolders(paths, stirred);
  });
}
