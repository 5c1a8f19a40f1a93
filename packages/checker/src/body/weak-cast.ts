import type { ast } from "@stormc/parser";
import { lastPart } from "../definitions/names.ts";
import { typeName } from "../model/describe.ts";
import { newVariable, type Variable } from "../model/entities.ts";
import { call, errorNode } from "../model/nodes.ts";
import { errorType, inherits, isObject, maybeContent, neverType, type Type, voidType } from "../model/type.ts";
import type { Condition, Expr } from "../model/typed.ts";
import { requestForPath, resolveCall } from "./calls.ts";
import { convert, typeCost } from "./conversions.ts";
import { badCondition, badDowncast } from "./errors.ts";
import { checkExpr } from "./expressions.ts";
import { conditionHint } from "./hints.ts";
import { isNumber } from "./numbers.ts";
import type { Scope } from "./scope.ts";

function isConstruction(value: Expr): boolean {
  return value.kind === "call" && value.fn.role === "constructor";
}

function isVariable(value: Expr): boolean {
  // A variable of the top loop is a global without a thread.
  if (value.kind === "global") return !value.global.thread;
  return value.kind === "local" || value.kind === "field" || value.kind === "error";
}

/** A weak cast of a name without arguments hides that name with a narrowed copy of the variable, or of the call's result. */
function implicitName(node: ast.Expr, value: Expr): ast.Name | undefined {
  if (node.kind === "parens") return isVariable(value) ? implicitName(node.value, value) : undefined;
  if (node.kind !== "name" || node.args?.length) return undefined;
  if (isVariable(value)) return node.path.parts.length === 1 ? node.path.parts[0] : undefined;
  return value.kind === "global" || isConstruction(value) ? undefined : lastPart(node.path);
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

/** The variables that hold the result of a call under the function's own name. */
const callResults = new WeakSet<Variable>();

/** Inside `if (next)`, `next` is no Maybe. So a second weak cast of it can only mean a second call. */
function checkSubject(scope: Scope, node: ast.Condition): Expr {
  const { value: subject } = node;
  const value = checkExpr(scope, subject);
  if (subject.kind !== "name" || node.kind === "downcast" || maybeContent(value.type)) return value;
  const variable = scope.find(lastPart(subject.path).text);
  const isTest = node.kind === "test" && value.type.primitive === "Bool";
  if (!variable || !callResults.has(variable) || subject.args?.length || isTest) return value;
  const request = requestForPath(scope, subject.path, subject.span, []);
  return request ? resolveCall(scope, request) : value;
}

/** The variable of a weak cast is not yet in any scope: the caller knows where it belongs. */
export function checkCondition(scope: Scope, node: ast.Condition): Condition {
  const value = checkSubject(scope, node);
  const condition = conditionOn(scope, node, value);
  const isImplicit = node.kind === "test" || node.name === undefined;
  if (condition.kind === "weakCast" && condition.variable && isImplicit && !isVariable(value))
    callResults.add(condition.variable);
  return condition;
}

function conditionOn(scope: Scope, node: ast.Condition, value: Expr): Condition {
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
