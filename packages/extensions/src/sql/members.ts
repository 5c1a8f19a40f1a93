// Builders for the classes that a DATABASE declares.
import type { StormFunction, Supplied, Type } from "@stormc/checker";
import type { ast, Span } from "@stormc/parser";
import { definedClass, definedFunction, headingAt } from "../definitions.ts";
import { typePath } from "./paths.ts";

export function classOf(name: ast.Name, doc: string, base: ast.Path, members: ast.Member[]): ast.TypeDefinition {
  return definedClass({ ...headingAt(name.span, name.text), doc }, base, members);
}

/** As a string of Storm's. Only a DEFAULT brings odd characters into one. */
export function stormString(text: string): string {
  const escaped = text.replace(/[\\"$]/g, "\\$&").replaceAll("\n", "\\n");
  return `"${escaped.replaceAll("\r", "\\r")}"`;
}

export type Param = readonly [name: string, type: ast.Path];

export interface Method {
  readonly name: string;
  readonly doc: string | undefined;
  /** Undefined for a constructor. */
  readonly result?: ast.Path;
  readonly params: readonly Param[];
  /** In the library dialect. */
  body(): string;
}

export function connectionParam(): Param {
  return ["db", typePath("sql:DBConnection")];
}

/** The body knows the types that `bindings` gives. */
export function functionOf(
  span: Span,
  { name, doc, result, params, body }: Method,
  bindings: (fn: StormFunction) => [string, Type][] = () => [],
): ast.FunctionDefinition {
  const supply = (fn: StormFunction): Supplied => ({ package: ["sql"], text: body(), bindings: new Map(bindings(fn)) });
  return definedFunction(
    { ...headingAt(span, name), doc },
    {
      form: result ? "plain" : (name as "init" | "cast"),
      result,
      params: params.map(([text, type]) => ({ name: { span, text }, type })),
      body: { kind: "supplied", supply },
    },
  );
}
