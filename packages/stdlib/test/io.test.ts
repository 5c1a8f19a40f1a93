import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as io from "../src/io/index.ts";

const seeded = { seed: 1, numRuns: 300 };
const anyText = fc.string({
  unit: fc.constantFrom("a", " ", "%", "+", "\0", "é", "漢", "🐙", "\uFEFF"),
  maxLength: 60,
  size: "max",
});
const awkwardBytes = fc.array(fc.constantFrom(0, 0x41, 0x80, 0x9f, 0xbf, 0xc3, 0xd8, 0xdc, 0xe6, 0xed, 0xf0, 0xff));

/** Decodes the bytes as if they had come in two reads. */
function inTwo(bytes, cut, whole, decode) {
  const first = whole(bytes, Math.min(cut, bytes.length));
  return decode(bytes, first) + decode(bytes.subarray(first), bytes.length - first);
}

describe("encodings", () => {
  test("UTF-8 is Node's, short or long", () => {
    const check = (text) => {
      const bytes = new Uint8Array(2 + 3 * text.length);
      expect([...bytes.subarray(2, io.putUtf8(text, bytes, 2))]).toEqual([...Buffer.from(text)]);
      expect([...io.utf8Bytes(text)]).toEqual([...Buffer.from(text)]);
      expect(io.utf8Text(Buffer.from(`${text}x`), Buffer.byteLength(text))).toBe(text);
    };
    fc.assert(fc.property(fc.oneof(anyText, fc.string({ maxLength: 60, size: "max" })), check), seeded);
  });

  test("UTF-16 is Node's, in both orders", () => {
    const check = (text, little) => {
      const bytes = new Uint8Array(2 * text.length);
      const expected = Buffer.from(text, "utf16le");
      expect(io.putUtf16(text, bytes, 0, little)).toBe(bytes.length);
      expect([...bytes]).toEqual([...(little ? expected : expected.swap16())]);
      expect(io.utf16Text(bytes, bytes.length, little)).toBe(text);
    };
    fc.assert(fc.property(anyText, fc.boolean(), check), seeded);
  });

  test("where a read ends does not change the text, even if it is invalid", () => {
    const check = (numbers, cut, little) => {
      const bytes = Uint8Array.from(numbers);
      expect(inTwo(bytes, cut, io.wholeUtf8, io.utf8Text)).toBe(io.utf8Text(bytes, bytes.length));
      const whole = (part, end) => io.wholeUtf16(part, end, little);
      const decode = (part, end) => io.utf16Text(part, end, little);
      expect(inTwo(bytes, cut, whole, decode)).toBe(decode(bytes, bytes.length));
    };
    fc.assert(fc.property(awkwardBytes, fc.nat(10), fc.boolean(), check), { ...seeded, numRuns: 2000 });
  });

  test("percent signs are undone by JavaScript's decoder and by ours", () => {
    const check = (text) => {
      const encoded = io.percentEncode(text);
      expect(encoded).toMatch(/^[\w%]*$/);
      expect(decodeURIComponent(encoded)).toBe(text);
      expect(io.percentDecode(Buffer.from(encoded), encoded.length, true)).toBe(text);
    };
    fc.assert(fc.property(anyText, check), seeded);
    expect(io.percentDecode(Buffer.from("%zz%+%41"), 7, false)).toBe("%zz%+%4");
  });
});

describe("numbers", () => {
  test("are big-endian", () => {
    const bytes = Buffer.alloc(8);
    io.putWord(bytes, 0xfedcba9876543210n);
    expect([bytes.toString("hex"), io.wordIn(bytes)]).toEqual(["fedcba9876543210", 0xfedcba9876543210n]);
    io.putDouble(bytes, -0.1);
    expect([bytes.readDoubleBE(), io.doubleIn(bytes)]).toEqual([-0.1, -0.1]);
    expect([io.floatBits(-2), io.floatFromBits(0x3fc00000)]).toEqual([0xc0000000, 1.5]);
  });

  test("an array is lent to one borrower at a time", () => {
    const first = io.borrowBytes(4);
    expect(io.borrowBytes(4)).not.toBe(first);
    io.returnBytes(first);
    expect(io.borrowBytes(4)).toBe(first);
  });
});
