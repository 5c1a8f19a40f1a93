// Which exported classes JavaScript may come to see objects of, and a bundle must therefore keep.
import { allFields, inherits, type Type } from "@stormc/checker";
import type { GeneratedProgram } from "@stormc/codegen";
import { mappingOf } from "@stormc/extensions";
import type { Entry, Surface } from "./surface.ts";

/** The types whose values cross when one of this type does. The members of a class cross by entries of their own. */
function partsOf(type: Type): readonly Type[] {
  const mapping = mappingOf(type);
  if (mapping.kind === "function") return [...mapping.params, mapping.result];
  return mapping.kind === "record" ? allFields(type).map((field) => field.type) : type.typeArgs;
}

/** Those that a call may give, or hand to a function that it is given. */
export function classesNeeded({ action, params, result }: Entry, surface: Surface): Type[] {
  const crossing = new Set([
    ...(action === "construct" ? [] : [result]),
    ...params.flatMap(({ type }) => partsOf(type)),
  ]);
  const needed = new Set<Type>();
  for (const type of crossing) {
    for (const part of partsOf(type)) crossing.add(part);
    const nearest = surface.nearest(type);
    if (nearest?.kind === "class") needed.add(nearest.type);
    if (type.category === "value") continue;
    for (const [other, { kind }] of surface.types) if (kind === "class" && inherits(other, type)) needed.add(other);
  }
  return [...needed];
}

export function callsJavaScript({ freeNames }: GeneratedProgram): boolean {
  return freeNames.some((name) => ["attemptCall", "attemptConstruct", "attemptSet", "attemptGet"].includes(name));
}
