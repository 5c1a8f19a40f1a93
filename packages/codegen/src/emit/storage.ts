import type { Type } from "@stormc/checker";
import type * as es from "estree";
import type { Expr, Node, Operand } from "../ir/ir.ts";
import { isWide, operandOf } from "../ir/nodes.ts";
import { array, binary, conditional, construct, index, literal, member } from "./estree.ts";
import { type Emitter, signed, unsigned } from "./numbers.ts";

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

/** The names that this file may put in the output. */
export const STORAGE_NAMES: readonly string[] = [
  ...["newSlots", "noSlots", "resizedSlots", "withNumbers"],
  ...Object.values(TYPED_ARRAYS).flatMap((name) => [name, `new${name}`, `no${name}`]),
];

function typedArrayFor(element: Type): string | undefined {
  return TYPED_ARRAYS[operandOf(element)];
}

/** V8 would allocate at each assignment to a global of these types, so it lives in a typed array. */
export function unboxingArray(operand: Operand): string | undefined {
  return isWide(operand) || operand === "Float" || operand === "Double" ? TYPED_ARRAYS[operand] : undefined;
}

export function slotOf(emitter: Emitter, { args }: Node<"element">): es.Expression {
  return index(emitter.expression(args[0]), emitter.expression(args[1]));
}

export function emitElement(emitter: Emitter, node: Node<"element">): es.Expression {
  const operand = operandOf(node.type);
  const slot = slotOf(emitter, node);
  const value = operand === "Bool" ? binary(slot, "!==", literal(0)) : operand === "Nat" ? signed(slot) : slot;
  if (!node.fallback) return value;
  const inside = binary(unsigned(emitter, node.args[1]), "<", member(emitter.expression(node.args[0]), "length"));
  return conditional(inside, value, emitter.expression(node.fallback));
}

/** A value as its storage takes it. */
export function storedForm(emitter: Emitter, value: Expr, type: Type): es.Expression {
  if (type.primitive !== "Bool") return emitter.expression(value);
  return value.kind === "constant"
    ? literal(value.value ? 1 : 0)
    : conditional(emitter.expression(value), literal(1), literal(0));
}

export function emitStorageLiteral(emitter: Emitter, { type, args }: Node<"storage">): es.Expression {
  const typed = type && typedArrayFor(type);
  if (!typed) return array(args.map((item) => emitter.expression(item)));
  return construct(typed, [array(args.map((item) => storedForm(emitter, item, type)))]);
}

export function emitSlots(emitter: Emitter, { type, args }: Node<"slots">): es.Expression {
  const kind = typedArrayFor(type) ?? "Slots";
  if (args.length === 0) return emitter.runtimeValue(`no${kind}`);
  if (args.length === 1) return emitter.support(`new${kind}`, unsigned(emitter, args[0]));
  const [old, capacity, count] = [emitter.expression(args[0]), unsigned(emitter, args[1]), unsigned(emitter, args[2])];
  if (kind === "Slots") return emitter.support("resizedSlots", old, capacity, count);
  return emitter.support("withNumbers", old, emitter.support(`new${kind}`, capacity), count);
}
