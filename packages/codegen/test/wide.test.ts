import { expect, test } from "vitest";
import { expectOutput, functionIn } from "./snippet.ts";

test("a recursive function takes and gives its Longs through cells", () => {
  const generated = expectOutput(
    "Long fib(Long n) { if (n < 2) return n; fib(n - 1) + fib(n - 2); } void main() { print(fib(20).toS); }",
    ["6765"],
  );
  expect(functionIn(generated, "fib")).toMatch(/^function fib\(\)/);
});

test("arguments that are calls of the same function do not overwrite each other", () => {
  expectOutput(
    `Long mix(Long a, Word b, Long c) { for (Int i = 0; i < 2; i++) a = a * 10 + c; a - b.long; }
     void main() { for (i in [1]) print(mix(mix(1, 2, 3), 4, mix(5, 6, 7)).toS); }`,
    ["19377"],
  );
});

test("a member that a loop updates gets a cell, which a copy does not share", () => {
  const generated = expectOutput(
    `class Sum { Long total; } void add(Sum s) { for (Int i = 0; i < 4; i++) s.total += i; }
     void main() { Sum a; add(a); Sum b(a); add(b); print(a.total # " " # b.total); }`,
    ["6 12"],
  );
  expect(generated.code).toContain("new BigInt64Array([");
});

test("a member's halves compare with constants whose own halves have their top bits set", () => {
  expectOutput(
    `class Pair { Long signed = 7l; Word unsigned = 7w; }
     void main() { Pair[] pairs; for (Int i = 0; i < 1; i++) pairs << Pair();
       for (p in pairs) { print("\${p.signed < 4294967295l} \${p.signed > -1l} \${p.unsigned >= 0xFFFFFFFFFFFFFFFF}");
         p.signed += 4294967295l; print("\${p.signed} \${p.signed == 4294967302l}"); } }`,
    ["true true false", "4294967302 true"],
  );
});

const longs = [-(2n ** 63n), -9n, -8n, -1n, 0n, 7n, 8n, 2n ** 63n - 1n];
const words = [0n, 1n, 7n, 2n ** 63n - 1n, 2n ** 63n, 2n ** 63n + 1n, 2n ** 64n - 1n];

test("dividing a Long by a power of two rounds toward zero", () => {
  expectOutput(
    `void main() { for (n in Long:[${longs}]) print(n / 8 # " " # n % 8); }`,
    longs.map((n) => `${n / 8n} ${n % 8n}`),
  );
});

test("Words compare and divide as unsigned numbers", () => {
  expectOutput(
    `void main() { Word[] all = [${words}];
       for (a in all) for (b in all) if (b != 0) print((a < b) # (a <= b) # (a > b) # (a == b) # a / b # " " # a % b); }`,
    words.flatMap((a) => words.slice(1).map((b) => `${a < b}${a <= b}${a > b}${a === b}${a / b} ${a % b}`)),
  );
});
