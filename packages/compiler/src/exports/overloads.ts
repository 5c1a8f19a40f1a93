// Sorts overloads by what JavaScript can tell from their arguments.
import { inherits, maybeContent, type Type } from "@stormc/checker";
import { mappingOf } from "@stormc/extensions";
import type { FunctionEntry, Surface } from "./surface.ts";

/** A kind of JavaScript value, or an exported class. `other` is all that has no test of its own. */
export type Kind =
  | Type
  | "boolean"
  | "number"
  | "bigint"
  | "string"
  | "bytes"
  | "array"
  | "set"
  | "map"
  | "function"
  | "promise"
  | "other";

/** How the arguments that one type takes relate to those of another. */
type Relation = "apart" | "same" | "narrower" | "wider" | "confused";

/** The overloads behind one name, in the order in which to try them. */
export interface Group {
  readonly name: string;
  readonly entries: readonly FunctionEntry[];
  /** Whether the name is the written one, and not one made for a single overload. */
  readonly isShared?: boolean;
}

export function kindOf(type: Type, surface: Surface): Kind {
  const { kind } = mappingOf(type);
  switch (kind) {
    case "enum":
      return "number";
    case "char":
      return "string";
    case "object":
    case "actor":
    case "value":
    case "error":
      return surface.types.has(type) ? type : "other";
    case "record":
    case "foreign":
    case "json":
    case "maybe":
    case "void":
      return "other";
    default:
      return kind;
  }
}

function isWithin(a: Kind, b: Kind): boolean {
  if (typeof a !== "string" && typeof b !== "string") return inherits(a, b);
  return b === "other" || (a === "bytes" && b === "array");
}

function relate(a: Type, b: Type, surface: Surface): Relation {
  if (a === b) return "same";
  const [innerA, innerB] = [maybeContent(a), maybeContent(b)];
  if (innerA || innerB) {
    const inner = relate(innerA ?? a, innerB ?? b, surface);
    if (innerA && innerB) return inner === "apart" ? "confused" : inner;
    const withNull = innerA ? "wider" : "narrower";
    return inner === "apart" ? inner : inner === "same" || inner === withNull ? withNull : "confused";
  }
  const [kindA, kindB] = [kindOf(a, surface), kindOf(b, surface)];
  if (kindA === kindB) return "confused";
  return isWithin(kindA, kindB) ? "narrower" : isWithin(kindB, kindA) ? "wider" : "apart";
}

function compare(a: FunctionEntry, b: FunctionEntry, surface: Surface): Relation {
  if (a.params.length !== b.params.length) return "apart";
  const relations = new Set(a.params.map(({ type }, at) => relate(type, b.params[at].type, surface)));
  relations.delete("same");
  if (relations.has("apart")) return "apart";
  return relations.size === 1 ? [...relations][0] : "confused";
}

function wordFor({ name, typeArgs }: Type): string {
  return [name.replace(/\W+/g, ""), ...typeArgs.map(wordFor)].join("_");
}

/** The name of an overload that cannot share one, such as `scale_Int_Array_Float`. */
function ownName(name: string, { params }: FunctionEntry): string {
  return params.length === 0 ? `${name}_` : [name, ...params.map(({ type }) => wordFor(type))].join("_");
}

/** The first group has `name` itself, and may be empty. Those that are `settled` under that name stay there. */
export function groupOverloads(
  name: string,
  entries: readonly FunctionEntry[],
  settled: readonly FunctionEntry[],
  surface: Surface,
): Group[] {
  const all = [...settled, ...entries];
  const count = (entry: FunctionEntry, relation: Relation): number =>
    all.filter((other) => other !== entry && compare(entry, other, surface) === relation).length;
  const confused = entries.filter((entry) => count(entry, "confused") > 0);
  const shared = all.filter((entry) => !confused.includes(entry)).sort((a, b) => count(a, "wider") - count(b, "wider"));
  return [
    { name, entries: shared, isShared: true },
    ...confused.map((entry) => ({ name: ownName(name, entry), entries: [entry] })),
  ];
}
