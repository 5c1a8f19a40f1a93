import fc from "fast-check";
import { expect, test } from "vitest";
import { formatFixed, formatHex, formatScientific, formatSignificant } from "../src/text/index.ts";

// An independent model: the number's complete decimal expansion, rounded as text.
function expansion(size) {
  const bits = new BigUint64Array(new Float64Array([size]).buffer)[0];
  const biased = bits >> 52n;
  const mantissa = (bits & (2n ** 52n - 1n)) + (biased > 0n ? 2n ** 52n : 0n);
  return `${(mantissa << (biased > 0n ? biased - 1n : 0n)) * 5n ** 1074n}`; // size * 10^1074
}

function dropDigits(digits, count) {
  const padded = digits.padStart(count + 1, "0");
  const kept = BigInt(padded.slice(0, -count));
  const rest = padded.slice(-count);
  const half = "5".padEnd(count, "0");
  return `${rest > half || (rest === half && kept % 2n === 1n) ? kept + 1n : kept}`;
}

function modelFixed(size, decimals) {
  const digits = dropDigits(expansion(size), 1074 - decimals).padStart(decimals + 1, "0");
  return decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

function modelScientific(size, decimals) {
  const all = expansion(size);
  const digits = dropDigits(all, all.length - decimals - 1);
  const exponent = all.length - 1075 + (digits.length - decimals - 1);
  const fraction = decimals === 0 ? "" : `.${digits.slice(1, decimals + 1)}`;
  return `${digits[0]}${fraction}e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
}

function modelSignificant(size, count) {
  const [mantissa, exponent] = modelScientific(size, count - 1).split("e");
  const trim = (text) => (text.includes(".") ? text.replace(/\.?0*$/, "") : text);
  if (+exponent < -4 || +exponent >= count) return `${trim(mantissa)}e${exponent}`;
  return trim(modelFixed(size, count - 1 - +exponent));
}

const positive = fc.integer({ min: 1, max: 2_000_000 });
const sizes = fc.oneof(
  fc.double({ min: Number.MIN_VALUE, max: Number.MAX_VALUE, noNaN: true }),
  fc.tuple(positive, fc.nat(12)).map(([n, shift]) => n / 2 ** shift),
  fc.tuple(positive, fc.integer({ min: -10, max: 6 })).map(([n, power]) => Number(`${n}5e${power}`)),
  fc
    .tuple(fc.nat(16), fc.nat(9), fc.integer({ min: -6, max: 24 }))
    .map(([nines, last, power]) => Number(`0.9${"9".repeat(nines)}${last}e${power}`)),
);
const precisions = fc.oneof({ weight: 9, arbitrary: fc.nat(16) }, { weight: 1, arbitrary: fc.nat(254) });

test("all three notations agree with exact decimal rounding", () => {
  fc.assert(
    fc.property(sizes, precisions, (size, precision) => {
      expect(formatFixed(size, precision)).toBe(modelFixed(size, precision));
      expect(formatScientific(-size, precision)).toBe(`-${modelScientific(size, precision)}`);
      expect(formatSignificant(size, precision + 1)).toBe(modelSignificant(size, precision + 1));
    }),
    { seed: 1, numRuns: 10_000 },
  );
});

test("exact ties round to even", () => {
  expect([0.125, 0.375].map((value) => formatFixed(value, 2))).toEqual(["0.12", "0.38"]);
  expect([250, 350].map((value) => formatSignificant(value, 1))).toEqual(["2e+02", "4e+02"]);
});

test("zeros keep their sign, and the other special values have names", () => {
  const values = [0, -0, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, Number.NaN];
  expect(values.map((value) => formatSignificant(value, 6))).toEqual(["0", "-0", "inf", "-inf", "nan"]);
  expect(values.map((value) => formatFixed(value, 1))).toEqual(["0.0", "-0.0", "inf", "-inf", "nan"]);
  expect(formatScientific(0, 2)).toBe("0.00e+00");
  expect(formatSignificant(0, 20)).toBe("0");
});

test("hexadecimal text is cut or padded to the number of digits", () => {
  expect([0, 2, 6].map((digits) => formatHex(0xbeefn, digits))).toEqual(["", "EF", "00BEEF"]);
});
