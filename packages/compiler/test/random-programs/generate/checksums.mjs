// Ways to make a change show without printing, which would keep the optimiser from its work.
import { binary, convert, fieldOf, literal, method, update } from "../model/nodes.mjs";
import { Int, isNumber } from "../model/types.mjs";
import { smallLiteral } from "./literals.mjs";

const MOST_TERMS = 6;

/** The numbers in a place, through its members. `make` writes the place anew for each. */
export function numbersIn(make, { type } = make()) {
  if (isNumber(type)) return [make];
  const fields = type.kind === "value" || type.kind === "class" ? type.allFields : [];
  return fields.flatMap((field) => numbersIn(() => fieldOf(make(), field), field));
}

/** Keeps the high bits of a wide number, and the fraction of a real one. */
function term(value, type) {
  const { kind, bits } = value.type;
  if (kind === "real")
    return convert(convert(binary("*", value, literal(value.type, 16)), type.signed ? type : Int), type);
  return convert(bits > type.bits ? binary("%", value, literal(value.type, bits === 64 ? 32749n : 251n)) : value, type);
}

/** An integer that depends on the numbers in these places. */
export function checksum({ random }, type, places) {
  const numbers = random.shuffled(places.flatMap((make) => numbersIn(make))).slice(0, MOST_TERMS);
  const terms = numbers.map((make) => term(make(), type));
  if (terms.length === 0) return literal(type, 1n);
  return terms.reduce((sum, each) => binary("+", binary("*", sum, literal(type, 3n)), each));
}

/** Adds to one of the numbers in a place, if it has any. A member function may do that, unless it is asked `directly`. */
export function bump(scope, make, directly) {
  const mutator = !directly && scope.random.chance(0.4) && scope.random.pick(make().type.lineage[0].mutators ?? []);
  if (mutator) return method(mutator, make(), [literal(Int, 2n)]);
  const targets = numbersIn(make).map((each) => each());
  const target = scope.random.pick(targets.filter(({ field }) => !field?.fixed));
  return target && update("+", target, smallLiteral(scope, target.type, 1, 9));
}
