import type { ast, SourceFile } from "@stormc/parser";
import type { FileScope } from "../model/entities.ts";
import type { Package } from "./package.ts";

/** A comment that could be the end of a string or of a block comment is left alone. */
const COMMENT_LINE = /^[ \t]*\/\/[^"*}\n]*$/gm;

function withoutLayout(text: string): string {
  return text
    .replace(COMMENT_LINE, "")
    .replace(/[ \t]+/g, " ")
    .replace(/ ?\n\s*/g, "\n")
    .trim();
}

/**
 * What of a file can change the meaning of other packages: all but its layout and the bodies of its functions. The
 * bodies in values count, because a caller copies less if a member function leaves the value alone.
 */
export function outlineOf({ text }: SourceFile, syntax: ast.FileSyntax): string {
  const pieces: string[] = [];
  let at = 0;
  const visit = (definition: ast.Definition | ast.Member, inValue: boolean): void => {
    if (definition.kind === "class" || definition.kind === "value") {
      for (const member of definition.members) visit(member, definition.kind === "value");
    } else if (definition.kind === "function" && definition.body.kind === "block") {
      const { start, end } = definition.body.block.span;
      pieces.push(withoutLayout(text.slice(at, start)), inValue ? text.slice(start, end) : "{}");
      at = end;
    }
  };
  for (const definition of syntax.definitions) visit(definition, false);
  return pieces.join("") + withoutLayout(text.slice(at));
}

/** The packages in which a name of this file may be looked up. None of them is read for this, but those it uses. */
export function mentionedPackages(file: FileScope, syntax: ast.FileSyntax): Set<Package> {
  const { root, core } = file.package.program;
  const mentioned = new Set(file.uses());
  for (const start of [file.package, root, core, ...file.uses()]) {
    for (const { parts } of syntax.qualified) {
      let at = start;
      for (let index = 0; index < parts.length - 1; index++) {
        const child = at.child(parts[index].text);
        if (!child) break;
        at = child;
      }
      mentioned.add(at);
    }
  }
  return mentioned;
}
