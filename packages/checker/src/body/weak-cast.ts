import type { ast } from "@stormc/parser";
import { typeName } from "../model/describe.ts";
import { newVariable } from "../model/entities.ts";
import { call, errorNode } from "../model/nodes.ts";
import { errorType, inherits, isObject, maybeContent, neverType, type Type, voidType } from "../model/type.ts";
import type { Condition, Expr } from "../model/typed.ts";
import { convert, typeCost } from "./conversions.ts";
import { badCondition, badDowncast } from "./errors.ts";
import { checkExpr } from "./expressions.ts";
import { conditionHint } from "./hints.ts";
import { isNumber } from "./numbers.ts";
import type { Scope } from "./scope.ts";

/** A weak cast of a bare local or member variable hides it with a narrowed copy. */
function implicitName(node: ast.Expr, value: Expr): ast.Name | undefined {
  if (node.kind === "parens") return implicitName(node.value, value);
  if (node.kind !== "name" || node.path.parts.length > 1 || node.args?.length) return undefined;
  // A variable of the top loop is a global without a thread.
  if (value.kind === "global" && !value.global.thread) return node.path.parts[0];
  return value.kind === "local" || value.kind === "field" || value.kind === "error" ? node.path.parts[0] : undefined;
}

function weakCast(value: Expr, target: Type | undefined, name: ast.Name | undefined, narrowed: Type): Condition {
  return { kind: "weakCast", value, target, variable: name && newVariable(name.text, name.span, narrowed) };
}

function checkDowncast(scope: Scope, node: ast.Condition & { kind: "downcast" }, value: Expr): Condition {
  const name = node.name ?? implicitName(node.value, value);
  const target = scope.resolveType(node.target);
  const source = maybeContent(value.type) ?? value.type;
  if (source === errorType || source === neverType || target === errorType)
    return weakCast(value, undefined, name, target);
  if (value.type === scope.program.coreType("Variant") && target !== voidType) {
    return weakCast(
      call(value.span, scope.program.coreFunction("variantAs", [target]), [value]),
      undefined,
      name,
      target,
    );
  }
  if (isObject(source) && inherits(target, source)) return weakCast(value, target, name, target);
  const numberHint = isNumber(target) ? `; convert a number with .${target.name.toLowerCase()}` : "";
  const advice = source === target && source !== value.type ? "; a Maybe needs no 'as', as in if (x)" : numberHint;
  const why = isObject(source)
    ? `${typeName(target)} does not inherit from ${typeName(source)}`
    : `'as' works only on objects and Variants${advice}`;
  scope.report(badDowncast(node.target.span, { from: typeName(value.type), to: typeName(target), why }));
  return weakCast(errorNode(value.span), undefined, name, target);
}

/** The variable of a weak cast is not yet in any scope: the caller knows where it belongs. */
export function checkCondition(scope: Scope, node: ast.Condition): Condition {
  const value = checkExpr(scope, node.value);
  if (node.kind === "downcast") return checkDowncast(scope, node, value);
  const name = node.kind === "bind" ? node.name : implicitName(node.value, value);
  const content = value.type === errorType ? errorType : maybeContent(value.type);
  if (content) return weakCast(value, undefined, name, content);
  const bool = scope.program.coreType("Bool");
  if (node.kind === "test" && typeCost(scope, value.type, bool) !== undefined)
    return { kind: "test", value: convert(scope, value, bool) };

  const hint =
    node.kind === "bind" ? "in a condition, = unwraps a Maybe; to compare, use ==" : conditionHint(value.type);
  scope.report(badCondition(value.span, { found: typeName(value.type), hint }));
  return weakCast(errorNode(value.span), undefined, node.kind === "bind" ? name : undefined, errorType);
}

/** The scope of the code that runs when the condition holds. */
export function successScope(scope: Scope, condition: Condition): Scope {
  const inner = scope.child();
  if (condition.kind === "weakCast" && condition.variable) inner.add(condition.variable);
  return inner;
}
