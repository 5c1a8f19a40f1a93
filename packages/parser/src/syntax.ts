import type { Definition, Expr, Node, Path } from "./ast.ts";
import type { Cursor } from "./cursor.ts";
import type { Span } from "./source.ts";
import type { StatementPlace } from "./statement.ts";

/** What precedes every kind of definition. */
export type Preamble = Pick<Definition, "visibility" | "doc" | "typeParams" | "requirements">;

/**
 * The syntax that a file gains by using a package. Each hook is tried before the language's own rules, and gives
 * nothing, taking nothing, if it does not apply.
 */
export interface Syntax {
  /** As it is written after `use`. */
  readonly package: string;
  definitions?(cursor: Cursor, start: number, preamble: Preamble, thread: Path | undefined): Definition[] | undefined;
  /** These two are tried at a word. */
  statement?(cursor: Cursor): Expr | undefined;
  atom?(cursor: Cursor): Expr | undefined;
  /** Gives meaning to a chain of `&&`, or one of `||`. */
  logic?(cursor: Cursor, operator: string, operands: readonly Expr[]): Expr;
  /** After the body of a `try` and its handlers, of which there may be none. */
  afterTry?(cursor: Cursor, place: StatementPlace, attempt: Node<"try">): Expr | undefined;
  /** Sees each function's body once it has been read. */
  functionBody?(cursor: Cursor, body: Node<"block">): Node<"block"> | undefined;
}

/** The result of the first of a file's syntaxes that gives one. */
export function trySyntaxes<Result>(cursor: Cursor, hook: (syntax: Syntax) => Result | undefined): Result | undefined {
  for (const syntax of cursor.syntaxes) {
    const result = hook(syntax);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** The name of something in the library, such as `flow:Sequence`. No program can hide it, and it may be private. */
export function libraryPath(span: Span, name: string): Path {
  const parts = name.split(":").map((text) => ({ span, text, typeArgs: [] }));
  return { span, parts, shorthand: false, fromRoot: true };
}
