function integer(name, suffix, bits, signed) {
  const max = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
  const min = signed ? -max - 1n : 0n;
  return { kind: "number", name, suffix, integer: true, signed, min, max, simplest: `1${suffix}` };
}

function fraction(name, suffix) {
  return { kind: "number", name, suffix, integer: false, signed: true, simplest: `1.0${suffix}` };
}

export const Byte = integer("Byte", "b", 8, false);
export const Int = integer("Int", "i", 32, true);
export const Nat = integer("Nat", "n", 32, false);
export const Long = integer("Long", "l", 64, true);
export const Word = integer("Word", "w", 64, false);
export const Float = fraction("Float", "f");
export const Double = fraction("Double", "d");
export const Bool = { kind: "bool", name: "Bool", simplest: "true" };

export const numberTypes = [Byte, Int, Nat, Long, Word, Float, Double];

/** The types that become each type without being asked to. */
export const widensFrom = new Map([
  [Nat, [Byte]],
  [Word, [Byte, Nat]],
  [Long, [Int]],
  [Double, [Float]],
]);

/** Where some representation of an integer changes: a byte, a small integer in V8, a half, a Double's mantissa. */
const edgeBits = [7n, 8n, 15n, 16n, 24n, 30n, 31n, 32n, 33n, 52n, 53n, 62n, 63n, 64n];
const fractions = ["0.0", "0.1", "0.5", "1.0", "1.5", "2.0", "3.25", "255.5", "16777217.0", "2147483648.0"];
const hugeFractions = ["4294967296.0", "9007199254740993.0", "9223372036854775808.0", "0.000001"];

function integerValue(random, type) {
  const sign = type.signed && random.chance(0.3) ? -1n : 1n;
  if (random.chance(0.5)) return sign * BigInt(random.between(0, 12));
  const half = () => BigInt(random.between(0, 2 ** 32 - 1));
  if (random.chance(0.3)) return sign * (((half() << 32n) | half()) & type.max);
  const edge = 1n << random.pick(edgeBits.filter((bits) => 1n << bits <= type.max + 1n));
  const value = sign * (edge + BigInt(random.between(-1, 1)));
  if (value > type.max) return type.max;
  return value < type.min ? type.min : value;
}

export function numberLiteral(random, type) {
  if (!type.integer) {
    const text = `${random.pick(random.chance(0.85) ? fractions : hugeFractions)}${type.suffix}`;
    return random.chance(0.25) && !text.startsWith("0.0") ? `(-${text})` : text;
  }
  const value = integerValue(random, type);
  if (value > Long.max) return `(0x${value.toString(16)})`;
  if (type.signed && value === type.min) return `(${value + 1n}${type.suffix} - 1${type.suffix})`;
  return value < 0n ? `(${value}${type.suffix})` : `${value}${type.suffix}`;
}

/** Storm loses bits in the first three, and defines nothing for a fraction that an unsigned type cannot hold. */
export function stormConvertsWell(from, to) {
  if (from === Int) return to !== Long && to !== Word;
  if (from === Long) return to !== Word;
  if (from === Word) return to !== Long;
  return from.integer || to.signed;
}
