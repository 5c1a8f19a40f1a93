import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  JsonFailure,
  jsonDouble,
  jsonEqual,
  jsonFloat,
  jsonNumber,
  parseJsonBytes,
  parseJsonText,
  writeJson,
} from "../src/json/index.ts";

/** A longer search: JSON_FUZZ_RUNS=100000 npx vitest run packages/stdlib/test/json.test.ts */
const runs = { numRuns: Number(process.env.JSON_FUZZ_RUNS ?? 1500) };

/** What JSON.parse makes of the same text. */
function native(data) {
  if (typeof data === "bigint") return Number(data);
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map(native);
  if ("whole" in data) return data.whole;
  expect(new Set(data.keys).size).toBe(data.values.length);
  return Object.fromEntries(data.keys.map((key, at) => [key, native(data.values[at])]));
}

function agrees(text) {
  const own = parseJsonText(text);
  let expected: unknown;
  try {
    expected = JSON.parse(text);
  } catch {
    return expect(own).toBeInstanceOf(JsonFailure);
  }
  if (own instanceof JsonFailure) return expect(own.reason).toBe("This number is too large for a Double");
  // JSON.stringify hides the sign of zero, which the integer -0 does not keep.
  expect(JSON.stringify(native(own))).toBe(JSON.stringify(expected));
  for (const [indent, sorted] of [
    [null, false],
    ["  ", true],
  ]) {
    const written = writeJson(own, indent, sorted);
    expect(written).toMatch(/^[\n -\x7f]*$/);
    expect(jsonEqual(parseJsonText(written), own)).toBe(true);
  }
  expect(JSON.stringify(JSON.parse(writeJson(own, null, false)))).toBe(JSON.stringify(expected));
}

const joined = (pieces, maxLength) => fc.array(pieces, { maxLength, size: "max" }).map((all) => all.join(""));
const space = fc.constantFrom("", "", "", " ", "\r\n\t");
const number = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.\d{1,20})?([eE][+-]?\d{1,3})?$/);
const piece = fc.constantFrom(
  "a",
  "long words here",
  "å",
  "🦊",
  "\\\\",
  '\\"',
  "\\n",
  "\\/",
  "\\u0000",
  "\\ud83e",
  "\x7f",
);
const string = joined(piece, 30).map((text) => `"${text}"`);
const key = fc.oneof(
  fc.constantFrom('"a"', '"ab"', '"\\u0061"', '""', '"__proto__"', '"keys"', '"whole"', '"1"'),
  string,
);
const { document } = fc.letrec((tie) => {
  const list = (item, open, close) => fc.array(item, { maxLength: 5 }).map((all) => `${open}${all.join(",")}${close}`);
  const member = fc.tuple(space, key, space, tie("document")).map(([a, name, b, value]) => `${a}${name}${b}:${value}`);
  const scalar = fc.oneof(number, string, fc.constantFrom("true", "false", "null"));
  const value = fc.oneof({ maxDepth: 4 }, scalar, list(tie("document"), "[", "]"), list(member, "{", "}"));
  return { document: fc.tuple(space, value, space).map((parts) => parts.join("")) };
});

