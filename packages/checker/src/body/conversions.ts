import { membersOf } from "../definitions/members.ts";
import { isVisible } from "../definitions/names.ts";
import { instantiateFunction } from "../definitions/templates.ts";
import { typeName } from "../model/describe.ts";
import { CONSTRUCTOR, type StormFunction } from "../model/entities.ts";
import { block, errorNode } from "../model/nodes.ts";
import { distance, errorType, isObject, maybeContent, neverType, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { makeCall } from "./calls.ts";
import { typeMismatch, uncheckedMaybe } from "./errors.ts";
import { conversionHint, shortText } from "./hints.ts";
import { describeOperand, discard, type Operand, settle, typeOf } from "./operand.ts";
import type { Scope } from "./scope.ts";

/** What Storm charges for any cast constructor. A step of inheritance costs 1. */
export const CAST_COST = 1000;

/** What reaching a cast constructor's parameter costs is added in. Rounding it down settles what Storm calls a tie. */
const CAST_ARGUMENT_WEIGHT = 1 - 2 ** -16;

interface Cast {
  readonly fn: StormFunction;
  /** Of converting to its parameter. */
  readonly cost: number;
}

/** The cost of a conversion that runs no code: to a base type, or to a Maybe of one. */
function wideningCost(source: Type, target: Type): number | undefined {
  const steps = distance(source, target);
  const content = maybeContent(target);
  if (steps !== undefined || !content) return steps;
  const inner = distance(source, content) ?? maybeDistance(source, target);
  return inner === undefined ? undefined : CAST_COST + inner;
}

/** The cast constructor of `target` that takes a `source` with the least widening. */
function findCast(scope: Scope, source: Type, target: Type): Cast | undefined {
  let best: Cast | undefined;
  const constructors = membersOf(target)?.callables(CONSTRUCTOR) ?? [];
  for (let at = 0; at < constructors.length; at++) {
    const candidate = constructors[at];
    const isTemplate = candidate.kind === "functionTemplate" && candidate.definition.form === "cast";
    const fn = isTemplate ? instantiateFunction(candidate, [], [source]) : candidate;
    if (fn?.kind !== "function" || !fn.options.has("cast") || fn.params.length !== 1) continue;
    const cost = wideningCost(source, fn.params[0]);
    if (cost === undefined || (best && cost >= best.cost)) continue;
    if (isVisible(fn.visibility, fn.context, scope.context)) best = { fn, cost };
  }
  return best;
}

/** The steps of inheritance from one Maybe's content to another's. */
function maybeDistance(source: Type, target: Type): number | undefined {
  const [from, to] = [maybeContent(source), maybeContent(target)];
  return from && to && isObject(from) ? distance(from, to) : undefined;
}

export function typeCost(scope: Scope, source: Type, target: Type): number | undefined {
  if (source === target || source === neverType || source === errorType || target === errorType) return 0;
  if (source === voidType) return undefined;
  const cost = wideningCost(source, target);
  if (cost !== undefined || maybeContent(target)) return cost;
  const cast = findCast(scope, source, target);
  return cast && CAST_COST + cast.cost * CAST_ARGUMENT_WEIGHT;
}

/** The cost of converting implicitly, or nothing if it cannot be done. */
export function conversionCost(scope: Scope, operand: Operand, target: Type): number | undefined {
  if (operand.kind !== "flexible") return typeCost(scope, operand.type, target);
  if (target === errorType) return 0;
  const own = operand.cost(target);
  if (own !== undefined) return own;
  const natural = operand.naturalType();
  return natural && typeCost(scope, natural, target);
}

function upcast(value: Expr, type: Type): Expr {
  return value.type === type ? value : { kind: "upcast", span: value.span, type, value };
}

function convertExpr(scope: Scope, value: Expr, target: Type): Expr | undefined {
  const { type: source, span } = value;
  if (source === target || source === neverType || source === errorType) return value;
  if (source === voidType) return undefined;
  if (distance(source, target) !== undefined || maybeDistance(source, target) !== undefined)
    return upcast(value, target);
  const content = maybeContent(target);
  if (content) {
    return distance(source, content) === undefined
      ? undefined
      : { kind: "wrap", span, type: target, value: upcast(value, content) };
  }
  const cast = findCast(scope, source, target)?.fn;
  if (cast) scope.touch(target);
  return cast && makeCall(scope, span, cast, [convert(scope, value, cast.params[0])]);
}

export function reportUncheckedMaybe(scope: Scope, operand: Operand, inner: Type): void {
  scope.report(uncheckedMaybe(operand.span, { text: shortText(operand.span), inner: typeName(inner) }));
}

function reportMismatch(scope: Scope, operand: Operand, target: Type): void {
  const source = typeOf(operand);
  const inner = source && maybeContent(source);
  if (inner && !maybeContent(target) && typeCost(scope, inner, target) !== undefined) {
    reportUncheckedMaybe(scope, operand, inner);
    return;
  }
  const hint = conversionHint(operand, target);
  scope.report(typeMismatch(operand.span, { expected: typeName(target), found: describeOperand(operand), hint }));
}

/** Converts implicitly, or reports why not. Converting to void drops the value. */
export function convert(scope: Scope, operand: Operand, target: Type): Expr {
  if (target === errorType) return errorNode(operand.span);
  if (operand.kind !== "flexible" && operand.type === target && target !== voidType) return operand;
  if (target === voidType) {
    const expr = discard(operand);
    return expr.type === voidType || expr.type === neverType ? expr : block(expr.span, [expr], voidType);
  }
  if (operand.kind === "flexible" && (operand.cost(target) !== undefined || operand.explains?.(target)))
    return operand.convert(target);
  const converted = typeOf(operand) && convertExpr(scope, settle(operand), target);
  if (converted) return converted;
  reportMismatch(scope, operand, target);
  return errorNode(operand.span);
}
