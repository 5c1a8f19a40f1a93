import type { Type, typed } from "@stormc/checker";
import type { Expr, Operand } from "../ir/ir.ts";
import { constant, javascript, NULL, operandOf } from "../ir/nodes.ts";
import type { Context } from "./context.ts";
import { lowerOwned, lowerValue } from "./expressions.ts";

const TYPED_ARRAYS: Partial<Record<Operand, string>> = {
  Bool: "Uint8Array",
  Byte: "Uint8Array",
  Int: "Int32Array",
  Char: "Int32Array",
  Nat: "Uint32Array",
  Long: "BigInt64Array",
  Word: "BigUint64Array",
  Float: "Float32Array",
  Double: "Float64Array",
};

/** Up to this many numbers are stored one by one, which is quicker than making a typed array from a plain one. */
const SHORT_LITERAL = 16;

export function typedArrayFor(element: Type): string | undefined {
  return TYPED_ARRAYS[operandOf(element)];
}

function newStorage(element: Type, capacity: Expr): Expr {
  const typed = typedArrayFor(element);
  return javascript(typed ? `new ${typed}(a >>> 0)` : "newSlots(a >>> 0)", "allocates", capacity);
}

function emptyStorage(element: Type): Expr {
  return javascript(`no${typedArrayFor(element) ?? "Slots"}`, "pure");
}

function slot(element: Type, storage: Expr, index: Expr): Expr {
  return { kind: "element", args: [storage, index], type: element };
}

export function lowerStorageLiteral(context: Context, type: Type, items: readonly Expr[]): Expr {
  const [element] = type.typeArgs;
  if (items.length === 0) return emptyStorage(element);
  if (!typedArrayFor(element) || items.length > SHORT_LITERAL) return { kind: "storage", args: items, type: element };
  const storage = context.builder.pin(newStorage(element, constant(items.length, "Nat")), type, "items");
  for (const [index, value] of items.entries()) {
    context.builder.emit({ kind: "assign", target: slot(element, storage, constant(index, "Nat")), value });
  }
  return storage;
}

/** `put` stores a copy of its item, and `give` the item itself. */
export function lowerStore(context: Context, args: readonly typed.Expr[], copies: boolean): Expr {
  const lower = (arg: typed.Expr): Expr => (copies ? lowerOwned(context, arg) : lowerValue(context, arg));
  const [storage, index, value] = context.builder.inOrder(args, (arg) => ({ value: lower(arg), type: arg.type }));
  context.builder.emit({ kind: "assign", target: slot(args[0].type.typeArgs[0], storage, index), value });
  return NULL;
}

export function lowerStorageIntrinsic(context: Context, name: string, type: Type, args: readonly Expr[]): Expr {
  const { builder } = context;
  const [element] = type.typeArgs;
  switch (name) {
    case "emptyStorage":
      return emptyStorage(element);
    case "newStorage":
      return newStorage(element, args[0]);
    case "capacity":
      return { kind: "capacity", args };
    case "take":
      return slot(element, args[0], args[1]);
    case "release":
      if (!typedArrayFor(element))
        builder.emit({ kind: "assign", target: slot(element, args[0], args[1]), value: NULL });
      return NULL;
    case "resized": {
      const [old, capacity, count] = args;
      const resized = typedArrayFor(element)
        ? javascript("withNumbers(a, b, c)", "writes", newStorage(element, capacity), old, count)
        : javascript("resizedSlots(a, b, c)", "writes", old, capacity, count);
      return builder.perform(resized, type, "items");
    }
    default:
      throw new Error(`unknown intrinsic '${name}'`);
  }
}
