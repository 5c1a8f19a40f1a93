import { expect, test } from "vitest";
import { expectOutput, functionIn } from "./snippet.ts";

test.each([
  ["2147483647 + 1", "-2147483648"],
  ["0n - 1n", "4294967295"],
  ["200b + 100b", "44"],
  ["-7 / 2", "-3"],
  ["-7 % 2", "-1"],
  ["1n << 33b", "2"],
  ["1w << 65b", "2"],
  ["Long:max + 1", "-9223372036854775808"],
  ["~0w", "18446744073709551615"],
  ["(-1).nat.long", "4294967295"],
  ["16777216.0 + 1.0 == 16777216.0", "true"],
  ["0d / 0d < 1d", "false"],
  ['"b" > "a"', "true"],
])("%s is %s", (expression, value) => {
  const generated = expectOutput(`void main() { print((${expression}).toS); }`, [value]);
  expect(generated.code.split("\n").find((line) => line.includes("writeOutput"))).not.toMatch(/Math\.|BigInt|<<|%/);
});

test("a division by a constant zero still throws", () => {
  expectOutput("void main() { Int zero = 0; print((1 / zero).toS); }", ["Integer division by zero"]);
});

test("a copy of a local is not used once the local has changed", () => {
  expectOutput(
    "void main() { Int a = argv.count.int; Int b = a; for (Int i = 0; i < 2; i++) { print(b.toS); a++; } print(a.toS); }",
    ["0", "0", "2"],
  );
});

test("a global that is never assigned is a constant, and one that is assigned is not", () => {
  const generated = expectOutput(
    `Int fixed on Compiler = 7; Int moving on Compiler = 1;
     void main() on Compiler { for (i in [1, 2]) { moving += fixed; print(moving.toS); print(moving.toS); } }`,
    ["8", "8", "15", "15"],
  );
  expect(functionIn(generated, "main")).toContain("+ 7");
});

test("code whose result is unused goes, but its failures stay", () => {
  const generated = expectOutput("void main() { Int[] a; Double unused = 2d * a.count.double; a[0]; }", [
    "Array error: Index 0 out of bounds (of 0).",
  ]);
  expect(generated.code).not.toContain("unused");
});
