import type { ast } from "@stormc/parser";
import { errorNode, sequence } from "../model/nodes.ts";
import { neverType, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { checkUpdate } from "./assignment.ts";
import { resolveCall } from "./calls.ts";
import { checkComparison, checkIdentity, isComparison } from "./comparisons.ts";
import { checkOperand } from "./expressions.ts";
import { evaluateOnce, isBroken, type Operand } from "./operand.ts";
import type { Scope } from "./scope.ts";

/** A chain of operators is cut into pieces this long, so that no later stage meets a deep tree. */
const CHAIN_LENGTH = 24;

export function checkUnary(scope: Scope, node: ast.Node<"unary">): Expr {
  const { text: name, span } = node.operator;
  if (name.includes("*")) return checkUpdate(scope, node.span, node.operator, node.operand, undefined);
  return resolveCall(scope, { name, span, args: [checkOperand(scope, node.operand)], style: "function" }, node.span);
}

function applyBinary(scope: Scope, node: ast.Node<"binary">, left: Operand, right: Operand): Expr {
  const { text: name, span } = node.operator;
  if (isBroken(left) || isBroken(right)) return errorNode(node.span);
  if (left.kind !== "flexible" && left.type === neverType) return left;
  if (name === "is" || name === "!is") return checkIdentity(scope, node, left, right);
  if (isComparison(name)) return checkComparison(scope, node, left, right);
  return resolveCall(scope, { name, span, args: [left, right], style: "operator" }, node.span);
}

export function checkBinary(scope: Scope, node: ast.Node<"binary">): Expr {
  const chain = [node];
  for (let at = node.left; at.kind === "binary"; at = at.left) chain.push(at);
  chain.reverse();
  const steps: Expr[] = [];
  let result = applyBinary(scope, chain[0], checkOperand(scope, chain[0].left), checkOperand(scope, chain[0].right));
  for (let index = 1; index < chain.length; index++) {
    const cut = index % CHAIN_LENGTH === 0 && result.type !== voidType && result.type !== neverType;
    const left = cut ? evaluateOnce(steps, "partial", result) : result;
    result = applyBinary(scope, chain[index], left, checkOperand(scope, chain[index].right));
  }
  return sequence(node.span, [...steps, result]);
}
