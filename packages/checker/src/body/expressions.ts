import type { ast } from "@stormc/parser";
import { implicitFunction } from "../definitions/signatures.ts";
import type { Site } from "../extension.ts";
import { block, call, constant, errorNode, nothing } from "../model/nodes.ts";
import { neverType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { checkAssign } from "./assignment.ts";
import { checkAssert, checkIf, checkUnless } from "./branches.ts";
import { checkCall, checkSuperCall, resolveCall } from "./calls.ts";
import { badConstruction } from "./errors.ts";
import { checkFinally, checkThrow, checkTry } from "./exceptions.ts";
import { checkIterator, checkYield } from "./iterators.ts";
import { checkLoopJump, checkReturn } from "./jumps.ts";
import { checkLambda } from "./lambdas.ts";
import { checkArray, checkMaybe, checkNull } from "./literals.ts";
import { checkFor, checkLoop } from "./loops.ts";
import { checkFraction, checkInteger } from "./numbers.ts";
import { discard, mapOperand, type Operand, settle } from "./operand.ts";
import { checkBinary, checkUnary } from "./operators.ts";
import { checkPointer } from "./pointers.ts";
import { checkRangeFor } from "./range-for.ts";
import type { Scope } from "./scope.ts";
import { checkConcat, checkString } from "./text.ts";
import { checkSpawn } from "./threads.ts";
import { checkDeclaration } from "./variables.ts";

/** Checks an expression, leaving its type open where the context may decide it. */
export function checkOperand(scope: Scope, node: ast.Expr): Operand {
  switch (node.kind) {
    case "integer":
      return checkInteger(scope, node);
    case "fraction":
      return checkFraction(scope, node);
    case "boolean":
      return constant(node.span, scope.program.coreType("Bool"), node.value);
    case "char":
      return constant(node.span, scope.program.coreType("Char"), node.codepoint);
    case "string":
      return checkString(scope, node);
    case "null":
      return checkNull(scope, node.span);
    case "unit":
      return checkUnit(scope, node);
    case "array":
      return checkArray(scope, node);
    case "name":
    case "member":
    case "index":
      return checkCall(scope, node);
    case "super":
      return checkSuperCall(scope, node);
    case "unary":
      return checkUnary(scope, node);
    case "binary":
      return checkBinary(scope, node);
    case "assign":
      return checkAssign(scope, node);
    case "concat":
      return checkConcat(scope, node);
    case "maybe":
      return checkMaybe(scope, node);
    case "parens":
      return checkParentheses(scope, node);
    case "declare":
      return checkDeclaration(scope, node);
    case "block":
      return checkBlock(scope.child(), node);
    case "empty":
      return nothing(node.span);
    case "if":
      return checkIf(scope, node);
    case "unless":
      return checkUnless(scope, node);
    case "loop":
      return checkLoop(scope, node);
    case "for":
      return checkFor(scope, node);
    case "rangeFor":
      return checkRangeFor(scope, node);
    case "break":
    case "continue":
      return checkLoopJump(scope, node);
    case "return":
      return checkReturn(scope, node);
    case "throw":
      return checkThrow(scope, node);
    case "try":
      return checkTry(scope, node);
    case "finally":
      return checkFinally(scope, node);
    case "iterator":
      return checkIterator(scope, node);
    case "yield":
      return checkYield(scope, node);
    case "deferred":
      return checkOperand(scope, node.expand(siteOf(scope)));
    case "javascript":
      return checkJavaScript(scope, node);
    case "assert":
      return checkAssert(scope, node);
    case "lambda":
      return checkLambda(scope, node);
    case "pointer":
      return checkPointer(scope, node);
    case "spawn":
      return checkSpawn(scope, node);
    case "init":
    case "delegate":
      scope.report(badConstruction(node.span, { why: "this belongs directly in the body of a constructor" }));
      return errorNode(node.span);
    case "error":
      return errorNode(node.span);
  }
}

function siteOf(scope: Scope): Site {
  return { context: scope.context, typeOf: (expr) => checkExpr(scope.trialChild(), expr).type, report: scope.report };
}

function checkJavaScript(scope: Scope, { span, code }: ast.Node<"javascript">): Expr {
  const result = scope.program.coreType("Js");
  const fn = implicitFunction({ text: "javascript", span }, scope.context, "free", [], result, {
    kind: "extern",
    span,
    code,
  });
  return call(span, { ...fn, thread: undefined, options: new Set(["pure"]) }, []);
}

export function checkExpr(scope: Scope, node: ast.Expr): Expr {
  return settle(checkOperand(scope, node));
}

export function checkStatement(scope: Scope, node: ast.Expr): Expr {
  return discard(checkOperand(scope, node));
}

/** Checks statements up to the first that never completes. As in Storm, the rest go unchecked. */
export function checkItems(scope: Scope, nodes: readonly ast.Expr[]): Operand[] {
  const items: Operand[] = [];
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    const item = index === nodes.length - 1 ? checkOperand(scope, node) : checkStatement(scope, node);
    items.push(item);
    if (item.kind !== "flexible" && item.type === neverType) break;
  }
  return items;
}

/** A block that ends in a literal adapts as the literal does. */
export function checkBlock(scope: Scope, node: ast.Node<"block">): Operand {
  const items = checkItems(scope, node.items);
  const last = items.pop();
  return last
    ? mapOperand(last, node.span, (result) => block(node.span, [...items.map(settle), result]))
    : nothing(node.span);
}

/** Parentheses fix the type of a number or a lambda. What has no type by itself stays open. */
function checkParentheses(scope: Scope, node: ast.Node<"parens">): Operand {
  const inner = checkOperand(scope, node.value);
  return inner.kind === "flexible" && !inner.naturalType() && node.value.kind !== "lambda" ? inner : settle(inner);
}

/** `2 ms` calls `core:ms(2)`, and the units of angles are in `core:geometry`. */
function checkUnit(scope: Scope, node: ast.Node<"unit">): Expr {
  const { core } = scope.program;
  const { text: name, span } = node.unit;
  const geometry = name === "deg" || name === "rad" ? core.child("geometry") : undefined;
  const args = [checkOperand(scope, node.value)];
  return resolveCall(scope, { name, span, args, style: "operator", within: [geometry ?? core, core] }, node.span);
}
