import type { ast, Diagnostic, Span } from "@stormc/parser";
import type { Context, Field, Package, StormFunction } from "./entities.ts";

export type NumberKind = "Byte" | "Int" | "Nat" | "Long" | "Word" | "Float" | "Double";

/** The types that are not JavaScript objects of our own making. */
export type Primitive = NumberKind | "Bool" | "Char" | "Str" | "Js" | "Storage" | "Maybe" | "enum";

/** `never` is the type of a jump. `error` stands where an error was reported, and fits everywhere. */
export type Category = "value" | "class" | "actor" | "void" | "never" | "error";

/** What a type's definition says once its names are resolved. Each part is worked out on first use. */
export interface TypeDetails {
  base(): Type | undefined;
  category(): Category;
  fields(): readonly Field[];
  /** Functions declared in this type, not inherited. Constructors go by the name `CONSTRUCTOR`. */
  functions(name: string): readonly StormFunction[];
  /** Errors in the members, which count against each function that uses the type. */
  errors(): readonly Diagnostic[];
}

export interface TypeOrigin {
  readonly name: string;
  readonly context?: Context;
  readonly span?: Span;
  readonly definition?: ast.TypeDefinition | ast.EnumDefinition;
  readonly typeArgs?: readonly Type[];
  readonly primitive?: Primitive;
}

let nextId = 0;

/** Types are compared by identity: each template instance is made once. */
export class Type {
  readonly kind = "type";
  readonly id = nextId++;
  readonly name: string;
  /** Where the type is defined. */
  readonly context: Context | undefined;
  readonly span: Span | undefined;
  readonly definition: ast.TypeDefinition | ast.EnumDefinition | undefined;
  readonly typeArgs: readonly Type[];
  readonly primitive: Primitive | undefined;
  readonly package: Package | undefined;
  readonly library: boolean;
  readonly details: TypeDetails;

  constructor(origin: TypeOrigin, describe: (type: Type) => TypeDetails) {
    this.name = origin.name;
    this.context = origin.context;
    this.span = origin.span;
    this.definition = origin.definition;
    this.typeArgs = origin.typeArgs ?? [];
    this.primitive = origin.primitive;
    this.package = origin.context?.file.package;
    this.library = this.package?.library ?? true;
    this.details = describe(this);
  }

  get base(): Type | undefined {
    return this.details.base();
  }

  get category(): Category {
    return this.details.category();
  }

  /** The member variables declared here, without those of the base. */
  get fields(): readonly Field[] {
    return this.details.fields();
  }

  get errors(): readonly Diagnostic[] {
    return this.details.errors();
  }

  functions(name: string): readonly StormFunction[] {
    return this.details.functions(name);
  }
}

function markerType(name: string, category: Category): Type {
  return new Type({ name }, () => ({
    base: () => undefined,
    category: () => category,
    fields: () => [],
    functions: () => [],
    errors: () => [],
  }));
}

export const voidType: Type = markerType("void", "void");
export const neverType: Type = markerType("never", "never");
export const errorType: Type = markerType("?", "error");

/** Whether variables of this type refer to an object that others may share. */
export function isObject(type: Type): boolean {
  const category = type.category;
  return category === "class" || category === "actor";
}

/** A value with member variables, as opposed to a primitive. */
export function isRecord(type: Type): boolean {
  return type.primitive === undefined && type.category === "value";
}

/** The T of a `T?`. */
export function maybeContent(type: Type): Type | undefined {
  return type.primitive === "Maybe" ? type.typeArgs[0] : undefined;
}

export function isCoreTemplate(type: Type, name: string): boolean {
  return type.name === name && type.typeArgs.length > 0 && type.library;
}

/** The number of inheritance steps from `type` up to `ancestor`, if it has that ancestor. */
export function distance(type: Type, ancestor: Type): number | undefined {
  let steps = 0;
  for (let at: Type | undefined = type; at; at = at.base, steps++) {
    if (at === ancestor) return steps;
  }
  return undefined;
}

export function inherits(type: Type, ancestor: Type): boolean {
  return distance(type, ancestor) !== undefined;
}

export function commonBase(a: Type, b: Type): Type | undefined {
  for (let at: Type | undefined = a; at; at = at.base) {
    if (inherits(b, at)) return at;
  }
  return undefined;
}

/** The type and its bases, nearest first. */
export function lineage(type: Type): Type[] {
  const types: Type[] = [];
  for (let at: Type | undefined = type; at; at = at.base) types.push(at);
  return types;
}

/** Every member variable, those of the bases first. */
export function allFields(type: Type): Field[] {
  return lineage(type)
    .reverse()
    .flatMap((at) => at.fields);
}
