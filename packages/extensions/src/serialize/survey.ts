import {
  decoratorsOf,
  descend,
  type Field,
  runtimeTypeName,
  type Type,
  typeName,
  writtenFunctions,
} from "@stormc/checker";
import type { ast, Diagnostic, Span } from "@stormc/parser";
import * as errors from "./errors.ts";

export const PACKAGE: readonly string[] = ["util", "serialize"];
export const OPTION = "serializable";

const CONTAINERS = ["Array", "Maybe", "Map", "RefMap", "Set", "RefSet"];
const PRIMITIVES = ["Bool", "Byte", "Int", "Nat", "Long", "Word", "Float", "Double", "Str"];

export function isNumberOrText(type: Type): boolean {
  return PRIMITIVES.includes(type.primitive ?? "");
}

export function isSerializable(type: Type): boolean {
  return decoratorsOf(type).some(({ name }) => name === OPTION);
}

export function isProtocol(type: Type | undefined): boolean {
  return type?.library === true && runtimeTypeName(type) === "core.io.Protocol";
}

/** The base whose members are stored before the type's own. */
export function storedBase(type: Type): Type | undefined {
  const { base } = type;
  return base && (isSerializable(base) || (isProtocol(base) && !isCustom(type))) ? base : undefined;
}

function written(type: Type, name: string, stream: "ObjIStream" | "ObjOStream"): ast.FunctionDefinition | undefined {
  const io = type.package && descend(type.package.program.core, ["io"]);
  const param = io?.named(stream).find((named) => named.kind === "type");
  return writtenFunctions(type, name, param)[0];
}

export function writtenWrite(type: Type): ast.FunctionDefinition | undefined {
  return written(type, "write", "ObjOStream");
}

export function writtenConstructor(type: Type): ast.FunctionDefinition | undefined {
  return written(type, "init", "ObjIStream");
}

export function writtenRead(type: Type): ast.FunctionDefinition | undefined {
  return written(type, "read", "ObjIStream");
}

/** Whether the type's author wrote the code that stores its members. */
export function isCustom(type: Type): boolean {
  return !type.library && (writtenWrite(type) !== undefined || writtenConstructor(type) !== undefined);
}

/** What is left of a type when its containers are taken away. */
function contents(type: Type): Type[] {
  return type.library && CONTAINERS.includes(type.name) ? type.typeArgs.flatMap(contents) : [type];
}

/** Whether reading these members may come upon a link to the object that holds them. */
export function mayLinkBack(fields: readonly Field[]): boolean {
  const reached = new Set(fields.flatMap((field) => contents(field.type)));
  for (const type of reached) {
    if (type.library) continue;
    if (type.category !== "value") return true;
    if (type.base) reached.add(type.base);
    for (const field of type.fields) for (const inner of contents(field.type)) reached.add(inner);
  }
  return false;
}

function canBeStored(type: Type): boolean {
  if (type.primitive === "enum" || type.category === "error") return true;
  if (!type.library) return isSerializable(type);
  return isNumberOrText(type) || isProtocol(type) || ["Url", "QueryUrl"].includes(type.name);
}

function memberErrors(field: Field): Diagnostic[] {
  const type = contents(field.type).find((inner) => !canBeStored(inner));
  if (!type) return [];
  const own = !type.library && type.category !== "actor";
  return [errors.memberNotSerializable(field.span, { member: field.name, type: typeName(type), own })];
}

function customErrors(type: Type): Diagnostic[] {
  const [write, init] = [writtenWrite(type), writtenConstructor(type)];
  const only = write && init ? undefined : (write ?? init);
  const missing = write ? "init(ObjIStream)" : "write(ObjOStream)";
  return only ? [errors.halfCustom(only.name.span, { type: typeName(type), missing })] : [];
}

/** What keeps a type with the option from being serializable. */
export function obstacles(type: Type): Diagnostic[] {
  const span = type.span as Span;
  if (type.category === "actor") return [errors.actorNotSerializable(span, { type: typeName(type) })];
  const found = writtenFunctions(type, "serializedType", undefined).map(({ name }) =>
    errors.writtenSerializedType(name.span, undefined),
  );
  if (isCustom(type)) return [...found, ...customErrors(type)];
  const { base } = type;
  if (base && !storedBase(type) && !(base.library && base.name === "Object")) {
    found.push(errors.baseNotSerializable(span, { type: typeName(type), base: typeName(base), own: !base.library }));
  }
  return [...found, ...type.fields.flatMap(memberErrors)];
}
