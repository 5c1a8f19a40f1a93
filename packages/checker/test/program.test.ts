import { describe, expect, test } from "vitest";
import { errorsIn, programOf, summary } from "./snippet.ts";

const places = (source) => errorsIn(source).map(({ place }) => place);
const codes = (diagnostics) => diagnostics.map(({ code }) => code);

describe("several errors", () => {
  test("all are reported in one go, in the order of the source", () => {
    const source = `
      void first() {
        Int a = "one";
        print(missing);
      }
      class Box {
        Strr label;
        void open() { break; }
      }`;
    expect(places(source)).toEqual([
      'Int a = «"one"»;',
      "print(«missing»);",
      "«Strr» label;",
      "void open() { «break»; }",
    ]);
  });

  test("files are reported in the order of their paths", () => {
    const tree = { "b.bs": "void b() { second; }", "a.bs": "void a() { b(); first; }" };
    expect(places(tree)).toEqual(["void a() { b(); «first»; }", "void b() { «second»; }"]);
  });

  test.each([
    ["a variable of an unknown type", "void f() { Strr s; print(s); s.count; s = 1; }"],
    ["a variable with a broken value", "void f() { var x = missing; print(x.toS); x++; for (y in x) {} }"],
    ["a parameter of an unknown type", "void g(Strr s) { print(s); } void f() { g(1); }"],
    ["an unknown base class", "class B extends Missing { void f() : override { inherited(); } }"],
    ["an unknown operand", 'Str f() { "a" # (missing + 1) * 2; }'],
    ["a broken weak cast", "void f() { if (x = missing) print(x.name); }"],
    ["a broken lambda with several candidates", "void f(Int[] a) { a.sort((x, y) => x.missing < y); }"],
    ["a member's value that two constructors use", 'class A { Int x = "a"; init() {} init(Int y) {} }'],
  ])("%s gives only one", (_, source) => {
    expect(errorsIn(source)).toHaveLength(1);
  });
});

describe("limits", () => {
  const chain = (depth) =>
    ["class C0 {}", ...Array.from({ length: depth }, (_, at) => `class C${at + 1} extends C${at} {}`)].join("\n");

  test("a long line of inheritance is accepted", () => {
    expect(errorsIn(chain(200))).toEqual([]);
  });

  test("E0207: inheritance past the limit", () => {
    expect(errorsIn(chain(300))).toEqual([
      {
        code: "E0207",
        place: "class C256 extends «C255» {}",
        message: "inheritance goes deeper than the limit of 256 levels",
      },
    ]);
  });
});

describe("bodies are checked on demand", () => {
  const source = { "main.bs": "void main() {} void unused() { missing; }" };

  test("a body that is not asked for has no errors", () => {
    const { program } = programOf(source);
    expect(program.bodyErrors(program.findEntry(["app"], "main"))).toEqual([]);
    expect(program.diagnostics()).toEqual([]);
  });

  test("an error in a body belongs to that body, and does not stop the program from loading", () => {
    const { program } = programOf(source);
    expect(codes(program.bodyErrors(program.findEntry(["app"], "unused")))).toEqual(["E0301"]);
    expect(program.loadErrors()).toEqual([]);
  });

  test("a body is checked once", () => {
    const { program } = programOf(source);
    const unused = program.findEntry(["app"], "unused");
    expect(program.body(unused)).toBe(program.body(unused));
  });

  test("a signature is checked on loading", () => {
    const { program } = programOf({ "main.bs": "void main() {} void unused(Strr s) {}" });
    program.findEntry(["app"], "main");
    expect(program.loadErrors().map((error) => summary(error).place)).toEqual([
      "void main() {} void unused(«Strr» s) {}",
    ]);
  });

  test("code after a return is not checked", () => {
    expect(errorsIn("Int f() { return 1; missing; }")).toEqual([]);
  });
});

describe("packages are read on demand", () => {
  const tree = {
    "main.bs": "void main() { used:greet(); }",
    used: { "greet.bs": 'void greet() { print("hello"); }' },
    unused: { "broken.bs": "void broken() { missing; }" },
  };

  test("a package is read when a body first names it, and only once", () => {
    const { program, read } = programOf(tree);
    const main = program.findEntry(["app"], "main");
    expect(read).toEqual(["app"]);
    expect(program.bodyErrors(main)).toEqual([]);
    expect(read).toEqual(["app", "app:used"]);
  });

  test("checking a package covers its sub-packages", () => {
    expect(places(tree)).toEqual(["void broken() { «missing»; }"]);
  });

  test("a name with package visibility is hidden from other packages", () => {
    const hidden = { "main.bs": "void main() { inner:secret(); }", inner: { "a.bs": "package void secret() {}" } };
    expect(codes(errorsIn(hidden))).toEqual(["E0305"]);
  });

  test("an export file passes on the names of another package", () => {
    const exporting = {
      "main.bs": "use app:front; void main() { deep(); }",
      front: { export: "app.back\n" },
      back: { "deep.bs": "void deep() {}" },
    };
    expect(errorsIn(exporting)).toEqual([]);
  });
});
