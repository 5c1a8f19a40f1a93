import { describe, expect, test } from "vitest";
import { NESTING_LIMIT } from "../src/index.ts";
import { definitionsOf, errorsIn } from "./show.ts";

const codesIn = (text: string) => errorsIn(text).map((error) => error.split(" ")[0]);
const around = (open: string, core: string, close: string) => (levels: number) =>
  open.repeat(levels) + core + close.repeat(levels);

function firstStatement(statements: string) {
  const [definition] = definitionsOf(`void f() { ${statements} }`);
  return definition.kind === "function" && definition.body.kind === "block" && definition.body.block.items[0];
}

describe("length is not nesting", () => {
  test.each(["+", "<", "==", "&"])("10,000 terms joined by %s", (operator) => {
    const chain = firstStatement(`${Array(10_000).fill("a.b").join(` ${operator} `)};`);

    expect(chain).toMatchObject({ kind: "binary", right: { kind: "member" } });
  });

  test("10,000 names that could each open a list of types", () => {
    expect(firstStatement(`${Array(10_000).fill("a").join(" < ")};`)).toHaveProperty("right.kind", "name");
  });

  test("10,000 concatenated operands", () => {
    expect(firstStatement(`${Array(10_000).fill("a").join(" # ")};`)).toHaveProperty("operands.length", 10_000);
  });

  test("5,000 else if branches", () => {
    const chain = firstStatement(Array(5000).fill("if (a) { b; }").join(" else "));

    expect(chain).toHaveProperty("branches.length", 5000);
  });

  test("50,000 elements", () => {
    expect(firstStatement(`[${"a < b, ".repeat(50_000)}];`)).toHaveProperty("items.length", 50_000);
  });

  test("a string with a million escapes", () => {
    expect(firstStatement(`"${"\\n".repeat(1e6)}";`)).toHaveProperty("parts.0.length", 1e6);
  });
});

describe("nesting is accepted up to the limit, and refused once beyond it", () => {
  test.each([
    ["parentheses", around("(", "a", ")")],
    ["blocks", around("{", "", "}")],
    ["ifs", around("if (a) {", "", "}")],
    ["ifs without braces", around("if (a) ", "b", "")],
    ["loops", around("for (a in b) {", "", "}")],
    ["trys", around("try {", "", "} catch (E) {}")],
    ["handlers", around("try {} catch (E) {", "", "}")],
    ["handlers in operands", around("x = try {} catch (E) {", "a", ";}")],
    ["calls", around("f(", "a", ")")],
    ["operators of every level", around("(a # b | c ^ d & e == f < g << h + i * ", "a", ")")],
    ["arrays", around("[", "a", "]")],
    ["members", around("", "a", ".b")],
    ["method calls", around("", "a", ".b(c)")],
    ["indexes", around("", "a", "[0]")],
    ["indexes in indexes", around("a[", "0", "]")],
    ["assignments", around("a = ", "a = b", "")],
    ["declarations", around("T a = ", "T b", "")],
    ["lambdas", around("() => ", "a", "")],
    ["lambdas with blocks", around("() => {", "a", ";}")],
    ["strings", around('"${', "a", '}"')],
    ["generic types", (levels) => `${around("A<", "T", ">")(levels)} x`],
    ["array types", (levels) => `T${"[]".repeat(levels)} x`],
    ["map types", around("K->", "V x", "")],
    ["maybes", around("?", "a", "")],
    ["spawns", around("spawn ", "a", "")],
  ])("%s", (_, nest) => {
    const program = (levels: number) => `void f() { ${nest(levels)}; }`;

    expect(codesIn(program(NESTING_LIMIT))).toEqual([]);
    expect(codesIn(program(NESTING_LIMIT + 1))).toEqual(["E0124"]);
    expect(codesIn(program(20_000))).toEqual(["E0124"]);
  });

  test("classes", () => {
    const nest = around("class C { void f() { g(); } ", "", "}");

    expect(codesIn(nest(NESTING_LIMIT))).toEqual([]);
    expect(codesIn(around("class C {", "", "}")(20_000))).toEqual(["E0124"]);
    expect(codesIn(nest(1000))).toEqual(["E0124"]);
  });

  test("chains add to the depth of what they follow", () => {
    const links = ".b".repeat(200);

    expect(codesIn(`void f() { (a${links})${links}; }`)).toEqual(["E0124"]);
    expect(codesIn(`void f() { g(a${links}, a${links}) + a${links}; }`)).toEqual([]);
  });
});
