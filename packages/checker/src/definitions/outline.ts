import type { ast, SourceFile } from "@stormc/parser";
import type { FileScope } from "../model/entities.ts";
import type { Package } from "./package.ts";

/** A comment that could be the end of a block comment is left alone. */
const COMMENT_LINE = /^[ \t]*\/\/[^*}\n]*$/gm;
const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;

interface Range {
  readonly start: number;
  readonly end: number;
}

/** A file is cut into the bodies of its functions, the rest of each definition, and what lies between those. */
export interface Segment extends Range {
  readonly isBody: boolean;
  /** The definition whose code an edit here can change. */
  readonly definition: Range | undefined;
  /** Whether that code may have its own line and column in it, for a message. */
  readonly namesPlace: boolean;
}

/** Its `text` stays the same as long as other code sees no difference in the package, or the file. */
export interface Outline {
  readonly text: string;
  readonly files: readonly {
    readonly file: SourceFile;
    readonly text: string;
    readonly segments: readonly Segment[];
  }[];
}

function segmentsOf(text: string, definitions: readonly ast.Definition[]): Segment[] {
  const segments: Segment[] = [];
  let at = 0;
  const cut = (end: number, definition: Range | undefined, isBody = false, isGlobal = false): void => {
    const start = at;
    at = Math.max(at, end);
    segments.push({
      start,
      end: at,
      isBody,
      definition,
      namesPlace: isGlobal || /\b(assert|fail|check)\b/.test(text.slice(start, at)),
    });
  };
  // The definitions that an extension gives need not cover all of its syntax.
  const cutGap = (end: number): void =>
    cut(end, /["({]/.test(text.slice(at, end).replace(COMMENT, "")) ? { start: 0, end: text.length } : undefined);
  const visit = (definition: ast.Definition | ast.Member, outermost: Range): void => {
    if (definition.kind === "class" || definition.kind === "value") {
      for (const member of definition.members) visit(member, outermost);
    } else if (definition.kind === "function" && definition.body.kind === "block") {
      const { start, end } = definition.body.block.span;
      cut(start, outermost);
      cut(end, definition.span, true);
    }
  };
  for (const definition of definitions) {
    const { span, kind } = definition;
    cutGap(span.start);
    visit(definition, span);
    cut(span.end, span, false, kind === "global");
  }
  cutGap(text.length);
  return segments;
}

function withoutLayout(text: string): string {
  return text
    .replace(COMMENT_LINE, "")
    .replace(/[ \t]+/g, " ")
    .replace(/ ?\n\s*/g, "\n")
    .trim();
}

function withBlanks(text: string, ranges: readonly Range[]): string {
  let blanked = "";
  for (const { start, end } of ranges) blanked += text.slice(blanked.length, start).padEnd(end - blanked.length);
  return blanked + text.slice(blanked.length);
}

/** What of a file can change the meaning of other code: all but its layout and the bodies of its functions. */
export function outlineOf(
  file: SourceFile,
  { definitions }: ast.FileSyntax,
  isLeftOut: (definition: ast.Definition) => boolean,
): Outline["files"][number] {
  const text = withBlanks(
    file.text,
    definitions.filter(isLeftOut).map(({ span }) => span),
  );
  const segments = segmentsOf(
    text,
    definitions.filter((definition) => !isLeftOut(definition)),
  );
  const pieces = segments.map(({ start, end, isBody, definition }) => {
    const piece = isBody ? "{}" : text.slice(start, end);
    // The layout of a string counts.
    return definition && piece.includes('"') ? piece : withoutLayout(piece);
  });
  return { file, text: pieces.join("\0"), segments };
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
