// Builders for the classes that a DATABASE declares.
import type { StormFunction, Supplied, Type } from "@stormc/checker";
import type { ast } from "@stormc/parser";

type Declared = Pick<ast.TypeDefinition, "span" | "name" | "visibility" | "doc" | "typeParams" | "requirements">;

function declared(name: ast.Name, doc: string): Declared {
  return { span: name.span, name, visibility: "public", doc, typeParams: [], requirements: [] };
}

export function classOf(name: ast.Name, doc: string, base: ast.Path, members: ast.Member[]): ast.TypeDefinition {
  return {
    kind: "class",
    ...declared(name, doc),
    base,
    thread: undefined,
    sectionThread: undefined,
    options: [],
    members,
  };
}

/** As a string of Storm's. Only a DEFAULT brings odd characters into one. */
export function stormString(text: string): string {
  const escaped = text.replace(/[\\"$]/g, "\\$&").replaceAll("\n", "\\n");
  return `"${escaped.replaceAll("\r", "\\r")}"`;
}

export interface Signature {
  readonly name: ast.Name;
  readonly doc: string;
  /** Undefined for a constructor. */
  readonly result?: ast.Path;
  readonly params: readonly (readonly [name: string, type: ast.Path])[];
}

/** `body` is in the library dialect. It knows the types that `bindings` gives. */
export function functionOf(
  { name, doc, result, params }: Signature,
  body: () => string,
  bindings: (fn: StormFunction) => [string, Type][] = () => [],
): ast.FunctionDefinition {
  const supply = (fn: StormFunction): Supplied => ({ package: ["sql"], text: body(), bindings: new Map(bindings(fn)) });
  return {
    kind: "function",
    ...declared(name, doc),
    form: result ? "plain" : (name.text as "init" | "cast"),
    result,
    returnsReference: false,
    params: params.map(([text, type]) => ({ name: { span: name.span, text }, type })),
    options: [],
    thread: undefined,
    body: { kind: "supplied", supply },
  };
}
