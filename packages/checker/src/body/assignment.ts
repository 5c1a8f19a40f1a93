import type { ast, Span } from "@stormc/parser";
import { signature } from "../model/describe.ts";
import { newVariable } from "../model/entities.ts";
import { assign, declare, errorNode, isPlace, local, sequence } from "../model/nodes.ts";
import { errorType, isObject, isRecord, neverType, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { applyMatch, convertArguments, isCallSyntax, requestFor, resolveCall } from "./calls.ts";
import { conversionCost, convert } from "./conversions.ts";
import { hiddenName, notAssignable, remoteAssignment } from "./errors.ts";
import { checkExpr, checkOperand } from "./expressions.ts";
import { findCall, type Match, type Request } from "./lookup.ts";
import { nameOf, reportNoMatch } from "./lookup-errors.ts";
import { evaluateOnce, evaluateReceiverOnce, isBroken, type Operand, placeholder } from "./operand.ts";
import type { Scope } from "./scope.ts";
import { isRemoteField } from "./threads.ts";

/** The left side: an expression, or a call that may yet turn out to mean an assign function. */
function checkTarget(scope: Scope, node: ast.Expr): Request | Expr {
  const target = isCallSyntax(node) ? requestFor(scope, node) : checkExpr(scope, node);
  return "kind" in target || !target.args.some(isBroken) ? target : errorNode(node.span);
}

function namesPlace({ entity }: Match): boolean {
  return entity.kind === "function" ? entity.returnsReference : entity.kind !== "thread";
}

function setterRequest(request: Request, value: Operand): Request {
  return { ...request, args: [...request.args, value], assignOnly: true };
}

function refuseTarget(scope: Scope, target: Expr): boolean {
  const isThis =
    target.kind === "local" && target.variable.name === "this" && isObject(target.type) && scope.context.type;
  if (isRemoteField(target)) scope.report(remoteAssignment(target.span, undefined));
  else if (isThis)
    scope.report(notAssignable(target.span, { hint: "in a class, 'this' always refers to the same object" }));
  else if (isPlace(target)) return false;
  else if (target.type !== errorType) {
    const hint =
      target.kind === "call"
        ? `this is the result of ${signature(target.fn)}; a setter must be declared with 'assign'`
        : undefined;
    scope.report(notAssignable(target.span, { hint }));
  }
  return true;
}

/** Assigns to storage, through the value's own `=` if it has one that fits best. */
export function assignTo(scope: Scope, span: Span, target: Expr, value: Operand): Expr {
  if (target.type === neverType) return target;
  if (refuseTarget(scope, target) || isBroken(value)) return errorNode(span);
  if (isRecord(target.type)) {
    const request: Request = { name: "=", span, args: [target, value], style: "member", within: [target.type] };
    const custom = findCall(scope, request);
    const plain = conversionCost(scope, value, target.type) ?? Number.POSITIVE_INFINITY;
    if (custom && custom.cost <= plain) return applyMatch(scope, request, custom);
  }
  return assign(span, target, convert(scope, value, target.type));
}

export function checkAssign(scope: Scope, node: ast.Node<"assign">): Expr {
  const { span, operator } = node;
  if (operator.text !== "=") return checkUpdate(scope, span, operator, node.target, node.value);
  const target = checkTarget(scope, node.target);
  if ("kind" in target) return assignTo(scope, span, target, checkOperand(scope, node.value));
  const getter = findCall(scope, target);
  const value = checkOperand(scope, node.value);
  if (!getter || !namesPlace(getter)) {
    if (isBroken(value)) return errorNode(span);
    const request = setterRequest(target, value);
    const setter = findCall(scope, request);
    if (setter) return applyMatch(scope, request, setter, span);
    const hasSetter = findCall(scope, setterRequest(target, errorNode(span))) !== undefined;
    const hidden = !hasSetter && findCall(scope, { ...request, ignoreVisibility: true })?.entity;
    if (hidden) {
      scope.report(hiddenName(target.span, { name: nameOf(hidden), visibility: hidden.visibility }));
      return errorNode(span);
    }
    if (!getter || hasSetter) {
      reportNoMatch(scope, hasSetter ? request : target);
      return errorNode(span);
    }
  }
  return assignTo(scope, span, applyMatch(scope, target, getter, node.target.span), value);
}

interface Update {
  readonly span: Span;
  readonly operator: ast.Name;
  /** The right side; `++` and `--` have none. */
  readonly operands: readonly Operand[];
}

function updateRequest({ operator, operands }: Update, current: Expr): Request {
  return { name: operator.text, span: operator.span, args: [current, ...operands], style: "function" };
}

/** `a + b` for `a += b`. */
function combine(scope: Scope, { span, operator, operands }: Update, current: Expr): Expr {
  return resolveCall(
    scope,
    { name: operator.text.slice(0, -1), span: operator.span, args: [current, ...operands], style: "operator" },
    span,
  );
}

function isDerived(scope: Scope, update: Update, current: Expr): boolean {
  return update.operands.length > 0 && !findCall(scope, updateRequest(update, current));
}

function updatePlace(scope: Scope, update: Update, target: Expr): Expr {
  if (target.type === neverType || target.type === errorType) return target;
  if (isRemoteField(target) && !isObject(target.type) && refuseTarget(scope, target)) return errorNode(update.span);
  if (!isDerived(scope, update, target)) return resolveCall(scope, updateRequest(update, target), update.span);
  if (refuseTarget(scope, target)) return errorNode(update.span);
  const steps: Expr[] = [];
  const place = evaluateOnce(steps, "target", target, true);
  return sequence(update.span, [...steps, assignTo(scope, update.span, place, combine(scope, update, place))]);
}

/** `a.p += x` with a getter and an assign function: get, change, and set. */
function updateProperty(scope: Scope, update: Update, request: Request, getter: Match, whole: Span): Expr {
  const { span } = update;
  const steps: Expr[] = [];
  const converted = convertArguments(scope, request, getter).map((arg) => (arg.kind === "upcast" ? arg.value : arg));
  const args = converted.map((arg, at) =>
    at === 0 ? evaluateReceiverOnce(steps, arg) : evaluateOnce(steps, "key", arg),
  );
  const bound: Request = { ...request, args, style: getter.self ? "member" : request.style };
  const current = applyMatch(scope, bound, { ...getter, self: undefined, rivals: [] }, whole);
  const set = (value: Expr): Expr => resolveCall(scope, setterRequest(bound, value), span);
  if (isDerived(scope, update, current)) return sequence(span, [...steps, set(combine(scope, update, current))]);

  const changed = newVariable("changed", whole, current.type);
  steps.push(declare(whole, changed, current));
  const result = resolveCall(scope, updateRequest(update, local(whole, changed)), span);
  if (result.type === voidType) return sequence(span, [...steps, result, set(local(whole, changed))]);
  const kept = evaluateOnce(steps, "result", result);
  return sequence(span, [...steps, set(local(whole, changed)), kept]);
}

/** `a op= b`, `++a` and their kin. The target is evaluated once. */
export function checkUpdate(
  scope: Scope,
  span: Span,
  operator: ast.Name,
  left: ast.Expr,
  right: ast.Expr | undefined,
): Expr {
  const target = checkTarget(scope, left);
  const getter = "kind" in target ? undefined : findCall(scope, target);
  if (!("kind" in target) && !getter) reportNoMatch(scope, target);
  const update: Update = { span, operator, operands: right ? [checkOperand(scope, right)] : [] };
  if (update.operands.some(isBroken)) return errorNode(span);
  if ("kind" in target) return updatePlace(scope, update, target);
  if (!getter) return errorNode(span);
  if (getter.entity.kind === "function" && !namesPlace(getter)) {
    const current = placeholder(left.span, getter.entity.result);
    const changesObject = isObject(current.type) && !isDerived(scope, update, current);
    const hasSetter = findCall(scope, setterRequest(target, errorNode(span))) !== undefined;
    if (hasSetter && !changesObject) return updateProperty(scope, update, target, getter, left.span);
  }
  return updatePlace(scope, update, applyMatch(scope, target, getter, left.span));
}
