import { describe, expect, test } from "vitest";
import { compile, expectOutput, functionIn, run } from "./snippet.ts";

/** The text of the last, innermost loop. */
const innerLoop = (code) => code.slice(code.lastIndexOf("for ("));

describe("hoisting", () => {
  const sum = "Int sum(Int[][] grid, Nat row, Nat n) { Int s; for (Nat i = 0; i < n; i++) s += grid[row][i]; s; }";

  test("the row of a grid is loaded before the loop", () => {
    const generated = expectOutput(`${sum} void main() { print(sum([[1, 2]], argv.count, 2).toS); }`, ["3"]);
    expect(innerLoop(functionIn(generated, "sum"))).not.toMatch(/\.(items|size)/);
  });

  test("a loop that never runs fails on nothing, and one that does fails as before", () => {
    expectOutput(`${sum} void main() { print(sum([], 9, 0).toS); print(sum([[1]], 9, 1).toS); }`, [
      "0",
      "Array error: Index 9 out of bounds (of 1).",
    ]);
  });

  test("a member is not read from null, or from another class, ahead of its test", () => {
    expectOutput(
      `class A {} class B extends A { Int[] list = [5]; }
       Int f(A? a, Nat n) { Int s; for (Nat i = 0; i < n; i++) if (a as B) s += a.list[0]; s; }
       Int g(B? b, Nat n) { Int s; for (Nat i = 0; i < n; i++) if (b) s += b.list[0]; s; }
       void main() { print(f(null, 2) # f(A(), 2) # f(B(), 2) # g(null, 2) # g(B(), 1)); }`,
      ["001005"],
    );
  });

  test("an array that grows through another name is read again", () => {
    expectOutput(
      `Int f(Int[] a, Int[] b) { Int s; for (Nat i = 0; i < a.count; i++) { s += a[i]; if (i < 99) b << 1; } s; }
       void main() { Int[] a = [1]; print(f(a, a).toS); }`,
      ["100"],
    );
  });
});

describe("redundant checks", () => {
  test("an index below the count is not checked again", () => {
    const generated = expectOutput(
      "Int sum(Int[] a) { Int s; for (Nat i = 0; i < a.count; i++) s += a[i] * a[i]; s; } void main() { print(sum([1, 2]).toS); }",
      ["5"],
    );
    expect(functionIn(generated, "sum")).not.toContain("outOfBounds");
  });

  test("it is checked again once the array or the index may have changed", () => {
    const error = "Array error: Index 1 out of bounds (of 1).";
    expectOutput("void main() { Int[] a = [1, 2]; for (Nat i = 1; i < a.count; i++) { a.pop(); a[i] = 0; } }", [error]);
    expectOutput("void main() { Int[] a = [1]; for (Nat i = 0; i < a.count; i++) { i++; a[i] = 0; } }", [error]);
  });
});

describe("cells", () => {
  test("a Long that is carried round a loop lives in a typed array", () => {
    const generated = expectOutput(
      "void main() { Long sum; for (Int i = 0; i < 100000; i++) sum += i.long * i; print(sum.toS); }",
      ["333328333350000"],
    );
    expect(generated.code).toContain("longs[0] =");
  });

  test("one that is live across a recursive call does not", () => {
    const generated = expectOutput(
      `Long count(Int depth) { Long total = 1; for (Int i = 0; i < depth; i++) total += count(depth - 1); total; }
       void main() { print(count(5).toS); }`,
      ["326"],
    );
    expect(functionIn(generated, "count")).toContain("let total = 1n");
  });
});

describe("unrolling", () => {
  test("an inner loop takes several turns at a time, and stops or skips at the right one", () => {
    const generated = expectOutput(
      `Int sum(Int[] a, Nat n) { Int s; for (Nat i = 0; i < n; i++) { if (a[i] == 3) continue; s += a[i]; } s; }
       void main() { for (Nat n = 0; n < 8; n++) print(sum([1, 2, 3, 4, 5, 6], n).toS); }`,
      ["0", "1", "3", "3", "7", "12", "18", "Array error: Index 6 out of bounds (of 6)."],
    );
    expect(functionIn(generated, "sum").match(/i = i \+ 1/g).length).toBeGreaterThan(1);
  });
});

describe("tail calls", () => {
  test("a function that cannot throw calls itself by looping, adding as it goes", () => {
    const generated = expectOutput(
      `Nat gcd(Nat a, Nat b) { if (a == b) return a; if (a > b) gcd(a - b, b); else gcd(a, b - a); }
       Int total(Int n) { if (n == 0) return 7; n + total(n - 1); }
       void main() { print(gcd(84, 36) # " " # total(100)); }`,
      ["12 5057"],
    );
    expect(generated.deepStack).toBe(false);
  });

  test("endless recursion still overflows", () => {
    expect(() => run(compile("Int f(Int n) { f(n + 1); } void main() { print(f(0).toS); }"))).toThrow(/call stack/);
  });

  test("a function that can throw keeps its frames", () => {
    const text = "Int f(Int[] a, Nat i) { if (a[i] == 0) return 0; f(a, i + 1); } void main() { f([1], 0); }";
    expect(compile(text).deepStack).toBe(true);
  });
});
