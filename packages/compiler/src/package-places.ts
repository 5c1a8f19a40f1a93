import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Locator } from "@stormc/extensions";
import { packageName } from "./name-tree.ts";
import type { Import } from "./request.ts";

/** Node follows the links on the way to a module, so a route from a build must too. Its folder may not exist yet. */
function withoutLinks(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(withoutLinks(dirname(path)), basename(path));
}

/** Finds packages on disk. For a build it gives routes from `buildFolder`, so that the two can move together. */
export function packageLocator(imports: readonly Import[], buildFolder?: string): Locator {
  return (names) => {
    const [innermost] = imports
      .map((item) => ({ item, name: packageName(item) }))
      .filter(({ name }) => name.every((part, at) => part === names[at]))
      .sort((a, b) => b.name.length - a.name.length);
    if (!innermost) return undefined;
    const top = resolve(innermost.item.path);
    const below = names.slice(innermost.name.length);
    const path = join(top, ...below);
    if (!existsSync(path)) return undefined;
    const isFolder = statSync(path).isDirectory();
    if (buildFolder === undefined) return { path, isFolder, fromBuild: false };
    const route = relative(withoutLinks(resolve(buildFolder)), join(withoutLinks(top), ...below));
    return { path: route.split(sep).join("/"), isFolder, fromBuild: true };
  };
}
