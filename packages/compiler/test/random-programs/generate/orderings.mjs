// The code that the library calls as often as it likes, and which therefore has no effects.
import { binary, block, compare, convert, fieldOf, literal, read } from "../model/nodes.mjs";
import { Nat } from "../model/types.mjs";

/** What a value is compared by: itself, or its first member if that never changes. */
export function keyIn(value) {
  if (value.type.kind === "integer" || value.type.kind === "text") return value;
  const [first] = value.type.allFields;
  return first?.fixed ? fieldOf(value, first) : undefined;
}

export function descendingOrder(scope, item, type) {
  const params = [scope.variable(item), scope.variable(item)];
  const [left, right] = params.map((param) => keyIn(read(param)));
  return left && { kind: "lambda", type, params, isVital: true, body: block([], compare(">", left, right)) };
}

/** Few hashes make for collisions. */
export function hashOf(self) {
  return binary("%", convert(keyIn(read(self)), Nat), literal(Nat, 3n));
}
