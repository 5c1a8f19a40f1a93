// Builders for the syntax trees that extensions give.
import type { Site } from "@stormc/checker";
import { type ast, grammar, libraryPath, type Span } from "@stormc/parser";

export function text(span: Span, value: string): ast.Expr {
  return { kind: "string", span, parts: [value] };
}

export function local(span: Span, name: string): ast.Expr {
  const path = { span, parts: [{ span, text: name, typeArgs: [] }], shorthand: false };
  return { kind: "name", span, path, args: undefined };
}

export function declare(span: Span, name: string, value: ast.Expr): ast.Expr {
  return { kind: "declare", span, type: undefined, name: { span, text: name }, initial: { kind: "value", value } };
}

export function block(span: Span, ...items: ast.Expr[]): ast.Node<"block"> {
  return { kind: "block", span, items };
}

export function call(span: Span, name: string, ...args: ast.Expr[]): ast.Expr {
  return { kind: "name", span, path: grammar.simplePath(span, name), args };
}

/** A call of a function or constructor of the library, such as `test:Check`. */
export function callLibrary(span: Span, name: string, ...args: ast.Expr[]): ast.Expr {
  return { kind: "name", span, path: libraryPath(span, name), args };
}

export function withTypeArgument(path: ast.Path, argument: ast.Path): ast.Path {
  return { ...path, parts: path.parts.with(-1, { ...path.parts[path.parts.length - 1], typeArgs: [argument] }) };
}

/** A call of a template of the library, with its one type argument. */
export function callTemplate(span: Span, name: string, type: ast.Path, ...args: ast.Expr[]): ast.Expr {
  return { kind: "name", span, path: withTypeArgument(libraryPath(span, name), type), args };
}

export function callMember(receiver: ast.Expr, name: string, ...args: ast.Expr[]): ast.Expr {
  const { span } = receiver;
  return { kind: "member", span, receiver, name: { span, text: name }, args };
}

export function choose(span: Span, test: ast.Expr, yes: ast.Expr, otherwise: ast.Expr): ast.Expr {
  const condition: ast.Condition = { kind: "test", span: test.span, value: test };
  return { kind: "if", span, branches: [{ condition, body: yes }], otherwise };
}

export function deferred(span: Span, expand: (site: Site) => ast.Expr): ast.Expr {
  return { kind: "deferred", span, expand };
}
