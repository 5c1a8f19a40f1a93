import { expect, test } from "vitest";
import { compile, expectOutput, functionIn } from "./snippet.ts";

test("a small function with early returns becomes branches", () => {
  const generated = expectOutput(
    `Int sign(Int n) { if (n < 0) return -1; if (n > 0) return 1; 0; }
     void main() { for (n in [-5, 0, 5]) print(sign(n).toS); }`,
    ["-1", "0", "1"],
  );
  expect(generated.code).not.toContain("sign(");
});

test("a return from inside a loop leaves only the inlined body", () => {
  expectOutput(
    `Int first(Int[] a, Int over) { for (x in a) if (x > over) return x; -1; }
     void main() { for (n in [0, 2, 9]) print(first([1, 3], n).toS); }`,
    ["1", "3", "-1"],
  );
});

test("an argument is evaluated once, and a changed parameter stays the callee's", () => {
  expectOutput(
    'Int twice(Int n) { n += n; n; } void main() { for (Int i = 1; i < 3; i += 0) print(twice(i++) # " " # i); }',
    ["2 2", "4 3"],
  );
});

test("an inlined call keeps its frame in the trace table", () => {
  const { code, traces } = compile("Int at(Int[] a) { a[5]; }\nvoid main() { for (i in [1]) at([i]); }");
  expect(code).not.toContain("function at(");
  const [, line, , name, outer] = traces.sites.find((site) => traces.names[site[3]] === "at");
  expect([traces.names[name], line]).toEqual(["at", 1]);
  expect([traces.names[traces.sites[outer][3]], traces.sites[outer][1]]).toEqual(["main", 2]);
});

test("a small recursive function is inlined into itself once", () => {
  const generated = expectOutput(
    "Int fib(Int n) { if (n < 2) return n; fib(n - 1) - (0 - fib(n - 2)); } void main() { print(fib(20).toS); }",
    ["6765"],
  );
  expect(functionIn(generated, "fib").match(/fib\(/g)).toHaveLength(5);
});
