// Builders for the definitions that servers and services stand for.
import { type ast, grammar, libraryPath, type Preamble, type Span } from "@stormc/parser";
import { block } from "../nodes.ts";

export type Heading = Pick<ast.FunctionDefinition, "span" | "name" | keyof Preamble>;

export function headingAt(span: Span, name: string, visibility: ast.Visibility = "public"): Heading {
  return { span, name: { span, text: name }, visibility, doc: undefined, typeParams: [], requirements: [] };
}

export function definedFunction(
  heading: Heading,
  { statements, ...parts }: Partial<ast.FunctionDefinition> & { readonly statements?: ast.Expr[] },
): ast.FunctionDefinition {
  // An outline leaves out the text of bodies, and these have none.
  const nowhere = { ...heading.span, end: heading.span.start };
  const body: ast.FunctionBody = statements
    ? { kind: "block", block: block(nowhere, ...statements), hasErrors: false }
    : { kind: "none" };
  const plain = { form: "plain", result: undefined, params: [], options: [], thread: undefined } as const;
  return { kind: "function", ...heading, ...plain, returnsReference: false, body, ...parts };
}

export function call(span: Span, name: string, ...args: ast.Expr[]): ast.Expr {
  return { kind: "name", span, path: grammar.simplePath(span, name), args };
}

/** A call of a template of the library, with its one type argument. */
export function callTemplate(span: Span, name: string, type: ast.Path, ...args: ast.Expr[]): ast.Expr {
  const path = libraryPath(span, name);
  const parts = path.parts.map((part, at) => (at === path.parts.length - 1 ? { ...part, typeArgs: [type] } : part));
  return { kind: "name", span, path: { ...path, parts }, args };
}
