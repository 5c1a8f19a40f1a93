// Which types have a JSON form. It reads definitions, and asks no type for its functions.
import { decoratorsOf, descend, lineage, type Package, type Type, writtenFunctions } from "@stormc/checker";

export const PACKAGE: readonly string[] = ["json"];
export const OPTION = "jsonSerializable";

const SCALARS = ["Bool", "Byte", "Int", "Nat", "Long", "Word", "Float", "Double", "Str", "enum"];

export function isScalar(type: Type): boolean {
  return SCALARS.includes(type.primitive ?? "");
}

export function isJsonValue(type: Type): boolean {
  return type.library && type.name === "JsonValue";
}

/** The type of the elements of an array, or of a map whose keys are strings. */
export function elementOf(type: Type): Type | undefined {
  if (!type.library) return undefined;
  const [first, second] = type.typeArgs;
  if (type.name === "Array") return first;
  return type.name === "Map" && first.primitive === "Str" ? second : undefined;
}

export function isJsonSerializable(type: Type): boolean {
  return decoratorsOf(type).some(({ name }) => name === OPTION);
}

/** A type of the `json` package, in the program that `neighbour` belongs to. */
export function libraryType(neighbour: Type, name: string): Type {
  const json = descend((neighbour.package as Package).program.root, PACKAGE) as Package;
  return json.named(name).find((named) => named.kind === "type") as Type;
}

export function hasWrittenConstructor(type: Type): boolean {
  const jsonValue = libraryType(type, "JsonValue");
  return ["init", "cast"].some((name) => writtenFunctions(type, name, jsonValue).length > 0);
}

export function hasWrittenToJson(type: Type): boolean {
  return writtenFunctions(type, "toJson", undefined).length > 0;
}

export function canBeRead(type: Type): boolean {
  return isJsonSerializable(type) || hasWrittenConstructor(type);
}

export function canBeWritten(type: Type): boolean {
  return [...lineage(type)].some((each) => isJsonSerializable(each) || hasWrittenToJson(each));
}
