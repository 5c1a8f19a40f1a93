// Follows each hint that suggests a conversion, runs the result, and compares it with the arithmetic that was written.
import { expect } from "vitest";
import { test } from "./harness.ts";

/** Each is lost by some conversion: it is negative, has a fraction, or is too large for the narrower types. */
const VARIABLES = {
  b: ["Byte", 120n],
  i: ["Int", -16777217n],
  n: ["Nat", 3000000001n],
  l: ["Long", -2200000000n],
  w: ["Word", 4300000000n],
  f: ["Float", 2.5],
  d: ["Double", 0.95],
};
const VALUES = {
  ...Object.fromEntries(Object.entries(VARIABLES).map(([name, [, value]]) => [name, value])),
  "0.75": 0.75,
  "-3": -3n,
  "70001": 70001n,
  "(i + 1)": -16777216n,
};
const declarations = Object.entries(VARIABLES)
  .map(([name, [type, value]]) => `${type} ${name} = ${value};`)
  .join(" ");

const OPERATORS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "<": (a, b) => a < b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
};

function exactly(operator, left, right) {
  if (typeof left === "number" || typeof right === "number") return OPERATORS[operator](Number(left), Number(right));
  const result = OPERATORS[operator](left, right);
  return typeof result === "bigint" ? Number(BigInt.asIntN(64, result)) : result;
}

/** The hint for each piece of code, or null where it compiles. */
async function hintsFor(box, pieces) {
  box.write({ "wrong.bs": pieces.map((code, at) => `void case${at}() { ${declarations} ${code}; }`).join("\n") });
  const { diagnostics } = JSON.parse((await box.stormc("check", "wrong.bs", "--json")).stdout);
  return pieces.map((_, at) => {
    const found = diagnostics.find(({ start }) => start.line === at + 1);
    return found ? (found.hint ?? "") : null;
  });
}

function suggestion(hint) {
  expect(hint).toContain("write ");
  return /write (.*?)(, which |; |$)/.exec(hint)[1];
}

