import { isPlace, isRecord, type Type, type typed, type Variable, voidType } from "@stormc/checker";
import type { Expr } from "../ir/ir.ts";
import { fieldOf, holdsRecord, NULL, newLocal } from "../ir/nodes.ts";
import type { Evaluated } from "./builder.ts";
import { lowerArguments } from "./calls.ts";
import type { Context, Place } from "./context.ts";
import { lowerStatement } from "./control.ts";
import { countsCopies, declaresGuard, guardValue, holdTemporary, replaceValue } from "./destruction.ts";
import { isFresh, lowerBorrowed, lowerOwned, lowerValue } from "./expressions.ts";
import { bindParameter } from "./functions.ts";
import { revisiting, slotPlace } from "./slots.ts";

function fixed(expr: Expr): Place {
  return () => expr;
}

export function declareVariable(context: Context, variable: Variable, value: Expr): Place {
  const local = context.builder.declare(newLocal(variable.name, variable.type, true, true), value, variable.assigned);
  context.places.set(variable, fixed(local));
  const { type, span } = variable;
  if (variable.temporary && countsCopies(context, type)) holdTemporary(context, local, type, span);
  else guardValue(context, local, type, span);
  return fixed(local);
}

function lowerDeclare(context: Context, { variable, value }: typed.Node<"declare">): Place {
  if (!variable.reference) return declareVariable(context, variable, lowerOwned(context, value));
  const place = lowerPlace(context, value);
  context.places.set(variable, place);
  return place;
}

/** Evaluates a right side, and then gives the place as that has left it. Finding the place again may have effects. */
export function valueAndTarget(context: Context, place: Place, evaluate: () => Evaluated): Expr[] {
  const findTarget = (): Evaluated => ({ value: place(), type: voidType });
  return context.builder.inOrder([evaluate, findTarget], (step) => step());
}

/** Gives the target. If only the result is `wanted`, that is what was stored, even in an element that has gone. */
export function lowerAssign(
  context: Context,
  { target, value, type }: typed.Node<"assign">,
  wanted: "place" | "result",
): Place {
  const { values } = context.program;
  const place = lowerPlace(context, target);
  // Nothing can be looking at a local's value, so the local may simply take another object.
  const rebinds = target.kind === "local" && !target.variable.reference && !values.copyIsObservable(type);
  const inPlace = isRecord(type) && !(rebinds && isFresh(value));
  const [source, destination] = valueAndTarget(context, place, () => {
    if (!inPlace) return { value: lowerOwned(context, value), type };
    const borrowed = lowerBorrowed(context, value);
    const isShared = !isFresh(value) && !values.copyIsObservable(type);
    return { value: borrowed, type, snapshot: isShared ? () => values.copy(context, borrowed, type) : undefined };
  });
  const keeps = wanted === "result" && destination.kind === "element" && !holdsRecord(type);
  const stored = keeps ? context.builder.pin(source, type, "stored") : source;
  if (inPlace) values.assignInPlace(context, destination, stored, type);
  else if (destination.kind !== "constant") replaceValue(context, destination, stored, type);
  return keeps ? fixed(stored) : place;
}

function lowerSlot(context: Context, [storage, index]: readonly typed.Expr[], type: Type): Place {
  const slots = lowerPlace(context, storage);
  return slotPlace(context, slots, context.builder.pin(lowerValue(context, index), index.type, "index"), type);
}

/** Lowers the body of a `T&` function here, and gives the place that it ends with. */
function inlineReference(context: Context, call: typed.Node<"call">, args: readonly Expr[]): Place {
  const { fn } = call;
  const body = context.program.checked.body(fn);
  context.program.defer(body.errors);
  const inner = context.inline(fn, call.site);
  for (const [at, param] of body.params.entries()) bindParameter(inner, param, args[at]);
  return lowerLastPlace(inner, body.expr.kind === "block" ? body.expr.items : [body.expr]);
}

function lowerLastPlace(context: Context, items: readonly typed.Expr[]): Place {
  for (const item of items.slice(0, -1)) lowerStatement(context, item);
  return lowerPlace(context, items[items.length - 1]);
}

function lowerReference(context: Context, call: typed.Node<"call">): Place {
  const { fn } = call;
  if (fn.implementation.kind === "intrinsic") return lowerSlot(context, call.args, call.type);
  const args = lowerArguments(context, fn, call.args).map((arg, at) => {
    const keepsPlace = at === 0 && isRecord(fn.params[0]) && arg.kind === "local";
    if (keepsPlace) return arg;
    const pinned = context.builder.pin(arg, fn.params[at], at === 0 ? "container" : fn.paramNames[at].text);
    return at === 0 ? pinned : holdTemporary(context, pinned, fn.params[at], call.span);
  });
  const lookUp = (): Place => inlineReference(context, call, args);
  return fn.options.has("revisit") ? revisiting(context, call, args[0], lookUp) : lookUp();
}

function lowerTemporary(context: Context, expr: typed.Expr): Expr {
  const local = context.builder.declare(newLocal("temporary", expr.type, true), lowerOwned(context, expr), true);
  return holdTemporary(context, local, expr.type, expr.span);
}

/** Locates the storage that an expression names. Anything else is put in a temporary. */
export function lowerPlace(context: Context, expr: typed.Expr): Place {
  switch (expr.kind) {
    case "local":
      // A variable whose declaration comes after a jump has no place, and needs none.
      return context.places.get(expr.variable) ?? fixed(NULL);
    case "global":
      return fixed(context.program.globals.access(context, expr.global, expr.span));
    case "declare":
      return lowerDeclare(context, expr);
    case "assign":
      return lowerAssign(context, expr, "place");
    case "field": {
      const { object, field } = expr;
      const holder = isRecord(object.type)
        ? lowerPlace(context, object)
        : fixed(context.builder.pin(lowerValue(context, object), object.type, "object"));
      return () => fieldOf(holder(), field);
    }
    default:
      if (expr.kind === "upcast" && isRecord(expr.type)) return lowerPlace(context, expr.value);
      if (expr.kind === "block" && isPlace(expr) && !declaresGuard(expr)) return lowerLastPlace(context, expr.items);
      if (expr.kind === "call" && isPlace(expr)) return lowerReference(context, expr);
      return fixed(lowerTemporary(context, expr));
  }
}
