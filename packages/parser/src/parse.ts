import type { Definition, FileSyntax, Path } from "./ast.ts";
import { readEitherWay } from "./comment.ts";
import { Cursor } from "./cursor.ts";
import { parseItems, type Section } from "./definition.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { withoutEchoes } from "./echoes.ts";
import * as errors from "./errors.ts";
import { withUseHints } from "./missing-syntax.ts";
import { recoverDefinition } from "./recovery.ts";
import type { SourceFile } from "./source.ts";
import type { Syntax } from "./syntax.ts";
import { parsePath } from "./type.ts";

/** `use` is also a valid name for a type, in which case a function or a global follows. */
export function atUse(cursor: Cursor): boolean {
  const after = cursor.peek(2).text;
  return cursor.at("use") && cursor.peek(1).kind === "word" && after !== "(" && after !== "on";
}

/** Undefined if the `use` is broken or names the macro package. */
export function parseUse(cursor: Cursor, late: boolean, syntaxes: readonly Syntax[]): Path | undefined {
  const first = cursor.index;
  try {
    if (late) cursor.report(errors.lateUse(cursor.spanOf(cursor.token)));
    cursor.advance();
    const path = parsePath(cursor, "alone");
    const name = path.parts.map((part) => part.text).join(":");
    const syntax = syntaxes.find((each) => each.package === name);
    if (syntax && !cursor.syntaxes.includes(syntax)) cursor.syntaxes.push(syntax);
    const isMacros = name === "lang:bs:macro" && !syntax;
    if (isMacros) {
      cursor.report(errors.unsupportedMacros(path.span));
      cursor.macrosReported = true;
    }
    if (cursor.at(".")) cursor.unexpected("';'", "the parts of a name are joined by colons, as in use core:io;");
    cursor.semicolon();
    return isMacros ? undefined : path;
  } catch (thrown) {
    recoverDefinition(cursor, thrown, first, 0);
    return undefined;
  }
}

interface Parsed {
  readonly syntax: FileSyntax;
  readonly diagnostics: Diagnostic[];
  /** For `SourceFile.soundBodies`. */
  readonly soundBodies: number[];
}

/**
 * Always gives a tree, and the errors in source order. With `library`, the dialect of stormc's own packages is
 * accepted too.
 */
export function parse(file: SourceFile, options: { library: boolean; syntaxes?: readonly Syntax[] }): Parsed {
  const { library, syntaxes = [] } = options;
  if (file.soundBodies?.length) {
    const quick = new Cursor(file, library, "shortest", { skipping: file.soundBodies });
    const parsed = parseFile(quick, syntaxes);
    if (parsed.diagnostics.length === 0 && quick.skipped === 0) return parsed;
  }
  const { cursor, comments, syntax, diagnostics, soundBodies } = readEitherWay(file.text, (reading) => {
    const tried = new Cursor(file, library, reading);
    return { cursor: tried, comments: reading, ...parseFile(tried, syntaxes) };
  });
  const unused = syntaxes.filter((each) => !cursor.syntaxes.includes(each));
  const errorsWith = (added: Syntax): Diagnostic[] => {
    const trial = new Cursor(file, library, comments);
    trial.syntaxes.push(added);
    return parseFile(trial, syntaxes).diagnostics;
  };
  return { syntax, diagnostics: withUseHints(file, diagnostics, unused, errorsWith), soundBodies };
}

function parseFile(cursor: Cursor, syntaxes: readonly Syntax[]): Parsed {
  const section: Section = { isMember: false, visibility: "public", thread: undefined };
  const uses: Path[] = [];
  const definitions: Definition[] = [];
  while (cursor.token.kind !== "end") {
    if (atUse(cursor)) {
      const path = parseUse(cursor, definitions.length > 0, syntaxes);
      if (path !== undefined) uses.push(path);
    } else {
      for (const item of parseItems(cursor, section)) if (item.kind !== "field") definitions.push(item);
    }
  }
  const qualified = cursor.qualified.filter((path) => !uses.includes(path));
  const diagnostics = cursor.diagnostics.sort((a, b) => a.span.start - b.span.start);
  return {
    syntax: { uses, definitions, qualified },
    diagnostics: withoutEchoes(cursor.file, cursor.tokens, diagnostics),
    soundBodies: diagnostics.length === 0 ? cursor.soundBodies : [],
  };
}
