import { describe, expect, test } from "vitest";
import { errorsIn, parseText, showBody } from "./show.ts";

const inBody = (statement: string) => `void f() {\n    ${statement}\n    g();\n}\nvoid g() {}\n`;

function expectOneError(text: string, error: string, advice: string) {
  expect(errorsIn(text)).toEqual([error]);
  const [{ message, hint }] = parseText(text).diagnostics;
  expect(`${message} ${hint}`).toContain(advice);
}

describe("one mistake gives one error", () => {
  test.each([
    ["if (a && b) c;", "E0113 2:11", "write '&'"],
    ["a || b;", "E0113 2:7", "write '|'"],
    ["a::b();", "E0113 2:6", "one colon"],
    ["x = a ? b : c;", "E0101 2:15", "no ?:"],
    ["x = a > 1 ? 2 : 3;", "E0101 2:15", "no ?:"],
    ["x = 1e9;", "E0112 2:9", "exponent"],
    ["x = 1.5e-3;", "E0112 2:9", "exponent"],
    ["x = 10L;", "E0112 2:9", "lower case"],
    ["x = .5;", "E0101 2:9", "0.5"],
    ["for (;;) { a; }", "E0115 2:10", "do {"],
    ["for (Int x : xs) a;", "E0101 2:16", "in container"],
    ["for (Int x in xs) a;", "E0101 2:14", "no type"],
    ["for (a; b; i++, j--) c;", "E0101 2:19", "one expression"],
    ["T x = new T(1);", "E0117 2:11", "without 'new'"],
    ["x = new Array<Int>();", "E0101 2:13", "without 'new'"],
    ["!!x;", "E0114 2:6", "parentheses"],
    ["-x++;", "E0114 2:7", "parentheses"],
    ["const Int x = 1;", "E0101 2:11", "var name"],
    ["var x;", "E0119 2:9", "needs a value"],
    ["f(x => x);", "E0101 2:9", "parentheses"],
    ["f((Int a, b) => a);", "E0122 2:15", "all of"],
    ["x = y as T;", "E0101 2:11", "condition"],
    ["if a { b; }", "E0101 2:8", "parentheses"],
    ["if (a) b; c; else { d; }", "E0117 2:18", "braces"],
    ['if (a) fail "x"; else b;', "E0117 2:22", "braces"],
    ["try { a; } catch (E e) return b;", "E0117 2:28", "block"],
    ["try { a; } catch { b; }", "E0101 2:22", "catch (Exception e)"],
    ["switch (a) { case 1: b; }", "E0101 2:16", "else if"],
    ["do{ a; }", "E0118 2:5", "space"],
    ["&1;", "E0121 2:5", "&name"],
    ["x = 1", "E0102 2:10", "expected ';'"],
    ["x = if (a) 1; else 2;", "E0102 2:26", "braces"],
    ["f(a;", "E0107 2:6", "never closed"],
    ["for (a; b; c {}", "E0107 2:9", "never closed"],
    ["f(a));", "E0101 2:9", "')'"],
    ['f("$5");', "E0109 2:8", "\\$"],
    ['f("abc);', "E0104 2:7", "never closed"],
    ['if (a == "b) {\n    }', "E0104 2:14", "never closed"],
    ['f("${a");', "E0105 2:8", "never closed"],
    ['f("${a,q}");', "E0101 2:12", "formats"],
    ["f('ab');", "E0110 2:7", "double quotes"],
    ["f('a);", "E0111 2:7", "never closed"],
    ["f(“a”);", "E0103 2:7", "plain double quotes"],
    ["/* a /* b", "E0106 2:5", "*/"],
    ["x = str {\n {{", "E0107 2:9", "never closed"],
    ["if (a) {\n        b;", "E0107 2:12", "never closed"],
    ["if (a)\n        b;\n    }", "E0108 4:5", "no matching"],
    ["x = named{Int};", "E0125 2:9", "does not support"],
  ])("%s", (statement, error, advice) => expectOneError(inBody(statement), error, advice));

  test.each([
    ["void f() {}\nuse a;", "E0116 2:1", "top"],
    ["use a.b;", "E0101 1:6", "colons"],
    ["import a;", "E0120 1:8", "use core:io"],
    ["Int x = 1;", "E0120 1:5", "on Compiler"],
    ["class C {};", "E0101 1:11", "no semicolon"],
    ["class C { C() {} }", "E0101 1:12", "init("],
    ["class C { static Int f() {} }", "E0101 1:22", ": static"],
    ["class C { void f() on T {} }", "E0117 1:20", "class"],
    ["class C : extends A, extends B {}", "E0123 1:22", "one base"],
    ["class C<T> {}", "E0101 1:8", "generic"],
    ["protected void f() {}", "E0117 1:1", "members"],
    ["void f(Int a = 1) {}", "E0101 1:14", "overload"],
    ["void f();", "E0101 1:9", "any order"],
    ["enum E { a = -1, b }", "E0101 1:14", "sign"],
    ["void f() {\n    a;\n\nvoid g() {\n    b;\n}", "E0107 1:10", "never closed"],
    ["class C\n    Int a;\n    Int b;\n}\nvoid f() {}", "E0101 2:5", "expected '{'"],
    ["void f() {\n    x = if (a) { 1; else { 2; };\n}", "E0107 2:16", "never closed"],
    ["f : generate(params) { return null; }", "E0126 1:5", "does not support"],
    ["use lang:bs:macro;\nvoid f() { pattern(b) { ${x}; }; }", "E0125 1:5", "does not support"],
  ])("%s", expectOneError);
});

test("independent mistakes are all reported, in order", () => {
  const text = `void f(Int) {
    a + ;
}
class C {
    Int x y;
    void g() {
        if (a b c) {
            ) ;
        }
        h(1 2);
    }
}`;

  expect(errorsIn(text).map((error) => error.split(/[ :]/)[1])).toEqual(["1", "2", "5", "7", "8", "10"]);
});

test("a function with a broken body is kept and marked", () => {
  const { definitions } = parseText("void f() { a; b + ; c; } void g() { d; }").syntax;

  expect(definitions.map(showBody)).toEqual(["a; #error; c", "d"]);
  expect(definitions).toMatchObject([{ body: { hasErrors: true } }, { body: { hasErrors: false } }]);
});

test("a function that lost a brace is marked, and the next one is whole", () => {
  const { definitions } = parseText(inBody("if (a) {\n        b;")).syntax;

  expect(definitions).toMatchObject([{ body: { hasErrors: true } }, { body: { hasErrors: false } }]);
});

test("a variable with a broken value is kept", () => {
  const { definitions } = parseText("Int x on T = 1 + ; Int y on T;").syntax;

  expect(definitions).toMatchObject([{ initial: { kind: "error" } }, { initial: undefined }]);
});

test("the use of the macro package is dropped", () => {
  expect(parseText("use lang:bs:macro; use a;").syntax.uses).toHaveLength(1);
});
