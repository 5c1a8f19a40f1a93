import type { ast, SourceFile, Span } from "@stormc/parser";
import type { Package } from "../definitions/package.ts";
import type { Type } from "./type.ts";
import type { Body } from "./typed.ts";

export type { Package };

export interface FileScope {
  readonly source: SourceFile;
  readonly package: Package;
  /** The used packages and all that they export, in lookup order. */
  uses(): readonly Package[];
  /** Whether an earlier error may have hidden definitions, so that a missing name is no news. */
  incomplete(): boolean;
}

/** The place of a definition, from which its names are looked up. */
export interface Context {
  readonly file: FileScope;
  /** The innermost enclosing type. */
  readonly type: Type | undefined;
  /** The arguments of the enclosing templates. */
  readonly bindings: ReadonlyMap<string, Type>;
}

interface Defined {
  readonly name: string;
  readonly span: Span;
  readonly context: Context;
  readonly visibility: ast.Visibility;
}

export interface NamedThread extends Defined {
  readonly kind: "thread";
}

/** Where code must run: on a named thread, on that of its `on ?` actor, or anywhere. */
export type RunsOn = NamedThread | "dynamic" | undefined;

export interface Field extends Defined {
  readonly kind: "field";
  readonly owner: Type;
  readonly type: Type;
  readonly initial: ast.Expr | undefined;
}

export interface Global extends Defined {
  readonly kind: "global";
  readonly type: Type;
  readonly thread: NamedThread | undefined;
  readonly initial: ast.Expr | undefined;
}

export type Implementation =
  | { readonly kind: "block"; readonly block: ast.Node<"block">; readonly hasErrors: boolean }
  | { readonly kind: "extern"; readonly span: Span; readonly code: string }
  | { readonly kind: "intrinsic"; readonly name: string }
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "generated"; readonly build: (fn: StormFunction) => Body }
  | { readonly kind: "none" };

export interface StormFunction extends Defined {
  readonly kind: "function";
  readonly role: "free" | "member" | "static" | "constructor";
  /** A member's first parameter is `this`. A constructor has no such parameter, and its result is its type. */
  readonly params: readonly Type[];
  readonly paramNames: readonly ast.Name[];
  readonly result: Type;
  readonly returnsReference: boolean;
  /** The words after the colon, and `assign` or `cast`. */
  readonly options: ReadonlySet<string>;
  readonly thread: RunsOn;
  readonly typeArgs: readonly Type[];
  readonly implementation: Implementation;
  /** The functions of base classes that a call may reach this one through. */
  readonly overrides: StormFunction[];
  /** What traces call a function that has no name of its own. */
  readonly label?: string;
  readonly initializes?: Global;
  readonly starts?: Global;
  /** Set for what no name leads to, such as the statements of an input. */
  readonly standsAlone?: boolean;
}

export interface FunctionTemplate extends Defined {
  readonly kind: "functionTemplate";
  readonly definition: ast.FunctionDefinition;
  readonly instances: Map<string, StormFunction | undefined>;
}

export interface TypeTemplate extends Defined {
  readonly kind: "typeTemplate";
  readonly definition: ast.TypeDefinition;
  readonly instances: Map<string, Type | undefined>;
}

export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly span: Span;
  readonly type: Type;
  /** Another name for a place, such as the `this` of a value. */
  readonly reference: boolean;
  /** Set for one that the checker has made for part of an expression. It ends with its statement. */
  temporary: boolean;
  used: boolean;
  /** Whether it, or a value inside it, is assigned after its declaration. */
  assigned: boolean;
  /** The member functions of values that were called on it or on a value inside it, and so may change it. */
  readonly receiverOf: StormFunction[];
}

/** What has a name without parameters. */
export type Named = Type | TypeTemplate | NamedThread;

/** What a package or a type offers to overload resolution. */
export type Callable = StormFunction | FunctionTemplate | Field | Global;

export const CONSTRUCTOR = "init()";

export function isLibrary(entity: { readonly context: Context }): boolean {
  return entity.context.file.package.library;
}

export function newVariable(name: string, span: Span, type: Type, reference = false): Variable {
  return {
    kind: "variable",
    name,
    span,
    type,
    reference,
    temporary: false,
    used: false,
    assigned: false,
    receiverOf: [],
  };
}

export function paramsOf(entity: Callable | Named): readonly Type[] {
  if (entity.kind === "function") return entity.params;
  return entity.kind === "field" ? [entity.owner] : [];
}
