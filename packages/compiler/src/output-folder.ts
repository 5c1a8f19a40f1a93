import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { CommandError, reasonOf } from "./command-error.ts";
import { type Dependency, dependencyFields, linkDependencies } from "./dependencies.ts";
import { type Manifest, manifestFor } from "./manifest.ts";
import type { Build } from "./modules.ts";

const manifestName = "package.json";

/** That of an earlier build, which lists the files that it wrote. */
function earlierManifest(folder: string): Manifest | undefined {
  try {
    const manifest = JSON.parse(readFileSync(join(folder, manifestName), "utf8"));
    const staysInside = (name: string): boolean => name.split(/[\\/]/).every((part) => !/^\.*$|:/.test(part));
    return { ...manifest, stormc: { ...manifest.stormc, files: manifest.stormc.files.filter(staysInside) } };
  } catch {
    return undefined;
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

/** A file that keeps its time sets off no watcher, and no other tool's rebuild. */
function writeIfChanged(path: string, content: Buffer): void {
  if (existsSync(path) && readFileSync(path).equals(content)) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  if (content.toString("latin1", 0, 2) !== "#!") return;
  // Whoever may read it may run it.
  const { mode } = statSync(path);
  chmodSync(path, mode | ((mode & 0o444) >> 2));
}

/** Writes a build. It replaces an earlier build's files, and refuses to touch any other. */
export function writeBuild(
  folder: string,
  name: string,
  { files, exports }: { readonly files: ReadonlyMap<string, string | Uint8Array>; readonly exports: Build["exports"] },
  dependencies: readonly Dependency[],
): void {
  const earlier = earlierManifest(folder);
  const replaceable = new Set(earlier && [manifestName, ...earlier.stormc.files]);
  const fields = {
    type: "module",
    ...(files.has("index.d.ts") && { main: "./index.js", types: "./index.d.ts" }),
    exports: { ...exports, "./package.json": "./package.json" },
    ...dependencyFields(dependencies),
  };
  const manifest = manifestFor(earlier, { name: npmName(name), version: "0.0.0" }, fields, [...files.keys()].sort());
  // The manifest goes first, so that a build that is cut short can be repeated.
  const all = new Map<string, string | Uint8Array>([
    ...(isDeepStrictEqual(manifest, earlier)
      ? []
      : [[manifestName, `${JSON.stringify(manifest, null, 2)}\n`] as const]),
    ...files,
  ]);
  try {
    mkdirSync(folder, { recursive: true });
    for (const file of all.keys()) {
      const path = join(folder, file);
      if (!replaceable.has(file) && lstatSync(path, { throwIfNoEntry: false })) {
        const message = `will not overwrite '${path}', which stormc did not write`;
        throw new CommandError(message, "choose another folder with -o, or move the file away");
      }
    }
    for (const file of earlier?.stormc.files ?? []) if (!all.has(file)) removeWithEmptyFolders(folder, file);
    for (const [file, content] of all) writeIfChanged(join(folder, file), Buffer.from(content));
    linkDependencies(folder, dependencies);
  } catch (error) {
    throw error instanceof CommandError ? error : new CommandError(`cannot write to '${folder}': ${reasonOf(error)}`);
  }
}
