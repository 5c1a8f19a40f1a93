import { Constructor, Field, Global, Routine, referencesIn, Variable } from "./nodes.mjs";
import { Type } from "./types.mjs";

/** The members that the library calls, or that other operators are derived from. */
const CALLED_UNSEEN = ["toS", "message", "hash", "==", "<", "=", "+"];

function referencesOf(entity) {
  if (entity instanceof Variable) return [entity.type];
  if (!(entity instanceof Type)) return referencesIn(entity);
  const { parts, base, fields = [], constructors = [] } = entity;
  return [...parts, base, ...fields, constructors[0]].filter(Boolean);
}

/**
 * The definitions that `main` leads to, in the order in which they were made. Only these are written out and evaluated,
 * so a definition goes with its last use.
 */
export function link(program) {
  const reached = new Set([program.main]);
  const names = new Set(CALLED_UNSEEN);
  const methods = [];
  for (const entity of reached) {
    for (const next of referencesOf(entity)) reached.add(next);
    if (entity instanceof Routine && entity.owner) names.add(entity.name);
    else if (entity.methods) methods.push(...entity.methods);
    else continue;
    for (const each of methods) if (names.has(each.name)) reached.add(each);
  }
  const isTopLevel = (entity) =>
    !(entity instanceof Field || entity instanceof Constructor) && !(entity instanceof Routine && entity.owner);
  const definitions = program.definitions.filter((entity) => reached.has(entity) && isTopLevel(entity));
  return { main: program.main, reached, definitions, globals: definitions.filter((each) => each instanceof Global) };
}
