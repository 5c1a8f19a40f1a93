// WITH keeps its connection in a variable, which the queries inside find as they would any other.
import { errorType, lineage, maybeContent, type Site, type Type, typeName } from "@stormc/checker";
import { type ast, internalName, type Span } from "@stormc/parser";
import { block, callLibrary, declare, deferred, local } from "../nodes.ts";
import * as errors from "./errors.ts";

const CONNECTION = internalName("connection");

export function isConnection(type: Type): boolean {
  return lineage(type).some(({ library, name }) => library && (name === "DBConnection" || name === "TypedConnection"));
}

export function connectionType(site: Site, span: Span): Type {
  return site.typeOf(local(span, CONNECTION));
}

/** The untyped connection. */
export function connectionAt(span: Span): ast.Expr {
  return callLibrary(span, "sql:connectionOf", local(span, CONNECTION));
}

export function withConnection(span: Span, connection: ast.Expr, body: ast.Expr): ast.Expr {
  const check = deferred(span, (site): ast.Expr => {
    const type = connectionType(site, span);
    if (type !== errorType && !isConnection(type)) {
      const maybe = isConnection(maybeContent(type) ?? errorType);
      site.report(errors.notAConnection(connection.span, { type: typeName(type), maybe }));
    }
    return { kind: "empty", span };
  });
  return block(span, declare(connection.span, CONNECTION, connection), check, body);
}
