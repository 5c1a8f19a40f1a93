import { lineage, type Type } from "../model/type.ts";
import type { Program } from "../program.ts";
import { membersOf } from "./members.ts";
import { append, type Package } from "./package.ts";

const typesByPackage = new WeakMap<Package, readonly Type[]>();
const heirsByPackage = new WeakMap<Package, Map<Type, Type[]>>();

/** It also loads the packages that this one mentions. */
function typesIn(pkg: Package): readonly Type[] {
  const known = typesByPackage.get(pkg);
  if (known) return known;
  for (const other of pkg.mentions()) if (!other.library) other.load();
  const types = pkg.allNamed().filter((named) => named.kind === "type");
  for (const type of types) types.push(...(membersOf(type)?.allNamed() ?? []).filter((inner) => inner.kind === "type"));
  typesByPackage.set(pkg, types);
  return types;
}

/**
 * The types of every package that the program uses or names. Bodies are checked on demand, so the packages loaded so
 * far would make the answer depend on when it is asked for.
 */
export function programTypes(program: Program): Type[] {
  const types: Type[] = [];
  // The list grows while it is walked.
  for (const pkg of program.loadedPackages()) types.push(...typesIn(pkg));
  return types;
}

function heirsIn(pkg: Package): ReadonlyMap<Type, readonly Type[]> {
  let heirs = heirsByPackage.get(pkg);
  if (!heirs) {
    heirs = new Map();
    for (const type of typesIn(pkg)) for (const base of lineage(type)) append(heirs, base, type);
    heirsByPackage.set(pkg, heirs);
  }
  return heirs;
}

/** Those of `programTypes` that are `base` or derive from it. */
export function programTypesInheriting(base: Type): Type[] {
  const types: Type[] = [];
  for (const pkg of base.package?.program.loadedPackages() ?? []) types.push(...(heirsIn(pkg).get(base) ?? []));
  return types;
}
