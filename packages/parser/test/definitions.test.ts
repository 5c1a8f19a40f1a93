import { expect, test } from "vitest";
import { definitionsOf, errorsIn, parseText, showPath } from "./show.ts";

const named = (text: string) => ({ text });
const path = (...names: string[]) => ({ parts: names.map(named) });

test("use statements come first, and use is also a name", () => {
  const { syntax, diagnostics } = parseText("use core:io; use a; use f() {} Int use() {}");

  expect(diagnostics).toEqual([]);
  expect(syntax.uses.map(showPath)).toEqual(["core:io", "a"]);
  expect(syntax.definitions.map(({ name }) => name.text)).toEqual(["f", "use"]);
});

test.each("+ - * < > <= >= << >> >>= == != = += & # ! ~ [] ++* *++ --* *-- is !is".split(" "))(
  "a function can be called %s",
  (name) => {
    for (const result of ["T", "T[]", "Array<T>"]) {
      expect(definitionsOf(`${result} ${name}(T a) {}`)).toMatchObject([{ kind: "function", name: named(name) }]);
    }
  },
);

test("sections apply until the next one, and a definition can differ", () => {
  const text = "void a() {} private: on p:T: q:R b() {} public void c() on U {} class D {} public:Int e() {}";

  expect(definitionsOf(text)).toMatchObject([
    { visibility: "public", thread: undefined },
    { visibility: "private", thread: path("p", "T"), result: path("q", "R") },
    { visibility: "public", thread: path("U") },
    { visibility: "private", thread: undefined, sectionThread: path("p", "T") },
    { visibility: "public", result: path("Int") },
  ]);
});

test("a type has options and every kind of member", () => {
  const text = `class C : extends B, on ?, final, a:b {
    init(Thread, Int x) {} cast(Str s) {} assign size(Int x) {}
  protected:
    Int init = 4; value value; Int f() : abstract, pure; value V {} enum E { a }
  }`;

  expect(definitionsOf(text)).toMatchObject([
    {
      base: path("B"),
      thread: "dynamic",
      options: [path("final"), path("a", "b")],
      members: [
        { form: "init", params: [{ name: undefined }, { name: named("x") }] },
        { form: "cast" },
        { form: "assign", name: named("size"), result: undefined, visibility: "public" },
        { kind: "field", name: named("init"), initial: { value: 4n }, visibility: "protected" },
        { kind: "field", type: path("value") },
        { options: [named("abstract"), named("pure")], body: { kind: "none" } },
        { kind: "value" },
        { kind: "enum" },
      ],
    },
  ]);
});

test("threads, globals and enums", () => {
  expect(definitionsOf("thread T; fn()-> g on T = &f; enum E : bitmask { on, b = 0x10, }")).toMatchObject([
    { kind: "thread" },
    { kind: "global", name: named("g"), thread: path("T"), initial: { kind: "pointer" } },
    { bitmask: true, elements: [{ value: undefined }, { value: 16n }] },
  ]);
});

test("a type called str does not start a raw string", () => {
  expect(definitionsOf("class str {\n Int x;\n}")).toMatchObject([{ members: [{ kind: "field" }] }]);
});

test("the comment directly before a definition is its documentation", () => {
  const text = `// Heading.

// One.
// Two.
void a() {} // Trailing.
void b() {}
/**
 * Block.
 */
private void c() {}`;

  expect(definitionsOf(text).map(({ doc }) => doc)).toEqual(["One.\nTwo.", undefined, "Block."]);
});

test.each([
  [
    "package template<T, U> requires(value(T), !same(T, U[])) T& f() intrinsic slot;",
    {
      visibility: "package",
      typeParams: [named("T"), named("U")],
      requirements: [{ negated: false }, { negated: true, predicate: named("same") }],
      returnsReference: true,
      body: { kind: "intrinsic", name: named("slot") },
    },
  ],
  ["T& [](Nat i) {}", { name: named("[]"), returnsReference: true }],
  ['Int f() : pure extern `g("}")`;', { body: { kind: "extern", code: 'g("}")' } }],
  ["value V { init() : pure extern `0`; }", { members: [{ options: [named("pure")] }] }],
])("only the library may write %s", (text, expected) => {
  expect(definitionsOf(text, true)).toMatchObject([expected]);
  expect(errorsIn(text)).not.toEqual([]);
});
