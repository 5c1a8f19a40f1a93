import { descend, type Package, type Site } from "@stormc/checker";
import { type ast, grammar, type Span, type Syntax } from "@stormc/parser";
import { deferred } from "../nodes.ts";
import { packageObject } from "./package-object.ts";

const OTHER_MACROS = new Set(["named", "name", "pattern", "reload", "dump"]);

/** The parts of the name in `named{a:b}`. Undefined, taking nothing, if the braces hold anything else. */
function parseBracedName(cursor: grammar.Cursor): string[] | undefined {
  const { closer } = cursor.peek(1);
  const inside = cursor.tokens.slice(cursor.index + 2, closer);
  const alternates = inside.every((token, at) => (at % 2 === 0 ? token.kind === "word" : token.text === ":"));
  if (!alternates || inside.at(-1)?.text === ":") return undefined;
  cursor.moveTo(closer + 1);
  return inside.filter(({ kind }) => kind === "word").map(({ text }) => text);
}

function findPackage(names: readonly string[], { context: { file } }: Site): Package | undefined {
  const { root, core } = file.package.program;
  for (const start of [file.package, root, core, ...file.uses()]) {
    const found = descend(start, names);
    if (found) return found;
  }
  return undefined;
}

function named(span: Span, names: readonly string[], member: string | undefined): ast.Expr {
  return deferred(span, (site) => {
    const pkg = findPackage(names, site);
    if (pkg) return packageObject(span, pkg, member);
    site.report({ ...grammar.unsupportedMacros(span), label: `there is no package named '${names.join(":")}'` });
    return { kind: "error", span };
  });
}

export const macroSyntax: Syntax = {
  package: "lang:bs:macro",

  atom(cursor) {
    const { token } = cursor;
    if (cursor.peek(1).text !== "{") return undefined;
    const names = token.text === "named" ? parseBracedName(cursor) : undefined;
    if (names) return named(cursor.spanFrom(token.start), names, cursor.at(".") ? cursor.peek(1).text : undefined);
    return OTHER_MACROS.has(token.text) ? cursor.fail(grammar.unsupportedMacros(cursor.spanOf(token))) : undefined;
  },
};
