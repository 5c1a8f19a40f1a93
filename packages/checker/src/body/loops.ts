import type { ast } from "@stormc/parser";
import { block, sequence } from "../model/nodes.ts";
import { neverType, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { convert } from "./conversions.ts";
import { checkItems, checkOperand, checkStatement } from "./expressions.ts";
import { discard } from "./operand.ts";
import type { Loop, Scope } from "./scope.ts";
import { checkCondition, successScope } from "./weak-cast.ts";

export function checkLoop(outer: Scope, node: ast.Node<"loop">): Expr {
  const loop: Loop = { broken: false };
  const scope = outer.child(loop);
  // The variables of the first part are seen by the condition and the second part.
  const items = node.first && checkItems(scope, node.first.kind === "block" ? node.first.items : [node.first]);
  const first = items && sequence(node.span, items.map(discard), voidType);
  // As in Storm, a jump in the condition of a plain `while` belongs to the loop around it.
  const header = node.first ? scope : outer.child();
  const condition = node.condition && checkCondition(header, node.condition);
  const second = condition && node.second && checkStatement(successScope(header.child(loop), condition), node.second);
  return {
    kind: "loop",
    span: node.span,
    type: condition || loop.broken ? voidType : neverType,
    first,
    condition,
    second,
  };
}

export function checkFor(outer: Scope, node: ast.Node<"for">): Expr {
  const { span } = node;
  const header = outer.child();
  const start = checkStatement(header, node.start);
  const scope = header.child({ broken: false });
  const value = convert(scope, checkOperand(scope, node.test), scope.program.coreType("Bool"));
  const update = checkStatement(scope.child(), node.update);
  const second = checkStatement(scope.child(), node.body);
  return block(span, [
    start,
    { kind: "loop", span, type: voidType, condition: { kind: "test", value }, second, update },
  ]);
}