/** The value of each expression, which may follow statements. */
async function valuesOf(box, pieces) {
  const functions = pieces.map((code, at) => `Str case${at}() { ${declarations} show({ ${code}; }); }`);
  const shows = ["Byte", "Int", "Nat", "Long", "Word", "Bool"].map((type) => `Str show(${type} x) { x.toS; }`);
  const calls = pieces.map((_, at) => `print(case${at});`).join("\n");
  const source = [...functions, ...shows, 'Str show(Double x) { "${x,d17}"; }', `void main() { ${calls} }`].join("\n");
  const { stdout, stderr } = await box.runSource(source, "unoptimised");
  expect(stderr).toBe("");
  return stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

test("an operator's hint gives the exact result, for every pair of number types", async ({ box }) => {
  const names = Object.keys(VALUES);
  const all = Object.keys(OPERATORS).flatMap((op) => names.flatMap((a) => names.map((b) => ({ op, a, b }))));
  const hints = await hintsFor(
    box,
    all.map(({ op, a, b }) => `${a} ${op} ${b}`),
  );
  const refused = all.flatMap((each, at) => (hints[at] === null ? [] : [{ ...each, code: suggestion(hints[at]) }]));
  expect(refused.length).toBeGreaterThan(400);
  const values = await valuesOf(
    box,
    refused.map(({ code }) => code),
  );
  for (const [at, { op, a, b, code }] of refused.entries()) {
    const wanted = exactly(op, VALUES[a], VALUES[b]);
    const label = `${a} ${op} ${b} as ${code}`;
    // A remainder is worked out with a product, which rounds.
    if (op === "%") expect(values[at], label).toBeCloseTo(wanted, 5);
    else expect(values[at] === wanted, `${label}: ${values[at]}, not ${wanted}`).toBe(true);
  }
});

test("hints for assignments, bits, arguments and initial values keep the meaning", async ({ box }) => {
  // The part between « and » is what the hint replaces.
  const rows = [
    ["«n *= 0.5»; n", 1500000000],
    ["«i /= d»; i", -17660228],
    ["«n += i»; n", 2983222784],
    ["«n -= -3»; n", 3000000004],
    ["«b *= 0.5 + 0.25»; b", 90],
    ["«i -= l + 2200000007»; i", -16777224],
    ["«d *= n»; d", 0.95 * 3000000001],
    ["«f *= b»; f", 300],
    ["«f += d»; f", Math.fround(3.45)],
    ["«d %= 0.25»; d", 0.95 - 0.75],
    ["«d % 0.5» * 2", (0.95 - 0.5) * 2],
    ["«l += n»; l", 800000001],
    ["«-n»", -3000000001],
    ["«-b»", -120],
    ["«~i»", 16777216],
    ["«~l»", 2199999999],
    ["«i & 0xFF»", 255],
    ["«i | 1»", -16777217],
    ["«l ^ i»", Number(-2200000000n ^ -16777217n)],
    ["«w & i»", Number(4300000000n & -16777217n)],
    ["«b | 256»", 376],
    ["«l << 2»", -8800000000],
    ["Int by = 4; «1 << by»", 16],
    ["Int by = 4; «n >> by»", 187500000],
    ["Int by = 4; «b >> by»", 7],
    ["«i &= 255»; i", 255],
    ["sqrt(«n»)", Math.sqrt(3000000001)],
    ["«i».max(l)", -16777217],
    ["max(«0.1», d)", 0.95],
    ["«1 << 40»", 2 ** 40],
    ["Double x = «i / 2»; x", -8388608.5],
    ["abs(«n»)", 3000000001],
    ["max(«n», 0.5)", 3000000001],
    ["min(«n», i)", -16777217],
    ["«b».min(0.5)", 0.5],
    ["clamp(«i», 0.5, 1.5)", 0.5],
    ["pow(«i», 2)", 16777217 ** 2],
    ["Double x = «i»; x", -16777217],
    ["Long x = «n + 1»; x", 3000000002],
    ['Double? x = «n»; unless (x) return ""; x', 3000000001],
    ["Int x = «2.0»; x", 2],
  ];
  const hints = await hintsFor(
    box,
    rows.map(([code]) => code.replace(/[«»]/g, "")),
  );
  const followed = rows.map(([code], at) => code.replace(/«.*»/, suggestion(hints[at])));
  const values = await valuesOf(box, followed);
  expect(followed.map((code, at) => [code, values[at]])).toEqual(followed.map((code, at) => [code, rows[at][1]]));
});

test("a hint says what a conversion loses, and never forces a literal", async ({ box }) => {
  const rows = [
    ["Int x = d", "write d.int, which drops the fraction; a Double would keep it"],
    ["Nat x = i", "write i.nat, which is right only if it is not negative"],
    ["Int x = l", "write l.int, which is right only if it fits an Int"],
    ["Float x = d", "write d.float, which keeps about 7 digits"],
    ["w + i", "write w.long + i, which is right while w is at most Long:max"],
    ["i >> 1", "write (i.nat >> 1).int, which is right only if i is not negative"],
    ["Double mean = i / n", "for a quotient with its fraction, write i.double / n.double"],
    ["(1 s) * d", "write d.float"],
    ["1.5 s", "1500 ms"],
    ["i / 3 * 100 * 0.5", "i / 3 drops the remainder, while i.double / 3 keeps it"],
    ["Int x = 2.5", "2.5 does not fit Int; the type Double holds it"],
    ["Nat x = -1", "-1 does not fit Nat; the type Int holds it"],
    ["pow(i, n)", "write i.double and n.double"],
    ["Int[] a; a[a.count - 1] *= 0.5", "write a[a.count - 1] = (a[a.count - 1].double * 0.5).int"],
    ["Int[] a; a[n++] *= 0.5", "write x = (x.double * 0.5).int"],
    ["sleep(100)", "100 ms"],
    ['"${l,x}"', "its .word has the same bits"],
  ];
  const hints = await hintsFor(
    box,
    rows.map(([code]) => code),
  );
  expect(hints).toEqual(rows.map(([, hint]) => expect.stringContaining(hint)));
});
