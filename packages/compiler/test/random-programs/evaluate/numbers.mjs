// Every integer is a bigint that is cut to its type after each operation, and so owes nothing to JavaScript's 32 bits.
import { DivisionByZero, Float, Int, Long, Word } from "../model/types.mjs";
import { libraryError, Unspecified } from "./signals.mjs";

function wrapped(value, { bits, signed }) {
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

export function rounded(value, type) {
  return type === Float ? Math.fround(value) : value;
}

export const comparisons = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

const operations = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b, bits) => a << (b % (bits === 64 ? 64n : 32n)),
  ">>": (a, b, bits) => a >> (b % (bits === 64 ? 64n : 32n)),
};

export function arithmetic(machine, operator, type, a, b) {
  if (type.kind === "real") {
    const result = rounded(operations[operator](a, b), type);
    if (Number.isNaN(result)) machine.stormDiffers("NaN");
    return result;
  }
  if (operator === "/" || operator === "%") {
    if (b === 0n) {
      machine.stormDiffers("it drops some divisions by zero, and dies of the second");
      throw libraryError(DivisionByZero, "Integer division by zero");
    }
    if (b === -1n && wrapped(-a, type) === a && a !== 0n) machine.stormDiffers("the least integer divided by -1");
  }
  return wrapped(operations[operator](a, b, type.bits), type);
}

export function negated(machine, operator, type, value) {
  if (type.kind === "integer") return wrapped(operator === "~" ? ~value : -value, type);
  if (value === 0) machine.stormDiffers("negating 0.0");
  return -value;
}

/** Rounds once, which going through a Double would not. */
function floatFromInteger(value) {
  const size = value < 0n ? -value : value;
  const dropped = BigInt(Math.max(0, size.toString(2).length - 50));
  const sticky = size % (1n << dropped) === 0n ? 0n : 1n;
  return Math.fround(Number(((size >> dropped) | sticky) << dropped) * (value < 0n ? -1 : 1));
}

function integerFromReal(value, to) {
  const whole = Number.isFinite(value) ? BigInt(Math.trunc(value)) : undefined;
  if (whole !== undefined && wrapped(whole, to) === whole) return whole;
  if (to.signed) return -(1n << BigInt(to.bits - 1));
  throw new Unspecified("a fraction that does not fit an unsigned type");
}

export function converted(machine, value, from, to) {
  if (from.kind === "bool") return value ? 1n : 0n;
  if (from.kind === "char" || from.kind === "enum" || to.kind === "char") return value;
  if (from.kind === "real") return to.kind === "real" ? rounded(value, to) : integerFromReal(value, to);
  if (to.kind === "real") return to === Float ? floatFromInteger(value) : Number(value);
  const widensInt = from === Int && to.bits === 64 && BigInt.asIntN(16, value) !== value;
  const changesSign = [from, to].every((type) => type === Long || type === Word) && BigInt.asUintN(31, value) !== value;
  if (widensInt || changesSign) machine.stormDiffers("it loses bits in conversions to 64 bits");
  return wrapped(value, to);
}

/** C's `%g`: six significant digits, with ties going to the even one. */
export function realText(value) {
  if (Number.isNaN(value)) return "nan";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  if (!Number.isFinite(value) || value === 0) return `${sign}${value === 0 ? "0" : "inf"}`;
  const [mantissa, power] = Math.abs(value).toExponential(60).split("e");
  const exact = mantissa.replace(".", "");
  const [head, rest] = [Number(exact.slice(0, 6)), exact.slice(6)];
  const half = "5".padEnd(rest.length, "0");
  const digits = String(rest > half || (rest === half && head % 2 === 1) ? head + 1 : head);
  const exponent = Number(power) + digits.length - 6;
  const pointed = (whole, fraction) => `${sign}${whole}.${fraction}`.replace(/\.?0*$/, "");
  if (exponent < -4 || exponent > 5)
    return `${pointed(digits[0], digits.slice(1))}e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
  if (exponent < 0) return pointed("0", "0".repeat(-exponent - 1) + digits);
  return pointed(digits.slice(0, exponent + 1), digits.slice(exponent + 1));
}
