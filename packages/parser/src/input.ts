// What is typed at the top loop: uses, definitions and statements, in any order.
import type { Definition, Expr, Path } from "./ast.ts";
import { type CommentReading, readEitherWay } from "./comment.ts";
import { Cursor } from "./cursor.ts";
import { parseItems, type Section } from "./definition.ts";
import type { Diagnostic } from "./diagnostic.ts";
import { withoutEchoes } from "./echoes.ts";
import { STRAY_BRACE } from "./errors.ts";
import { atUse, parseUse } from "./parse.ts";
import type { SourceFile } from "./source.ts";
import { parseStatement } from "./statement.ts";
import type { Syntax } from "./syntax.ts";
import type { Token } from "./token.ts";

export type InputItem =
  | { readonly kind: "use"; readonly path: Path }
  | { readonly kind: "definition"; readonly definition: Definition }
  | { readonly kind: "statement"; readonly statement: Expr };

export interface Input {
  readonly file: SourceFile;
  readonly items: readonly InputItem[];
  readonly qualified: readonly Path[];
  /** Those of the first item that has any. */
  readonly diagnostics: readonly Diagnostic[];
  /** Whether more lines could still make it right. */
  readonly unfinished: boolean;
}

class InputCursor extends Cursor {
  /** Where the item at hand first went wrong. */
  failedAt: number | undefined;

  /** The last semicolon may be left out, so the end looks like one. It is never an empty statement, though. */
  constructor(file: SourceFile, comments: CommentReading) {
    super(file, false, comments);
    Object.assign(this.tokens[this.tokens.length - 1], { text: ";" });
  }

  /** A statement can come first here, and then what is before it is that semicolon too. */
  override tokenAt(index: number): Token {
    return super.tokenAt(index < 0 ? this.tokens.length : index);
  }

  override accept(text: string): boolean {
    return this.token.kind !== "end" && super.accept(text);
  }

  override report(diagnostic: Diagnostic): void {
    this.failedAt ??= this.index;
    super.report(diagnostic);
  }

  override semicolon(): void {
    if (this.token.kind !== "end") super.semicolon();
  }

  /** Reads an item from the token at `index`, and gives nothing if that is a mistake. */
  attempt(index: number, read: () => InputItem[]): InputItem[] | undefined {
    this.moveTo(index);
    this.depth = 0;
    this.failedAt = undefined;
    this.diagnostics.length = 0;
    try {
      const items = read();
      return this.failedAt === undefined ? items : undefined;
    } catch (thrown) {
      if (typeof thrown !== "symbol") throw thrown;
      return undefined;
    }
  }
}

function readDefinitions(cursor: Cursor, section: Section, syntaxes: readonly Syntax[]): InputItem[] {
  if (!atUse(cursor)) {
    const items = parseItems(cursor, section);
    return items.flatMap((definition) => (definition.kind === "field" ? [] : { kind: "definition", definition }));
  }
  const path = parseUse(cursor, false, syntaxes);
  return path ? [{ kind: "use", path }] : [];
}

function readStatement(cursor: Cursor): InputItem[] {
  const statement = parseStatement(cursor);
  return statement.kind === "empty" ? [] : [{ kind: "statement", statement }];
}

/** `Int f(Int x)` could declare two variables, but is far more likely to have its body on the next line. */
function isFunctionHeader(item: InputItem | undefined): boolean {
  if (item?.kind !== "statement" || item.statement.kind !== "declare") return false;
  const { type, initial } = item.statement;
  return initial.kind === "arguments" && (initial.args[0]?.kind === "declare" || type?.parts[0].text === "void");
}

/** `uses` are those of earlier inputs, whose syntax stays switched on. */
export function parseInput(file: SourceFile, syntaxes: readonly Syntax[], uses: readonly Path[]): Input {
  return readEitherWay(file.text, (comments) => readInput(file, syntaxes, uses, comments));
}

function readInput(
  file: SourceFile,
  syntaxes: readonly Syntax[],
  uses: readonly Path[],
  comments: CommentReading,
): Input {
  const used = uses.map(({ parts }) => parts.map(({ text }) => text).join(":"));
  const active = syntaxes.filter((syntax) => used.includes(syntax.package));
  const newCursor = (): InputCursor => Object.assign(new InputCursor(file, comments), { syntaxes: active });
  const [definitions, statements] = [newCursor(), newCursor()];
  const items: InputItem[] = [];
  const finish = (diagnostics: Diagnostic[], unfinished: boolean): Input => {
    const qualified = [...definitions.qualified, ...statements.qualified];
    return { file, items, qualified, diagnostics: withoutEchoes(file, definitions.tokens, diagnostics), unfinished };
  };
  const unpaired = definitions.diagnostics;
  if (unpaired.length > 0) return finish(unpaired, !unpaired.some(({ code }) => code === STRAY_BRACE));

  const section: Section = { isMember: false, visibility: "public", thread: undefined };
  const asDefinition = (cursor: InputCursor, index: number): InputItem[] | undefined =>
    cursor.attempt(index, () => readDefinitions(cursor, section, syntaxes));
  const asStatement = (cursor: InputCursor, index: number): InputItem[] | undefined =>
    cursor.attempt(index, () => readStatement(cursor));
  const end = definitions.tokens.length - 1;
  for (let index = 0; index < end; ) {
    const defined = asDefinition(definitions, index);
    const read = defined ?? asStatement(statements, index);
    if (!read) {
      // The reading that got further is the one that was meant. A used cursor may hold back an error as a repeat.
      const isDefinition = (definitions.failedAt ?? 0) > (statements.failedAt ?? 0) || atUseFrom(definitions, index);
      const cursor = newCursor();
      (isDefinition ? asDefinition : asStatement)(cursor, index);
      return finish(cursor.diagnostics, cursor.failedAt === end);
    }
    if (!defined && definitions.failedAt === end && isFunctionHeader(read[0])) {
      return finish(definitions.diagnostics, true);
    }
    items.push(...read);
    index = (defined ? definitions : statements).index;
  }
  // After `on T:`, definitions may follow until there is an empty line.
  return finish([], section.thread !== undefined && !/\n\s*$/.test(file.text));
}

function atUseFrom(cursor: Cursor, index: number): boolean {
  cursor.moveTo(index);
  return atUse(cursor);
}
