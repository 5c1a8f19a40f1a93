import {
  allFields,
  type Field,
  isPlace,
  isRecord,
  lineage,
  type StormFunction,
  type Type,
  type typed,
  type Variable,
} from "@stormc/checker";
import type { Expr } from "../ir/ir.ts";
import { elementOf, fieldOf, NULL, newLocal, operate } from "../ir/nodes.ts";
import { lowerArguments } from "./calls.ts";
import type { Context, Place } from "./context.ts";
import { declaresGuard, lowerInto } from "./control.ts";
import { isFresh, lowerOwned, lowerValue } from "./expressions.ts";
import { bindParameter } from "./functions.ts";
import { writtenCopyConstructor } from "./values.ts";

function fixed(expr: Expr): Place {
  return () => expr;
}

interface Destruction {
  /** From the value to the part of it that is destroyed. */
  readonly path: readonly Field[];
  readonly fn: StormFunction;
}

/**
 * Only the library has destructors, and they see to their own members. A program's value has its members', last first.
 */
export function destructionsOf(type: Type): Destruction[] {
  if (!isRecord(type)) return [];
  return lineage(type).flatMap((part): Destruction[] => {
    if (part.library) return part.functions("@destroy").map((fn) => ({ path: [], fn }));
    // One that does not count its copies would be destroyed once for each.
    return part.fields
      .filter((field) => !field.type.library || writtenCopyConstructor(field.type))
      .toReversed()
      .flatMap((field) => destructionsOf(field.type).map(({ path, fn }) => ({ path: [field, ...path], fn })));
  });
}

/** Whether each copy of such a value has to be destroyed, as that of a lock's guard has. */
export function countsCopies(context: Context, type: Type): boolean {
  return context.program.values.copyIsObservable(type) && destructionsOf(type).length > 0;
}

/** Destroys a value when the current scope ends, if its type asks for that. */
export function guardValue(context: Context, value: Expr, { type, span }: Pick<Variable, "type" | "span">): void {
  const { builder, program } = context;
  for (const { path, fn } of destructionsOf(type).toReversed()) {
    builder.guard(builder.nested(() => context.call(program.instance(fn), [path.reduce(fieldOf, value)], span)));
  }
}

export function declareVariable(context: Context, variable: Variable, value: Expr): Place {
  const local = context.builder.declare(newLocal(variable.name, variable.type, true, true), value, variable.assigned);
  context.places.set(variable, fixed(local));
  guardValue(context, local, variable);
  return fixed(local);
}

function lowerDeclare(context: Context, { variable, value }: typed.Node<"declare">): Place {
  if (!variable.reference) return declareVariable(context, variable, lowerOwned(context, value));
  const place = lowerPlace(context, value);
  context.places.set(variable, place);
  return place;
}

function lowerAssign(context: Context, { target, value, type }: typed.Node<"assign">): Place {
  const { builder, program } = context;
  const place = lowerPlace(context, target);
  // Nothing can be looking at a local's value, so the local may simply take another object.
  const rebinds = target.kind === "local" && !target.variable.reference && !program.values.copyIsObservable(type);
  const inPlace = isRecord(type) && !(rebinds && isFresh(value));
  const source = inPlace ? lowerValue(context, value) : lowerOwned(context, value);
  const destination = place();
  if (inPlace) program.values.assignInPlace(context, destination, source, type);
  else if (destination.kind !== "constant") builder.emit({ kind: "assign", target: destination, value: source });
  return place;
}

/** A slot of a Storage. The storage is read again at each use, since its array may have grown meanwhile. */
function lowerSlot(context: Context, [storage, index]: readonly typed.Expr[], type: Type): Place {
  const slots = lowerPlace(context, storage);
  const at = context.builder.pin(lowerValue(context, index), index.type, "index");
  const element = (): Expr => elementOf(slots(), at, type);
  // A value's object moves along with it.
  return isRecord(type) ? fixed(context.builder.pin(element(), type, "item")) : element;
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
  for (const item of items.slice(0, -1)) lowerInto(context, item, "discard");
  return lowerPlace(context, items[items.length - 1]);
}

/** A map's entries can be renumbered while the right side of `m[k] = f()` runs. The lookup is then done again. */
function revisiting(context: Context, call: typed.Node<"call">, args: readonly Expr[], first: Place): Place {
  const { builder } = context;
  const counter = allFields(call.fn.params[0]).find((field) => field.name === "moves");
  const found = first();
  if (!counter || found.kind !== "element") return first;
  const moves = fieldOf(args[0], counter);
  const seen = builder.pin(moves, counter.type, "moves");
  const time = builder.now;
  return () => {
    if (!builder.calledSince(time)) return first();
    const index = builder.declare(newLocal("entry", counter.type), found.args[1]);
    const yes = builder.nested(() =>
      builder.emit({ kind: "assign", target: index, value: inlineReference(context, call, args)().args[1] }),
    );
    builder.emit({ kind: "if", value: operate("!=", "Nat", moves, seen), yes, no: [] });
    return { ...found, args: [found.args[0], index] };
  };
}

function lowerReference(context: Context, call: typed.Node<"call">): Place {
  const { fn } = call;
  if (fn.implementation.kind === "intrinsic") return lowerSlot(context, call.args, call.type);
  const args = lowerArguments(context, fn, call.args).map((arg, at) => {
    const keepsPlace = at === 0 && isRecord(fn.params[0]) && arg.kind === "local";
    return keepsPlace ? arg : context.builder.pin(arg, fn.params[at], at === 0 ? "container" : fn.paramNames[at].text);
  });
  const place = inlineReference(context, call, args);
  return fn.options.has("revisit") ? revisiting(context, call, args, place) : place;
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
      return lowerAssign(context, expr);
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
      return fixed(context.builder.declare(newLocal("temporary", expr.type, true), lowerOwned(context, expr), true));
  }
}
