import type { Field, Global, StormFunction } from "./entities.ts";
import { isCoreTemplate, type Type } from "./type.ts";

/** A type as a programmer would write it. */
export function typeName(type: Type): string {
  const args = type.typeArgs.map(typeName);
  const arrow = args.some((name) => name.includes("->"));
  if (isCoreTemplate(type, "Fn")) return `fn(${args.slice(1).join(", ")})->${args[0]}`;
  if (isCoreTemplate(type, "Array") && !arrow) return `${args[0]}[]`;
  if (isCoreTemplate(type, "Maybe") && !arrow) return `${args[0]}?`;
  if (isCoreTemplate(type, "Map") && !/[?>]/.test(args.join())) return `${args[0]}->${args[1]}`;
  const outer = type.context?.type;
  return `${outer ? `${typeName(outer)}:` : ""}${type.name}${args.length > 0 ? `<${args.join(", ")}>` : ""}`;
}

/** A type's full name in the notation that Storm prints at run time: `core.Array(core.Int)`. */
export function runtimeTypeName(type: Type): string {
  const outer = type.context?.type;
  const prefix = outer ? [runtimeTypeName(outer)] : (type.package?.path ?? []);
  const args = type.typeArgs.length > 0 ? `(${type.typeArgs.map(runtimeTypeName).join(", ")})` : "";
  return [...prefix, type.name].join(".") + args;
}

/** The name of a function in traces and messages: `f`, `Shape:area` or `Shape:init`. */
export function functionName(fn: StormFunction): string {
  if (fn.label) return fn.label;
  const owner = fn.context.type;
  const name = fn.role === "constructor" ? "init" : fn.name;
  return owner ? `${typeName(owner)}:${name}` : name;
}

export function signature(entity: StormFunction | Field | Global): string {
  if (entity.kind === "global") return entity.name;
  if (entity.kind === "field") return `${typeName(entity.owner)}:${entity.name}`;
  const params = entity.params.slice(entity.role === "member" ? 1 : 0).map(typeName);
  return `${entity.role === "constructor" ? typeName(entity.result) : functionName(entity)}(${params.join(", ")})`;
}
