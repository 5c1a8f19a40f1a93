// Reads `html"<a href='${link}'>${name}</a>"`, which becomes
//
//     Html("<a href='${escapeHtml(htmlAddress(htmlText(link)))}'>${htmlContent(name)}</a>")
import { type ast, grammar, type Span, type Syntax } from "@stormc/parser";
import { callLibrary } from "../nodes.ts";
import { unfinishedHtml, unsafeHtmlValue } from "./errors.ts";
import { HtmlScanner, type Place } from "./html-place.ts";

function call(name: string, argument: ast.Expr): ast.Expr {
  return callLibrary(argument.span, `web:html:${name}`, argument);
}

function escaped(cursor: grammar.Cursor, part: ast.Interpolation, place: Place): ast.Expr {
  const { span } = part.value;
  const value: ast.Expr = part.formats.length === 0 ? part.value : { kind: "string", span, parts: [part] };
  if (place.kind === "content") return call("htmlContent", value);
  if (place.kind === "unsafe") cursor.report(unsafeHtmlValue(span, place));
  const text = call("htmlText", value);
  return call("escapeHtml", place.kind === "address" ? call("htmlAddress", text) : text);
}

function literal(cursor: grammar.Cursor, span: Span, written: ast.Node<"string">): ast.Expr {
  const scanner = new HtmlScanner();
  let unread = written.parts.filter((part) => typeof part === "string").join("");
  const parts = written.parts.map((part): string | ast.Interpolation => {
    if (typeof part !== "string") return { value: escaped(cursor, part, scanner.place(unread)), formats: [] };
    scanner.read(part);
    unread = unread.slice(part.length);
    return part;
  });
  if (!scanner.isWhole) cursor.report(unfinishedHtml(span));
  return call("Html", { kind: "string", span, parts });
}

function atom(cursor: grammar.Cursor): ast.Expr | undefined {
  const { kind } = cursor.peek(1);
  if (!cursor.at("html") || (kind !== "string" && kind !== "stringStart")) return undefined;
  const { start } = cursor.advance();
  const written = grammar.parseString(cursor) as ast.Node<"string">;
  return literal(cursor, cursor.spanFrom(start), written);
}

export const htmlSyntax: Syntax = { package: "web:html", atom };
