import type { Expr, IrFunction } from "../ir/ir.ts";
import { blankOperand } from "../ir/nodes.ts";
import { changeOperands, eachStatement, rewriteExpr } from "../ir/walk.ts";
import type { Surroundings } from "./module.ts";

/**
 * Gives each new object its slots in the order in which JavaScript will evaluate them. Classes that share a shape need
 * not declare their members in that order, so this has to come while no argument has an effect.
 */
export function arrangeSlots(module: Surroundings, fn: IrFunction): void {
  const arrange = (expr: Expr): Expr => {
    if (expr.kind !== "new") return expr;
    const { shape, slots } = module.shapeFor(expr.type);
    const given = new Map(slots.map((slot, at) => [slot, expr.args[at]]));
    return {
      kind: "object",
      type: expr.type,
      args: shape.slots.map((slot) => given.get(slot) ?? blankOperand(slot.operand)),
    };
  };
  const arrangeAll = (operand: Expr): Expr => rewriteExpr(operand, arrange);
  eachStatement(fn.body, (statement) => changeOperands(statement, arrangeAll));
}
