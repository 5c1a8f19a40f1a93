import type { Expr, IrFunction, Local } from "../ir/ir.ts";
import { eachAtLoopDepth, eachExpr, eachOperand } from "../ir/walk.ts";

/**
 * The Ints and Nats that a loop reads but does not declare. With `| 0` at their declaration, V8 checks once that
 * they are integers, and not on every turn.
 */
export function loopIntegers(fn: IrFunction): Set<Local> {
  const found = new Set<Local>();
  const depths = new Map<Local, number>();
  eachAtLoopDepth(fn.body, 0, (statement, depth) => {
    if (depth === 0) return;
    const note = (expr: Expr): void => {
      if (expr.kind !== "local") return;
      const { primitive } = expr.local.type;
      if ((primitive === "Int" || primitive === "Nat") && (depths.get(expr.local) ?? 0) < depth) found.add(expr.local);
    };
    eachOperand(statement, (operand) => eachExpr(operand, note));
    if (statement.kind === "let") depths.set(statement.local, depth);
  });
  return found;
}
