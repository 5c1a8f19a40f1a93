// What each Storm type is in JavaScript.
import { isCoreTemplate, lineage, runtimeTypeName, type Type, voidType } from "@stormc/checker";
import type { ast } from "@stormc/parser";

export const INTEROP: readonly string[] = ["core", "interop"];

export type Mapping =
  | { readonly kind: "void" | "boolean" | "number" | "bigint" | "string" | "char" | "enum" | "bytes" | "json" }
  | { readonly kind: "maybe" | "array" | "set" | "promise"; readonly item: Type }
  | { readonly kind: "map"; readonly key: Type; readonly value: Type }
  | { readonly kind: "function"; readonly result: Type; readonly params: readonly Type[] }
  // A value of a `js` block is a plain object, and a class of one is JavaScript's own object.
  | { readonly kind: "record" | "foreign" }
  | { readonly kind: "error" | "object" | "actor" | "value" };

const records = new WeakSet<ast.Definition>();

export function markRecord(definition: ast.TypeDefinition): void {
  records.add(definition);
}

export function isLibraryType(type: Type, name: string): boolean {
  return type.library && runtimeTypeName(type) === name;
}

/** The T of a `flow:Sequence<T>`. */
export function sequenceItem(type: Type): Type | undefined {
  return isCoreTemplate(type, "Sequence") ? type.typeArgs[0] : undefined;
}

function primitiveMapping(type: Type): Mapping {
  switch (type.primitive) {
    case "Bool":
      return { kind: "boolean" };
    case "Long":
    case "Word":
      return { kind: "bigint" };
    case "Str":
      return { kind: "string" };
    case "Char":
      return { kind: "char" };
    case "enum":
      return { kind: "enum" };
    case "Maybe":
      return { kind: "maybe", item: type.typeArgs[0] };
    default:
      return { kind: "number" };
  }
}

export function mappingOf(type: Type): Mapping {
  if (type === voidType) return { kind: "void" };
  if (type.primitive) return primitiveMapping(type);
  const [first, ...rest] = type.typeArgs;
  const isOneOf = (...names: string[]): boolean => names.some((name) => isCoreTemplate(type, name));
  if (isOneOf("Array")) return { kind: "array", item: first };
  if (isOneOf("Set", "RefSet")) return { kind: "set", item: first };
  if (isOneOf("Map", "RefMap")) return { kind: "map", key: first, value: rest[0] };
  if (isOneOf("Fn")) return { kind: "function", result: first, params: rest };
  if (isOneOf("Future")) return { kind: "promise", item: first };
  if (isLibraryType(type, "core.io.Buffer")) return { kind: "bytes" };
  if (isLibraryType(type, "json.JsonValue")) return { kind: "json" };
  if (type.definition && records.has(type.definition)) return { kind: "record" };
  if (type.category === "value" || type.category === "actor") return { kind: type.category };
  const descendsFrom = (name: string): boolean => lineage(type).some((at) => isLibraryType(at, name));
  if (descendsFrom("core.interop.JsObject")) return { kind: "foreign" };
  return { kind: descendsFrom("core.Exception") ? "error" : "object" };
}
