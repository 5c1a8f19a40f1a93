// The prefixes that only the library may put on a definition.

import type { Name, Requirement } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import { parseTypeList } from "./type.ts";

/** Parses `template<T, U>`, if it is there. */
export function parseTypeParams(cursor: Cursor): Name[] {
  const names: Name[] = [];
  if (!cursor.library || !cursor.accept("template")) return names;
  cursor.expect("<");
  do names.push(cursor.name("the name of a type parameter"));
  while (cursor.accept(","));
  cursor.expect(">");
  return names;
}

/** Parses `requires(ordered(T), !same(T, U))`, if it is there. */
export function parseRequirements(cursor: Cursor): Requirement[] {
  const requirements: Requirement[] = [];
  if (!cursor.library || !cursor.accept("requires")) return requirements;
  cursor.expect("(");
  do {
    const negated = cursor.accept("!");
    const predicate = cursor.name("a requirement");
    if (!cursor.at("(")) cursor.unexpected("'('");
    requirements.push({ negated, predicate, types: parseTypeList(cursor, ")") });
  } while (cursor.accept(","));
  cursor.expect(")");
  return requirements;
}
