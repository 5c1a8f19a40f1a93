// `a && b` becomes `if (a) { if (b) true else false } else false`. Both sides are conditions, so `x && x.ready` unwraps
// a Maybe as an `if` would.
import { type ast, type grammar, internalName } from "@stormc/parser";
import { choose, declare, local } from "../nodes.ts";

/** Each operator adds a level to the tree, so a longer chain is cut into pieces with this many. */
const PIECE_LENGTH = 16;
const PARTIAL = internalName("partial");

function join(operator: string, left: ast.Expr, right: ast.Expr): ast.Expr {
  const span = { ...left.span, end: right.span.end };
  const [yes, no] = [true, false].map((value): ast.Expr => ({ kind: "boolean", span, value }));
  const rest = choose(right.span, right, yes, no);
  return operator === "&&" ? choose(span, left, rest, no) : choose(span, left, yes, rest);
}

/** A long chain becomes `{ var @partial = a && b ...; @partial = @partial && q ...; @partial; }`. */
export function logicChain(cursor: grammar.Cursor, operator: string, [first, ...rest]: readonly ast.Expr[]): ast.Expr {
  cursor.reach(cursor.peak + Math.min(rest.length, PIECE_LENGTH));
  const piece = (left: ast.Expr, start: number): ast.Expr =>
    rest.slice(start, start + PIECE_LENGTH).reduce((before, right) => join(operator, before, right), left);
  if (rest.length <= PIECE_LENGTH) return piece(first, 0);

  const span = cursor.spanFrom(first.span.start);
  const partial = local(span, PARTIAL);
  const steps = [declare(span, PARTIAL, piece(first, 0))];
  for (let start = PIECE_LENGTH; start < rest.length; start += PIECE_LENGTH) {
    steps.push({ kind: "assign", span, operator: { span, text: "=" }, target: partial, value: piece(partial, start) });
  }
  return { kind: "block", span, items: [...steps, partial] };
}
