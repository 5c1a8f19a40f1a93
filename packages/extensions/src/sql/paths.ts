import { type ast, libraryPath, type Span } from "@stormc/parser";

/** Such as `core:Maybe<T>`. */
export function templatePath(span: Span, name: string, argument: ast.Path): ast.Path {
  const path = libraryPath(span, name);
  return { ...path, parts: path.parts.with(-1, { ...path.parts[path.parts.length - 1], typeArgs: [argument] }) };
}

export function callTemplate(span: Span, name: string, argument: ast.Path, ...args: ast.Expr[]): ast.Expr {
  return { kind: "name", span, path: templatePath(span, name, argument), args };
}
