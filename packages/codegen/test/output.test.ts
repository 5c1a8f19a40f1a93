import { SourceMapConsumer } from "source-map";
import { expect, test } from "vitest";
import { sourceMapOf } from "../src/index.ts";
import { compile, expectOutput, functionIn } from "./snippet.ts";

const plain = (text, name) => functionIn(compile(text, false), name);

test("Nat multiplication keeps the low 32 bits", () => {
  expect(plain("Nat square(Nat n) { n * n; } void main() { square(3); }", "square")).toMatchInlineSnapshot(`
    "function square(n) {
      return Math.imul(n, n);
    }"
  `);
});

test("a counted loop with an array access reads as written, with the bounds check inline", () => {
  const text =
    "Int sum(Int[] a, Nat n) { Int s; for (Nat i = 0; i < n; i++) s += a[i]; s; } void main() { sum([1], 1); }";
  expect(plain(text, "sum")).toMatchInlineSnapshot(`
    "function sum(a, n) {
      n = n | 0;
      let s = 0;
      for (let i = 0; i >>> 0 < n >>> 0; i = i + 1 | 0) {
        const index = i;
        if (index >>> 0 >= a.size >>> 0) throw outOfBounds(index, a.size);
        s = s + a.items[index] | 0;
      }
      return s;
    }"
  `);
});

test("calls nest only where that keeps their order", () => {
  const text = `class C { Int n; Int bump() { ++n; } Int both() { n + bump + bump; } } void main() { print(C().both.toS); }`;
  expect(plain(text, "C$both")).toMatchInlineSnapshot(`
    "function C$both(self) {
      return (self.n + C$bump(self) | 0) + C$bump(self) | 0;
    }"
  `);
  expectOutput(text, ["3"]);
});

test("only the functions that can block are generators", () => {
  const generated = compile("Int calm() { 1; } void naps() { yield(); } void main() { naps(); calm(); }", false);
  expect(functionIn(generated, "calm")).toMatch(/^function calm/);
  expect(functionIn(generated, "naps")).toMatch(/^function\* naps/);
  expect(generated.blocking).toBe(true);
  expect(compile('void main() { print("hi"); }').blocking).toBe(false);
});

test("a virtual call blocks only if an override that exists does", () => {
  const classes = "class A { void f() {} } class B extends A { void f() { yield(); } } void call(A a) { a.f(); }";
  expect(compile(`${classes} void main() { call(A()); }`, false).blocking).toBe(false);
  expect(compile(`${classes} void main() { call(B()); }`, false).blocking).toBe(true);
});

test("only a program with recursion asks for the deep stack", () => {
  expect(compile('void main() { Str->Int[] m; m["a"] << 1; print(m.toS); }').deepStack).toBe(false);
  expect(compile("Int f(Int n) { if (n == 0) 0; else 1 - f(n - 1); } void main() { f(3); }").deepStack).toBe(true);
});

test("a value is copied only where a change could be seen", () => {
  const value = "value V { Int x; } Int look(V v) { v.x; } V make() { V v; v; } class C { V v; }";
  expect(plain(`${value} void main() { V a = make(); look(a); }`, "main")).not.toContain("copy");
  expect(plain(`${value} void main() { make(); }`, "make")).not.toContain("copy");
  expect(plain(`${value} void main() { C c; V a = c.v; a.x = 1; }`, "main")).toContain("V$copy");
});

test("classes of about one size share a shape, and a cast is a range test", () => {
  const generated = expectOutput(
    `class A { Int v; Int w; Int x; Int y; Int z; }
     class B extends A { Int b = 1; } class C extends B { Int c = 2; } class D extends A { Int d = 3; }
     Bool isB(A a) { if (a as B) true; else false; }
     void main() { for (a in [A(), B(), C(), D()]) print(isB(a).toS); }`,
    ["false", "true", "true", "false"],
  );
  expect(generated.code).not.toMatch(/class [BCD] |instanceof/);
});

test("a small object has no room for the members of a large sibling", () => {
  const generated = expectOutput(
    `class Part { Int size() { 0; } } class Dot extends Part { Int n = 1; Int size() : override { n; } }
     class Wide extends Part { Double a = 2; Double b; Double c; Int size() : override { a.int; } }
     void main() { for (part in Part:[Dot(), Wide()]) print(part.size.toS); }`,
    ["1", "2"],
  );
  expect(generated.code).toMatch(/class Dot \{\s+constructor\(n\)/);
});

test("a string stays text", () => {
  const text = 'void main() { print("\\"); throw 1; // `\\${x}` \u2028 </script>"); }';
  const generated = expectOutput(text, ['"); throw 1; // `${x}` \u2028 </script>']);
  expect(generated.code).not.toContain("\u2028");
});

test("the source map leads from a statement to its line and column", async () => {
  const generated = compile("void main() {\n  Int a = 1;\n    print(a.toS);\n}", false);
  const lines = generated.code.split("\n");
  const line = lines.findIndex((text) => text.includes("print("));
  const original = await SourceMapConsumer.with(
    sourceMapOf(generated.marks, "out.js", 2, ({ path, text }) => ({ name: path, content: text })),
    null,
    (map) => map.originalPositionFor({ line: line + 3, column: lines[line].indexOf("print(") }),
  );
  expect(original).toMatchObject({ source: "test.bs", line: 3, column: 4 });
});

test("the intermediate form shows each function", () => {
  const form = compile("Int twice(Int n) { n + n; } void main() { twice(1); }", false).intermediateForm();
  expect(form).toContain("function twice(n: Int): Int\n  return (n + n)\n");
});
