import type { Span } from "@stormc/parser";
import type { Field, StormFunction, Variable } from "./entities.ts";
import { errorType, isRecord, maybeContent, neverType, type Type, voidType } from "./type.ts";
import type { Constant, Expr } from "./typed.ts";

export function errorNode(span: Span): Expr {
  return { kind: "error", span, type: errorType };
}

/** Text with a surrogate is shown to the runtime, which counts UTF-16 units for code points until it has seen one. */
export function constant(span: Span, type: Type, value: Constant): Expr {
  if (typeof value !== "string" || !/[\uD800-\uDBFF]/.test(value)) return { kind: "constant", span, type, value };
  const text = maybeContent(type) ?? type;
  const admit = text.functions("@admit")[0];
  return { ...call(span, admit, [{ kind: "constant", span, type: text, value }]), type };
}

export function local(span: Span, variable: Variable): Expr {
  variable.used = true;
  return { kind: "local", span, type: variable.type, variable };
}

export function fieldOf(span: Span, object: Expr, field: Field): Expr {
  return { kind: "field", span, type: field.type, object, field };
}

export function call(span: Span, fn: StormFunction, args: readonly Expr[], direct = false): Expr {
  if (fn.role === "member") noteReceiver(fn, args[0]);
  return { kind: "call", span, type: fn.result, fn, args, direct, site: span };
}

export function declare(span: Span, variable: Variable, value: Expr): Expr {
  // What happens through a reference is not followed, so its target counts as changed.
  if (variable.reference) noteAssigned(value);
  return { kind: "declare", span, type: variable.type, variable, value };
}

export function assign(span: Span, target: Expr, value: Expr): Expr {
  noteAssigned(target);
  return { kind: "assign", span, type: target.type, target, value };
}

export function block(span: Span, items: readonly Expr[], type: Type = items.at(-1)?.type ?? voidType): Expr {
  return { kind: "block", span, type, items, scoped: true };
}

/** Steps that the checker made out of one expression, whose variables belong to the enclosing block. */
export function sequence(span: Span, items: readonly Expr[], type: Type = items.at(-1)?.type ?? voidType): Expr {
  return items.length === 1 && items[0].type === type ? items[0] : { kind: "block", span, type, items, scoped: false };
}

export function nothing(span: Span): Expr {
  return block(span, []);
}

export function throwNode(span: Span, value: Expr): Expr {
  return { kind: "throw", span, type: neverType, value };
}

/** Whether the expression names storage, which can be assigned. */
export function isPlace(expr: Expr): boolean {
  switch (expr.kind) {
    case "local":
    case "field":
    case "global":
    case "declare":
    case "assign":
      return true;
    case "call":
      return expr.fn.returnsReference;
    case "block":
      return (
        expr.scoped && expr.type !== voidType && expr.items.length > 0 && isPlace(expr.items[expr.items.length - 1])
      );
    default:
      return false;
  }
}

/** The variable whose own storage holds the place. */
export function rootVariable(place: Expr): Variable | undefined {
  switch (place.kind) {
    case "local":
    case "declare":
      return place.variable;
    case "assign":
      return rootVariable(place.target);
    case "block":
      return isPlace(place) ? rootVariable(place.items[place.items.length - 1]) : undefined;
    case "upcast":
      return rootVariable(place.value);
    case "field":
      return isRecord(place.object.type) ? rootVariable(place.object) : undefined;
    case "call":
      return place.fn.returnsReference && isRecord(place.args[0].type) ? rootVariable(place.args[0]) : undefined;
    default:
      return undefined;
  }
}

function noteAssigned(place: Expr): void {
  const variable = rootVariable(place);
  if (variable) variable.assigned = true;
}

function noteReceiver(fn: StormFunction, receiver: Expr): void {
  if (fn.implementation.kind === "intrinsic" && fn.implementation.name === "update") noteAssigned(receiver);
  else if (isRecord(fn.params[0])) rootVariable(receiver)?.receiverOf.push(fn);
}
