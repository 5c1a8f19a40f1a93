// Finds the package of the library that has what a file could not find.

import type { Program } from "../program.ts";
import type { Package } from "./package.ts";

/** Packages that a program does not name, and the one that it uses in their place, if any. */
const INTERNAL: ReadonlyMap<string, string | undefined> = new Map([
  ["core:interop", "js"],
  ["core:spreading", undefined],
]);

/** The outer ones first. None is read for this. */
export function libraryPackages({ root }: Program): Package[] {
  const packages = [root];
  for (const parent of packages) {
    const children = parent.childNames().flatMap((name) => parent.child(name) ?? []);
    packages.push(...children.filter((child) => child.library));
  }
  return packages.slice(1);
}

/** A name from another language may also be one of the library's, and then either can be what was meant. */
export function habitOrUse(name: string, habit: string | undefined, use: string | undefined): string | undefined {
  return habit && use ? `${habit}; or, for the library's '${name}', ${use}` : (habit ?? use);
}

/** Names the packages for which `has` holds, leaving out core, which needs no `use`. */
export function useHint(program: Program, has: (pkg: Package) => boolean): string | undefined {
  const uses = libraryPackages(program).flatMap((pkg) => {
    const path = pkg.path.join(":");
    const name = INTERNAL.has(path) ? INTERNAL.get(path) : path;
    return name && pkg !== program.core && has(pkg) ? [`'use ${name};'`] : [];
  });
  return uses.length > 0 ? `put ${[...new Set(uses)].join(" or ")} at the top of the file` : undefined;
}
