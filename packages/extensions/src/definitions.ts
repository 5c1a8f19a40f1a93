// Builders for the definitions that extensions give.
import type { ast, Preamble, Span } from "@stormc/parser";
import { block } from "./nodes.ts";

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

export function definedClass(heading: Heading, base: ast.Path | undefined, members: ast.Member[]): ast.TypeDefinition {
  return { kind: "class", ...heading, base, thread: undefined, sectionThread: undefined, options: [], members };
}
