import type { Expr, IrFunction, Local, Statement } from "../ir/ir.ts";
import { eachExpr, eachOperand, innerLists } from "../ir/walk.ts";

/**
 * The Ints and Nats that a loop reads but does not declare. With `| 0` at their declaration, V8 checks once that
 * they are integers, and not on every turn.
 */
export function loopIntegers(fn: IrFunction): Set<Local> {
  const found = new Set<Local>();
  const depths = new Map<Local, number>();
  const visit = (list: readonly Statement[], depth: number): void => {
    const note = (expr: Expr): void => {
      const primitive = expr.kind === "local" && expr.local.type.primitive;
      if (
        expr.kind === "local" &&
        (primitive === "Int" || primitive === "Nat") &&
        (depths.get(expr.local) ?? 0) < depth
      )
        found.add(expr.local);
    };
    for (const statement of list) {
      if (depth > 0) {
        eachOperand(statement, (operand) => eachExpr(operand, note));
        if (statement.kind === "let") depths.set(statement.local, depth);
      }
      for (const inner of innerLists(statement)) visit(inner, statement.kind === "loop" ? depth + 1 : depth);
    }
  };
  visit(fn.body, 0);
  return found;
}
