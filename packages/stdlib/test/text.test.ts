import { admitText } from "@stormc/runtime";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as text from "../src/text/index.ts";

const seeded = { seed: 1, numRuns: 500 };
const mixed = fc.string({
  unit: fc.constantFrom("a", "é", "漢", "🐙", "\uD83D", "\\", "\n", "\0", "\x1B", "x", "4", "["),
  maxLength: 40,
  size: "max",
});

describe("code points", () => {
  test("counting and skipping agree with JavaScript's own iterator", () => {
    fc.assert(
      fc.property(fc.oneof(mixed, fc.string({ maxLength: 40, size: "max" })), fc.nat(45), (sample, steps) => {
        expect(text.countCodePoints(admitText(sample))).toBe([...sample].length);
        expect(text.skipCodePoints(sample, 0, steps)).toBe([...sample].slice(0, steps).join("").length);
      }),
      seeded,
    );
  });

  test("so they do from any offset of a text that is asked often enough to get an index", () => {
    const long = fc.string({ unit: fc.constantFrom("a", "漢", "🐙", "\uD83D", "\uDC19"), maxLength: 90, size: "max" });
    fc.assert(
      fc.property(long, fc.nat(100), (sample, distance) => {
        admitText(sample);
        for (let from = 0; from < sample.length; from++) {
          const to = Math.min(from + distance, sample.length);
          const skipped = [...sample.slice(from)].slice(0, distance).join("");
          expect(text.codePointsBetween(sample, from, to)).toBe([...sample.slice(from, to)].length);
          expect(text.skipCodePoints(sample, from, distance)).toBe(from + skipped.length);
        }
      }),
      { ...seeded, numRuns: 100 },
    );
  });

  test("a number beyond Unicode becomes the replacement character", () => {
    expect([0x41, 0x1f419, 0x110000].map(text.charText)).toEqual(["A", "🐙", "\uFFFD"]);
  });

  test("hashes are Storm's", () => {
    expect(["", "ab", "🐙"].map(text.hashText)).toEqual([5381, 5863208, 7743035]);
  });
});

describe("gathered bytes", () => {
  test("every length reads back", () => {
    const sample = "The quick brown fox. ".repeat(7).slice(0, 128);
    const bytes = new TextEncoder().encode(sample);
    for (let count = 0; count <= 128; count++) expect(text.asciiText(bytes, count)).toBe(sample.slice(0, count));
  });

  test("only short ASCII text is accepted", () => {
    const accepted = ["plain", "é", "Ā", "x".repeat(40)].map((piece) =>
      text.copyShortAscii(new Uint8Array(64), 3, piece),
    );
    expect(accepted).toEqual([true, false, false, false]);
  });

  test.each([0, 9, 10, 2147483648, 4294967295])("%d is written in decimal", (value) => {
    const bytes = new Uint8Array(64);
    expect(text.asciiText(bytes, text.writeDigits(bytes, 0, value))).toBe(`${value}`);
  });
});

describe("escapes", () => {
  test("unescaping undoes escaping", () => {
    fc.assert(
      fc.property(mixed, (sample) => {
        expect(text.unescapeText(text.escapeText(sample, 0x5b, 0x1f419), 0x5b, 0x1f419, false)).toBe(sample);
      }),
      seeded,
    );
  });

  test("unknown and unfinished sequences stay", () => {
    expect(text.unescapeText("\\q \\x4 \\", -1, -1, false)).toBe("\\q \\x4 \\");
    expect(text.unescapeText("\\\\n \\n", -1, -1, true)).toBe("\\\\n \n");
  });
});

describe("lines", () => {
  test("a margin is plain text, and none follows a final line feed", () => {
    expect(text.indentFollowingLines("a\n\nb\n", "$&")).toBe("a\n$&\n$&b\n");
  });

  test("trimming", () => {
    expect(text.trimWhitespace(" \t\va \r\n")).toBe("\va");
    expect(text.trimBlankLines(" \r\n a \r\n\t\r\n")).toBe(" a ");
    expect(text.removeIndentation("   a\n \n  b")).toBe(" a\n\nb");
  });

  test("line endings", () => {
    expect(text.toCrLf("a\nb\r\n")).toBe("a\r\nb\r\n");
    expect(["a\rb", "a\rb\r\n"].map(text.fromCrLf)).toEqual(["a\rb", "a\nb\n"]);
  });
});

describe("parsing", () => {
  test("integers must fit", () => {
    const samples = ["127", " +007", "-128", "-0", "128", "-129", "", "1 ", "0x1", "1e1"];
    const expected = [127, 7, -128, 0, null, null, null, null, null, null];
    expect(samples.map((sample) => text.parseSmallInteger(sample, -128, 127))).toEqual(expected);
    expect(samples.map((sample) => text.parseLargeInteger(sample, -128n, 127n))).toEqual(
      expected.map((value) => (value === null ? null : BigInt(value))),
    );
  });

  test("hexadecimal numbers must fit", () => {
    expect(["0ffffFFFF", "100000000", ""].map(text.parseHexNat)).toEqual([0xffffffff, null, null]);
    expect(["f".repeat(16), "f".repeat(17)].map(text.parseHexWord)).toEqual([2n ** 64n - 1n, null]);
  });

  test("floating-point numbers must be finite and decimal", () => {
    expect([" .5 ", "1e50", "1e400", "Infinity", "0x1", ""].map(text.parseDouble)).toEqual([
      0.5,
      1e50,
      null,
      null,
      null,
      null,
    ]);
    expect(["0.1", "1e50"].map(text.parseSingle)).toEqual([Math.fround(0.1), null]);
  });
});

test("whole powers are correctly rounded", () => {
  for (let exponent = -250; exponent <= 250; exponent++) {
    expect(text.power(10, exponent)).toBe(Number(`1e${exponent}`));
  }
  fc.assert(
    fc.property(fc.integer({ min: -99999, max: 99999 }), fc.nat(50), (base, exponent) => {
      expect(text.power(base, exponent)).toBe(Number(BigInt(base) ** BigInt(exponent)));
    }),
    seeded,
  );
  expect([text.power(2, 1024), text.power(2, -1074), text.power(-0, -3)]).toEqual([Infinity, 5e-324, -Infinity]);
});

test("powers follow C where JavaScript differs", () => {
  expect([text.power(1, Number.NaN), text.power(-1, Number.POSITIVE_INFINITY), text.power(-2, 3)]).toEqual([1, 1, -8]);
});
