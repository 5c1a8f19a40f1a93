import type { ast, Span } from "@stormc/parser";

export interface Comparison {
  readonly left: ast.Expr;
  readonly operator: ast.Name;
  readonly right: ast.Expr;
}

/** Each operator of a check, with what a failure prints between the two values. */
export const OPPOSITES: ReadonlyMap<string, string> = new Map([
  ["==", "!="],
  ["!=", "=="],
  ["<", ">="],
  [">", "<="],
  ["<=", ">"],
  [">=", "<"],
  ["is", "!is"],
  ["!is", "is"],
  ["contains", "!contains"],
  ["startsWith", "!startsWith"],
  ["endsWith", "!endsWith"],
]);

/** These are member functions, which a check writes between the two sides. */
export function isWordOperator(text: string): boolean {
  return OPPOSITES.get(text) === `!${text}` && text !== "is";
}

function spanning(first: ast.Expr, last: ast.Expr): Span {
  return { ...first.span, end: last.span.end };
}

function binary(left: ast.Expr, operator: ast.Name, right: ast.Expr): ast.Expr {
  return { kind: "binary", span: spanning(left, right), operator, left, right };
}

function joined(operands: ast.Expr[]): ast.Expr {
  const [first] = operands;
  return operands.length === 1 ? first : { kind: "concat", span: spanning(first, operands.at(-1) ?? first), operands };
}

/** As in Storm, a check is cut at its first comparison, whatever the precedence: `a & b == c` compares `a & b`. */
export function splitComparison(expr: ast.Expr): Comparison | undefined {
  if (expr.kind === "concat") {
    for (const [at, operand] of expr.operands.entries()) {
      const inner = splitComparison(operand);
      if (!inner) continue;
      const [before, after] = [expr.operands.slice(0, at), expr.operands.slice(at + 1)];
      return { ...inner, left: joined([...before, inner.left]), right: joined([inner.right, ...after]) };
    }
  }
  if (expr.kind !== "binary") return undefined;
  const { left, operator, right } = expr;
  const isComparison = OPPOSITES.has(operator.text);
  // The other operators bind tighter, so no comparison is below them.
  if (!isComparison && !/^[|^&]$/.test(operator.text)) return undefined;
  const earlier = splitComparison(left);
  if (earlier) return { ...earlier, right: binary(earlier.right, operator, right) };
  if (isComparison) return expr;
  const later = splitComparison(right);
  return later && { ...later, left: binary(left, operator, later.left) };
}

export function compare({ left, operator, right }: Comparison, span: Span): ast.Expr {
  return isWordOperator(operator.text)
    ? { kind: "member", span, receiver: left, name: operator, args: [right] }
    : { kind: "binary", span, operator, left, right };
}
