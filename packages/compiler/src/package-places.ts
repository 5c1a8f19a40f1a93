import { existsSync, statSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import type { Locator } from "@stormc/extensions";
import { packageName } from "./name-tree.ts";
import { realPath } from "./real-path.ts";
import type { Import } from "./request.ts";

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
    const route = relative(realPath(buildFolder), join(realPath(top), ...below));
    return { path: route.split(sep).join("/"), isFolder, fromBuild: true };
  };
}