describe("against JSON.parse", { timeout: 600_000 }, () => {
  test("good documents", () => {
    fc.assert(
      fc.property(document, (text) => void agrees(text)),
      runs,
    );
  });

  test("damaged documents", () => {
    const junk = fc.constantFrom("", ...'"\\,:[]{}-+.0e1tnu \n\0\u00a0/');
    const damaged = fc.tuple(document, fc.nat(), fc.nat(2), junk).map(([text, place, lost, added]) => {
      const at = place % text.length;
      return text.slice(0, at) + added + text.slice(at + lost);
    });
    fc.assert(
      fc.property(damaged, (text) => void agrees(text)),
      runs,
    );
  });

  test("numbers are rounded alike, and written with the fewest digits", () => {
    const short = fc
      .tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(9))
      .map(([n, cut, scale]) => Math.trunc(n / 10 ** cut) / 10 ** scale);
    const double = fc.oneof(short, fc.double({ noNaN: true, noDefaultInfinity: true }));
    const property = fc.property(double, (value) => {
      const written = writeJson(jsonDouble(value), null, false);
      expect(parseJsonText(written)).toEqual(jsonDouble(value));
      if (!Number.isInteger(value)) expect(written).toBe(String(value));
    });
    fc.assert(property, runs);
  });

  test("a Float survives its shortest decimal", () => {
    const float = fc.float({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(float, (value) => Object.is(Math.fround(jsonNumber(jsonFloat(value))), value)),
      runs,
    );
  });

  test("more keys than the layouts hold, and more text than a chunk", () => {
    const wide = Object.fromEntries(Array.from({ length: 3000 }, (_, at) => [`key${at}`, { [`inner${at}`]: at }]));
    agrees(JSON.stringify([wide, wide]).replace('"key2999"', '"key5"'));
    for (let round = 0; round < 30; round++) {
      agrees(JSON.stringify(Array.from({ length: 400 }, (_, at) => ({ [`${round}/${at}`]: 1, same: { a: 2 } }))));
    }
    agrees(JSON.stringify(["é".repeat(50_000), "a".repeat(70_000), "\\".repeat(70_001)]));
  });
});

test.each([
  ["9007199254740991", 9007199254740991],
  ["9007199254740993", 9007199254740993n],
  ["-9223372036854775808", -9223372036854775808n],
  ["18446744073709551615", 18446744073709551615n],
  ["18446744073709551616", { whole: 2 ** 64 }],
  ["-9223372036854775809", { whole: -(2 ** 63) }],
  ["-0", 0],
  ["-0.0", { whole: -0 }],
  ["1e2", { whole: 100 }],
  ["1e-999", { whole: 0 }],
  [`0e${"9".repeat(400)}`, { whole: 0 }],
  ["\ufeff1", 1],
])("%s is exact", (text, data) => {
  expect(parseJsonText(text)).toEqual(data);
  expect(parseJsonBytes(Buffer.from(text))).toEqual(data);
});

test.each([
  ["", "1:1 Expected a value, but found the end of the text"],
  ["\ufeff[1,]", "1:4 Expected a value, but found ']'"],
  ["\ufeff\ufeff1", "1:1 Expected a value, but found U+FEFF"],
  ["[1\r\n,2\r3]", "3:1 Expected ',' or ']', but found '3'"],
  ["{'a':1}", "1:2 Expected a key in double quotes, but found a single quote"],
  ['{"🦊" 1}', "1:6 Expected ':', but found '1'"],
  ["[NaN]", "1:2 Expected a value, but found 'NaN'"],
  ["{} {}", "1:4 Expected the end of the text, but found '{'"],
  ["-007", "1:2 A number may not have a leading zero"],
  ["1.e5", "1:3 Expected a digit, but found 'e'"],
  [" 1e999", "1:2 This number is too large for a Double"],
  ['["a\nb"]', "1:4 U+000A must be escaped in a string"],
  ['"\\x"', "1:3 Expected one of \" \\ / b f n r t u after '\\', but found 'x'"],
  ['"\\u12"', "1:6 Expected four hexadecimal digits after '\\u', but found '\"'"],
  ['["abc\\"]', "1:2 This string never ends"],
  [Buffer.concat([Buffer.from('[\n"\ufffd🦊'), Buffer.from([0xe5, 0x22, 0x5d])]), "2:4 The text is not valid UTF-8"],
  [Buffer.from("\ufeff[1]", "utf16le"), "1:1 The text is UTF-16, but JSON must be UTF-8"],
  [Buffer.from("\ufeff[1]", "utf16le").swap16(), "1:1 The text is UTF-16, but JSON must be UTF-8"],
])("%j fails at %s", (text, expected) => {
  const { line, column, reason } = parseJsonBytes(Buffer.from(text));
  expect(`${line}:${column} ${reason}`).toBe(expected);
});
