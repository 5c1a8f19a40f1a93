import { lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { CommandError, reasonOf } from "./command-error.ts";
import { type Dependency, dependencyFields, linkDependencies } from "./dependencies.ts";

const manifestName = "package.json";

/** The files that an earlier build wrote, which its package.json lists. */
function earlierFiles(folder: string): string[] {
  try {
    const listed: string[] = JSON.parse(readFileSync(join(folder, manifestName), "utf8")).stormc.files;
    return [manifestName, ...listed.filter((name) => name === basename(name))];
  } catch {
    return [];
  }
}

/** Writes a build. It replaces an earlier build's files, and refuses to touch any other. */
export function writeBuild(
  folder: string,
  files: ReadonlyMap<string, string>,
  dependencies: readonly Dependency[],
): void {
  const manifest = {
    private: true,
    type: "module",
    main: "main.js",
    ...dependencyFields(dependencies),
    stormc: { files: [...files.keys()].sort() },
  };
  // The manifest goes first, so that a build that is cut short can be repeated.
  const all = new Map([[manifestName, `${JSON.stringify(manifest, null, 2)}\n`], ...files]);
  const earlier = earlierFiles(folder);
  try {
    mkdirSync(folder, { recursive: true });
    for (const name of all.keys()) {
      const path = join(folder, name);
      if (!earlier.includes(name) && lstatSync(path, { throwIfNoEntry: false })) {
        const message = `will not overwrite '${path}', which stormc did not write`;
        throw new CommandError(message, "choose another folder with -o, or move the file away");
      }
    }
    for (const name of earlier) if (!all.has(name)) rmSync(join(folder, name), { force: true });
    for (const [name, text] of all) writeFileSync(join(folder, name), text);
    linkDependencies(folder, dependencies);
  } catch (error) {
    throw error instanceof CommandError ? error : new CommandError(`cannot write to '${folder}': ${reasonOf(error)}`);
  }
}
