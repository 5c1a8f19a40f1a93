import { lstatSync, mkdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CommandError, reasonOf } from "./command-error.ts";
import { type Dependency, dependencyFields, linkDependencies } from "./dependencies.ts";
import type { Build } from "./modules.ts";

const manifestName = "package.json";

/** The fields of package.json that follow from the build. The others are the user's to edit. */
const ownFields = [
  "type",
  "main",
  "types",
  "exports",
  "dependencies",
  "peerDependencies",
  "peerDependenciesMeta",
  "stormc",
];

interface Earlier {
  readonly files: string[];
  readonly edited: Record<string, unknown>;
}

/** What an earlier build wrote, which its package.json lists. */
function earlierBuild(folder: string): Earlier {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, manifestName), "utf8"));
    const staysInside = (name: string): boolean => name.split(/[\\/]/).every((part) => !/^\.*$|:/.test(part));
    return {
      files: [manifestName, ...manifest.stormc.files.filter(staysInside)],
      edited: Object.fromEntries(Object.entries(manifest).filter(([field]) => !ownFields.includes(field))),
    };
  } catch {
    return { files: [], edited: {} };
  }
}

/** The nearest thing to `name` that npm allows. */
function npmName(name: string): string {
  return (
    name
      .toLowerCase()
      .replace(/[^a-z0-9._-]+/g, "-")
      .replace(/^[._-]+/, "") || "storm-package"
  );
}

function removeWithEmptyFolders(folder: string, name: string): void {
  rmSync(join(folder, name), { force: true });
  try {
    for (let inner = dirname(name); inner !== "."; inner = dirname(inner)) rmdirSync(join(folder, inner));
  } catch {
    // It holds something else.
  }
}

/** Writes a build. It replaces an earlier build's files, and refuses to touch any other. */
export function writeBuild(
  folder: string,
  name: string,
  { files, exports }: { readonly files: ReadonlyMap<string, string | Uint8Array>; readonly exports: Build["exports"] },
  dependencies: readonly Dependency[],
): void {
  const earlier = earlierBuild(folder);
  const manifest = {
    name: npmName(name),
    version: "0.0.0",
    ...earlier.edited,
    type: "module",
    ...(files.has("index.d.ts") && { main: "./index.js", types: "./index.d.ts" }),
    exports: { ...exports, "./package.json": "./package.json" },
    ...dependencyFields(dependencies),
    stormc: { files: [...files.keys()].sort() },
  };
  // The manifest goes first, so that a build that is cut short can be repeated.
  const all = new Map<string, string | Uint8Array>([
    [manifestName, `${JSON.stringify(manifest, null, 2)}\n`],
    ...files,
  ]);
  try {
    mkdirSync(folder, { recursive: true });
    for (const file of all.keys()) {
      const path = join(folder, file);
      if (!earlier.files.includes(file) && lstatSync(path, { throwIfNoEntry: false })) {
        const message = `will not overwrite '${path}', which stormc did not write`;
        throw new CommandError(message, "choose another folder with -o, or move the file away");
      }
    }
    for (const file of earlier.files) if (!all.has(file)) removeWithEmptyFolders(folder, file);
    for (const [file, text] of all) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), text);
    }
    linkDependencies(folder, dependencies);
  } catch (error) {
    throw error instanceof CommandError ? error : new CommandError(`cannot write to '${folder}': ${reasonOf(error)}`);
  }
}
