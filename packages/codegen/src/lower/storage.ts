import { isRecord, type Type, type typed } from "@stormc/checker";
import type { Expr } from "../ir/ir.ts";
import { constant, elementOf, NULL, operandOf } from "../ir/nodes.ts";
import type { Context } from "./context.ts";
import { countsCopies, destroyNow, replaceValue } from "./destruction.ts";
import { lowerOwned, lowerValue } from "./expressions.ts";

/** Up to this many numbers are stored one by one, which is quicker than making a typed array from a plain one. */
const SHORT_LITERAL = 16;

function holdsNumbers(element: Type): boolean {
  const operand = operandOf(element);
  return operand !== "reference" && operand !== "Str";
}

function slots(type: Type, ...args: Expr[]): Expr {
  return { kind: "slots", args, type };
}

export function lowerStorageLiteral(context: Context, type: Type, items: readonly Expr[]): Expr {
  const [element] = type.typeArgs;
  if (items.length === 0) return slots(element);
  if (!holdsNumbers(element) || items.length > SHORT_LITERAL) return { kind: "storage", args: items, type: element };
  const storage = context.builder.pin(slots(element, constant(items.length, "Nat")), type, "items");
  for (const [index, value] of items.entries()) {
    context.builder.emit({ kind: "assign", target: elementOf(storage, constant(index, "Nat"), element), value });
  }
  return storage;
}

/**
 * `put` stores a copy of its item, and `give` the item itself, unless its variable is going to destroy it. `replace`
 * changes a value in place, as an assignment does, since it may be the `this` of a call that is under way.
 */
export function lowerStore(context: Context, name: "put" | "give" | "replace", args: readonly typed.Expr[]): Expr {
  const { builder, program } = context;
  const [type] = args[0].type.typeArgs;
  const inPlace = name === "replace" && isRecord(type) && !program.values.copyIsObservable(type);
  const copies = name === "give" ? countsCopies(context, type) : !inPlace;
  const lower = (arg: typed.Expr): Expr => (copies ? lowerOwned(context, arg) : lowerValue(context, arg));
  const [storage, index, value] = builder.inOrder(args, (arg) => ({ value: lower(arg), type: arg.type }));
  const target = elementOf(storage, index, type);
  if (inPlace) program.values.assignInPlace(context, target, value, type);
  else if (name === "replace") replaceValue(context, target, value, type);
  else builder.emit({ kind: "assign", target, value });
  return NULL;
}

export function lowerStorageIntrinsic(context: Context, name: string, type: Type, args: readonly Expr[]): Expr {
  const { builder } = context;
  const [element] = type.typeArgs;
  switch (name) {
    case "emptyStorage":
      return slots(element);
    case "newStorage":
      return slots(element, args[0]);
    case "capacity":
      return { kind: "capacity", args, type: element };
    case "take":
      return elementOf(args[0], args[1], element);
    case "destroy":
      destroyNow(context, elementOf(args[0], args[1], element), element);
      return NULL;
    case "release":
      if (!holdsNumbers(element))
        builder.emit({ kind: "assign", target: elementOf(args[0], args[1], element), value: NULL });
      return NULL;
    case "resized":
      return builder.perform(slots(element, ...args), type, "items");
    default:
      throw new Error(`unknown intrinsic '${name}'`);
  }
}
