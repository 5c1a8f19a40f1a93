// The npm packages that a build needs when it runs.
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageOriginsFor } from "./load.ts";
import { isInside, realPath } from "./real-path.ts";

export interface Dependency {
  readonly name: string;
  readonly range: string;
  readonly optional: boolean;
  /** Where it is installed now. */
  readonly folder: string | undefined;
}

interface Manifest {
  readonly version?: string;
  readonly dependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
}

function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Manifest;
}

function npmName(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** Looks as Node does. A package need not export its package.json, so Node cannot be asked. */
export function findInstalled(specifier: string, from: string): string | undefined {
  const name = npmName(specifier);
  for (let at = realPath(from); ; at = dirname(at)) {
    const folder = join(at, "node_modules", name);
    if (existsSync(join(folder, "package.json"))) return realpathSync(folder);
    if (at === dirname(at)) return undefined;
  }
}

/** Those that the library's bindings in `code` ask for. */
export function libraryDependencies(code: string, installation: string): Dependency[] {
  const names = new Set([...code.matchAll(/\brequirePackage\("([^"]+)"\)/g)].map((call) => npmName(call[1])));
  return [...names].map((name) => {
    const { dependencies, peerDependencies } = readManifest(dirname(installation));
    const folder = packageOriginsFor(installation)
      .map((origin) => findInstalled(name, dirname(origin)))
      .find((found) => found !== undefined);
    return {
      name,
      range: dependencies?.[name] ?? peerDependencies?.[name] ?? "*",
      optional: !dependencies?.[name],
      folder,
    };
  });
}

/** The one that a file in `from` means by `specifier`. */
export function importedDependency(specifier: string, from: string): Dependency {
  const name = npmName(specifier);
  const folder = findInstalled(name, from);
  const version = folder && readManifest(folder).version;
  return { name, range: version ? `^${version}` : "*", optional: false, folder };
}

/** The fields of package.json that name them. */
export function dependencyFields(all: readonly Dependency[]): Record<string, object> {
  const table = (optional: boolean, value: (each: Dependency) => unknown): object =>
    Object.fromEntries(all.filter((each) => each.optional === optional).map((each) => [each.name, value(each)]));
  const fields = {
    dependencies: table(false, ({ range }) => range),
    peerDependencies: table(true, ({ range }) => range),
    peerDependenciesMeta: table(true, () => ({ optional: true })),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, names]) => Object.keys(names).length > 0));
}

/** Lets a build run where it was made, without `npm install`. What is installed in the build is left alone. */
export function linkDependencies(output: string, all: readonly Dependency[]): void {
  for (const { name, folder } of all) {
    const found = findInstalled(name, output);
    const isInstalled = found !== undefined && isInside(join(realPath(output), "node_modules"), found);
    if (folder === undefined || found === folder || isInstalled) continue;
    const link = join(output, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    rmSync(link, { force: true });
    symlinkSync(folder, link, "junction");
  }
}
