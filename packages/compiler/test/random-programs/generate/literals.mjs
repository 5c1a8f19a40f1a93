import { literal } from "../model/nodes.mjs";

const WORDS = ["", "a", "b", "c", "ab", "né", "x y", "z9"];
const FRACTIONS = [0, 0.5, 1, 1.25, 2, 3, 0.1, 7.5, 100, 65536, 16777217, 0.000125, 1234567.5, 3000000000];

function integer(random, { bits, signed }, smallShare) {
  if (random.chance(smallShare)) return BigInt(random.between(signed ? -4 : 0, 9));
  const edge = 1n << BigInt(random.pick([7, 8, 15, 16, 30, 31, 32, 53, 63, 64].filter((each) => each <= bits)));
  const noise = BigInt(random.between(0, 2 ** 31)) * BigInt(random.between(0, 2 ** 31)) * 5n;
  const value = (random.chance(0.6) ? edge + BigInt(random.between(-2, 1)) : noise) * random.pick([1n, 1n, -1n]);
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

const values = {
  integer,
  real: (random) => random.pick(FRACTIONS) * random.pick([1, 1, -1]) + 0,
  bool: (random) => random.chance(0.5),
  char: (random) => random.pick([97n, 98n, 122n, 233n, 0x20acn, 0x1f600n]),
  text: (random) => random.pick(WORDS),
  enum: (random, { elements }) => random.pick(elements).value,
};

export function anyLiteral({ random }, type, smallShare = type.bits === 64 ? 0.5 : 0.7) {
  return literal(type, values[type.kind](random, type, smallShare));
}

export function smallLiteral({ random }, type, low, high) {
  const value = random.between(low, high);
  return literal(type, type.kind === "real" ? value : BigInt(value));
}
