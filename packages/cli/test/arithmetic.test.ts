import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";

// Each property compiles one program for a batch of operands, and compares what it prints with a model made of BigInt
// and Math.fround. Every expression is computed from literals, which the compiler may fold, and from arrays.

const stormc = fileURLToPath(new URL("../../../bin/stormc.cjs", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "stormc-arithmetic-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const integers = [
  { name: "Byte", suffix: "b", bits: 8, signed: false },
  { name: "Int", suffix: "i", bits: 32, signed: true },
  { name: "Nat", suffix: "n", bits: 32, signed: false },
  { name: "Long", suffix: "l", bits: 64, signed: true },
  { name: "Word", suffix: "w", bits: 64, signed: false },
];
const floats = [
  { name: "Float", suffix: "f", round: Math.fround },
  { name: "Double", suffix: "d", round: (value) => value },
];

const wrap = (type, value) => (type.signed ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value));
const lowest = (type) => (type.signed ? -(2n ** BigInt(type.bits - 1)) : 0n);
const highest = (type) => wrap(type, lowest(type) - 1n);
const ascending = (a, b) => (a < b ? [a, b] : [b, a]);

/** Rounds to a Float in one step: the low bits are folded into one, so that `Number` cannot make a false tie. */
function integerToFloat(value) {
  if (value < 0n) return -integerToFloat(-value);
  return Math.fround(Number(value < 2n ** 53n ? value : ((value >> 12n) << 12n) | (value % 4096n === 0n ? 0n : 2048n)));
}

