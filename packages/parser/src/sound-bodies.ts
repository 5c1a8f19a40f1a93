// A body that has been read before without errors is skipped, and read only if its statements are asked for. Most of the
// library's bodies never are, and after an edit nor are most of the program's.
import type { Expr, FunctionBody } from "./ast.ts";
import { Cursor } from "./cursor.ts";
import type { Span } from "./source.ts";

type BlockBody = FunctionBody & { kind: "block" };

/** `read` parses the body that a cursor is at. */
export function parseOrSkipBody(cursor: Cursor, read: (cursor: Cursor) => BlockBody): BlockBody {
  const { token: opener, file, library, syntaxes, qualified } = cursor;
  if (opener.content === "") {
    const names = qualified.length;
    const body = read(cursor);
    const { start, end } = body.block.span;
    // What packages a file names must be known without its bodies, and how a comment is read depends on the whole file.
    if (qualified.length === names && !/\/\*|\*\//.test(file.text.slice(start, end)))
      cursor.soundBodies.push(start, end);
    return body;
  }
  cursor.moveTo(opener.closer + 1);
  cursor.skipped--;
  const span = cursor.spanFrom(opener.start);
  cursor.soundBodies.push(span.start, span.end);
  const readLater = (): readonly Expr[] => {
    const inner = new Cursor(file, library, "shortest", { within: span });
    inner.syntaxes.push(...syntaxes);
    return read(inner).block.items;
  };
  return { kind: "block", block: new SkippedBlock(span, readLater), hasErrors: false };
}

class SkippedBlock {
  readonly kind = "block";
  private read: readonly Expr[] | undefined;

  constructor(
    readonly span: Span,
    private readonly readLater: () => readonly Expr[],
  ) {}

  get items(): readonly Expr[] {
    this.read ??= this.readLater();
    return this.read;
  }
}
