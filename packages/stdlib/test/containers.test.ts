import { describe, expect, test } from "vitest";
import { WeakItems } from "../../runtime/src/support/weak-items.ts";
import { foldBits } from "../src/fold-bits.ts";
import { numberFrames } from "../src/frames.ts";
import { sortIntegers } from "../src/sort-numbers.ts";

describe.each([Int32Array, Uint32Array])("sortIntegers on %o", (Kind) => {
  test.each([-1, 0x7ff, 0x3fffff, 0xffc00000, 0])("orders items with the bits %i and leaves spare slots", (bits) => {
    for (const count of [17, 511, 512, 3000]) {
      const items = Kind.from({ length: count + 5 }, (_, i) => Math.imul(i + 1, 0x9e3779b1) & bits);
      const expected = [...[...items.slice(0, count)].sort((a, b) => a - b), ...items.slice(count)];

      expect(sortIntegers(items, count)).toBe(true);
      expect([...items]).toEqual(expected);
    }
  });

  test("leaves a short run to its caller", () => {
    const items = Kind.of(2, 1);

    expect(sortIntegers(items, 2)).toBe(false);
    expect([...items]).toEqual([2, 1]);
  });
});

test("foldBits keeps packed coordinates apart", () => {
  const hashes = new Set();
  for (let x = 0n; x < 100n; x++) for (let y = 0n; y < 100n; y++) hashes.add(foldBits((x << 32n) | y));

  expect(hashes.size).toBe(10_000);
});

test("numberFrames aligns its numbers", () => {
  const lines = numberFrames(Array(11).fill("f")).split("\n");

  expect([lines[0], lines[10]]).toEqual(["  0: f", " 10: f"]);
});

test("WeakItems holds objects by identity and strings by text", () => {
  const [first, second] = [{}, {}];
  const items = new WeakItems();

  expect([first, second, first, "a", "a"].map((item) => items.add(item))).toEqual([true, true, false, true, false]);
  const copy = items.copy();
  expect([items.remove(first), items.remove(first), items.has(second)]).toEqual([true, false, true]);
  expect([items.living().length, copy.living().length]).toEqual([2, 3]);
});