function integerValues(type) {
  const nearPowerOfTwo = fc
    .tuple(fc.nat(type.bits), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
    .map(([bit, offset, sign]) => sign * 2n ** BigInt(bit) + offset);
  const anyWidth = fc
    .tuple(fc.bigInt(lowest(type), highest(type)), fc.nat(type.bits))
    .map(([v, by]) => v >> BigInt(by));
  const edges = fc.constantFrom(lowest(type), highest(type), 0n, 1n, -1n);
  return fc.oneof(fc.bigInt(lowest(type), highest(type)), anyWidth, nearPowerOfTwo, edges).map((v) => wrap(type, v));
}

function integerLiteral(type, value) {
  if (!type.signed) return `0x${value.toString(16).toUpperCase()}_${type.suffix}`;
  return value === lowest(type) ? `${type.name}:min` : `(${value}${type.suffix})`;
}

function sharedOperations(fit) {
  return {
    "A + B": (a, b) => fit(a + b),
    "A - B": (a, b) => fit(a - b),
    "A * B": (a, b) => fit(a * b),
    "A * B + A": (a, b) => fit(fit(a * b) + a),
    "A + B < A": (a, b) => fit(a + b) < a,
    "A == B": (a, b) => a === b,
    "A != B": (a, b) => a !== b,
    "A < B": (a, b) => a < b,
    "A <= B": (a, b) => a <= b,
    "A > B": (a, b) => a > b,
    "A >= B": (a, b) => a >= b,
    "A.min(B)": (a, b) => ascending(a, b)[0],
    "A.max(B)": (a, b) => ascending(a, b)[1],
  };
}

/** In an expression, A and B are any operands, D is B unless that is zero, and N is a shift count. */
function integerOperations(type) {
  const fit = (value) => wrap(type, value);
  const shift = (count) => count % (type.bits === 64 ? 64n : 32n);
  const operations = {
    ...sharedOperations(fit),
    "A / D": (a, b) => fit(a / (b || 1n)),
    "A % D": (a, b) => a % (b || 1n),
    "(A * A + B) % D": (a, b) => fit(a * a + b) % (b || 1n),
    "(A - B).double": (a, b) => Number(fit(a - b)),
    "A.double": (a) => Number(a),
    "A.float": integerToFloat,
  };
  for (const target of integers.filter((other) => other !== type)) {
    operations[`A.${target.name.toLowerCase()}`] = (a) => wrap(target, a);
    operations[`(A * B).${target.name.toLowerCase()}`] = (a, b) => wrap(target, fit(a * b));
  }
  if (type.signed) return { ...operations, "-A": (a) => fit(-a), "abs(A)": (a) => fit(a < 0n ? -a : a) };
  return {
    ...operations,
    "A & B": (a, b) => a & b,
    "A | B": (a, b) => a | b,
    "A ^ B": (a, b) => a ^ b,
    "~A": (a) => fit(~a),
    "A << N": (a, _, count) => fit(a << shift(count)),
    "A >> N": (a, _, count) => a >> shift(count),
    "(A * B) >> N": (a, b, count) => fit(a * b) >> shift(count),
  };
}

function floatOperations(type) {
  const truncate = (target, value) => {
    const whole = BigInt(Math.trunc(value));
    return whole === wrap(target, whole) ? whole : lowest(target);
  };
  return {
    ...sharedOperations(type.round),
    "A / B": (a, b) => type.round(a / b),
    "-A": (a) => -a,
    "A.floor": Math.floor,
    "A.ceil": Math.ceil,
    "sqrt(A)": (a) => type.round(Math.sqrt(a)),
    "A.int": (a) => truncate(integers[1], a),
    "A.long": (a) => truncate(integers[3], a),
    [`abs(A).min(4000000000.0${type.suffix}).nat`]: (a) => BigInt(Math.trunc(Math.min(Math.abs(a), 4e9))),
    [`abs(A).min(10000000000000000000.0${type.suffix}).word`]: (a) =>
      BigInt(Math.trunc(Math.min(Math.abs(a), type.round(1e19)))),
    [type.name === "Float" ? "A.double" : "A.float"]: Math.fround,
  };
}

function floatValues(type) {
  const scaled = fc
    .tuple(fc.integer(), fc.integer({ min: -10, max: 11 }))
    .map(([digits, power]) => Number(`${digits}e${power}`));
  return fc.oneof(scaled, fc.integer({ min: -3, max: 3 })).map(type.round);
}

/** All the decimals of the number, since literals have no exponent. */
const floatLiteral = (type, value) => `(${value.toFixed(100).replace(/(\.\d+?)0*$/, "$1")}${type.suffix})`;

function program(type, literal, expressions, rows) {
  const columns = {
    A: rows.map(([a]) => literal(type, a)),
    B: rows.map(([, b]) => literal(type, b)),
    D: rows.map(([, b]) => literal(type, b || (type.bits ? 1n : 1))),
    N: rows.map(([, , count]) => `${count}b`),
  };
  const printAll = (operand) =>
    expressions.map((text) => `print("\${${text.replace(/\b[ABDN]\b/g, operand)},d17}");`).join("\n");
  return `
    ${rows.map((_, row) => `void row${row}() {\n${printAll((name) => columns[name][row])}\n}`).join("\n")}
    void main() {
      ${rows.map((_, row) => `row${row}();`).join(" ")}
      ${type.name}[] listA = [${columns.A}];
      ${type.name}[] listB = [${columns.B}];
      ${type.name}[] listD = [${columns.D}];
      Byte[] listN = [${columns.N}];
      for (Nat i = 0; i < listA.count; i++) {
        ${printAll((name) => `list${name}[i]`)}
      }
    }`;
}

async function run(source) {
  const path = join(folder, "arithmetic.bs");
  writeFileSync(path, source);
  const env = { ...process.env, STORMC_CACHE: join(folder, "cache") };
  const result = await promisify(execFile)(process.execPath, [stormc, "run", path], { env });
  expect(result.stderr).toBe("");
  return result.stdout.trimEnd().split("\n");
}

const show = (value) => (Object.is(value, -0) ? "-0" : `${value}`);

async function check(type, values, literal, operations) {
  const batch = fc.array(fc.tuple(values, values, fc.bigInt(0n, 255n)), { minLength: 40, maxLength: 40 });
  const property = fc.asyncProperty(batch, async (rows) => {
    const lines = await run(program(type, literal, Object.keys(operations), rows));
    const cases = ["literals", "arrays"].flatMap((source) =>
      rows.flatMap((row) =>
        Object.entries(operations).map(([text, model]) => ({
          label: `${text} from ${source} with ${row.join(", ")}`,
          expected: model(...row),
        })),
      ),
    );
    expect(lines).toHaveLength(cases.length);
    const wrong = cases.flatMap(({ label, expected }, i) => {
      const actual = typeof expected === "number" ? show(Number(lines[i].replace("inf", "Infinity"))) : lines[i];
      return actual === show(expected) ? [] : [`${label}: ${actual}, not ${show(expected)}`];
    });
    expect(wrong).toEqual([]);
  });
  // A failure already names its operands, so shrinking would only cost compilations.
  await fc.assert(property, { seed: 1, numRuns: 2, endOnFailure: true, unbiased: true });
}

test.each(integers)("$name arithmetic agrees with BigInt", async (type) => {
  await check(type, integerValues(type), integerLiteral, integerOperations(type));
});

test.each(floats)("$name arithmetic rounds after each operation", async (type) => {
  await check(type, floatValues(type), floatLiteral, floatOperations(type));
});
