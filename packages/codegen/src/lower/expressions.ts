import { isRecord, maybeContent, neverType, type typed, voidType } from "@stormc/checker";
import type { Expr } from "../ir/ir.ts";
import { constant, fieldOf, holdsRecord, NULL, newLocal, operandOf, operate } from "../ir/nodes.ts";
import { lowerCall } from "./calls.ts";
import { allocate, lowerDelegate, lowerInitialize } from "./constructors.ts";
import type { Context } from "./context.ts";
import { lowerBlockResult, lowerInto } from "./control.ts";
import { declaresGuard, handOverInOrder, holdTemporary } from "./destruction.ts";
import { lowerAssign, lowerPlace } from "./places.ts";
import { lowerStorageLiteral } from "./storage.ts";
import { wrap } from "./values.ts";

/** Whether an expression gives a value that nothing else holds. */
export function isFresh(expr: typed.Expr): boolean {
  switch (expr.kind) {
    case "local":
    case "field":
    case "global":
    case "declare":
    case "assign":
      return false;
    case "call":
      return !expr.fn.returnsReference;
    case "upcast":
      // A derived value has to be sliced before it is stored as its base.
      return !isRecord(expr.type) && isFresh(expr.value);
    case "wrap":
      return isFresh(expr.value);
    default:
      return true;
  }
}

/** Lowers an expression whose value will be stored, copying it unless it is new. */
export function lowerOwned(context: Context, expr: typed.Expr): Expr {
  const value = lowerValue(context, expr);
  return holdsRecord(expr.type) && !isFresh(expr)
    ? context.program.values.copy(context, value, expr.type, expr.span)
    : value;
}

/** Lowers an expression that is only looked at. If its value is new, that lasts to the end of the statement. */
export function lowerBorrowed(context: Context, expr: typed.Expr): Expr {
  const value = lowerValue(context, expr);
  return isFresh(expr) ? holdTemporary(context, value, expr.type, expr.span) : value;
}

export function lowerAllOwned(context: Context, exprs: readonly typed.Expr[]): Expr[] {
  return handOverInOrder(context, exprs, (expr) => ({ value: lowerOwned(context, expr), type: expr.type }));
}

function throughTemporary(context: Context, expr: typed.Expr): Expr {
  if (expr.type === voidType || expr.type === neverType) {
    lowerInto(context, expr, "discard");
    return NULL;
  }
  const local = newLocal("result", expr.type, true);
  const value = context.builder.declare(local, undefined);
  lowerInto(context, expr, local);
  return value;
}

/**
 * Emits the statements that an expression needs, and gives an expression without effects for its value.
 * A value is borrowed unless `isFresh` says otherwise. After a jump the result is a dummy that is never reached.
 */
export function lowerValue(context: Context, expr: typed.Expr): Expr {
  switch (expr.kind) {
    case "constant":
      return constant(expr.value, operandOf(expr.type));
    case "field":
      return fieldOf(lowerBorrowed(context, expr.object), expr.field);
    case "local":
    case "global":
    case "declare":
      return lowerPlace(context, expr)();
    case "assign":
      return lowerAssign(context, expr, "result")();
    case "call":
      return lowerCall(context, expr);
    case "upcast": {
      const source = maybeContent(expr.value.type) ?? expr.value.type;
      if (source.primitive === "Str") context.program.addClass(source);
      return isRecord(expr.type) ? lowerBorrowed(context, expr.value) : lowerValue(context, expr.value);
    }
    case "wrap":
      return wrap(lowerValue(context, expr.value), expr.value.type);
    case "same":
      return operate("==", "reference", ...lowerAllOwned(context, [expr.left, expr.right]));
    case "concat": {
      // Storm appends each part in a statement of its own.
      const { builder } = context;
      const args = builder.inOrder(expr.parts, (part) => ({
        value: builder.openStatement(
          () => lowerOwned(context, part),
          (value) => builder.pin(value, part.type, "part", true),
        ),
        type: part.type,
      }));
      return args.length === 1 ? args[0] : { kind: "operator", args, operator: "+", operand: "Str" };
    }
    case "storage":
      return lowerStorageLiteral(context, expr.type, lowerAllOwned(context, expr.items));
    case "closure":
      return allocate(context, expr.type, lowerAllOwned(context, expr.captures));
    case "block":
      return expr.type === voidType || declaresGuard(expr)
        ? throughTemporary(context, expr)
        : lowerBlockResult(context, expr);
    case "delegate":
      lowerDelegate(context, expr);
      return NULL;
    case "initialize":
      lowerInitialize(context, expr);
      return NULL;
    case "error":
      // Only a program that will not be run has an error that no body is blamed for.
      return NULL;
    case "if":
    case "unless":
    case "loop":
    case "break":
    case "continue":
    case "return":
    case "throw":
    case "try":
    case "finally":
      return throughTemporary(context, expr);
  }
}
