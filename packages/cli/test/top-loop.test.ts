import { describe } from "vitest";
import { bin, printed, test } from "./harness.ts";

const lines = (...texts) => texts.map((text) => `${text}\n`).join("");
const feed = (box, inputs, ...words) => box.node([bin, ...words], { input: lines(...inputs) });

describe.concurrent("the top loop, with piped input", () => {
  test("keeps variables, and reads an input of several lines", async ({ box, expect }) => {
    const result = await feed(
      box,
      [
        "Int x = 20",
        "Int x = x +",
        "  1;",
        "Int[] items(2, x)",
        "for (item in items)",
        "    x += item",
        "value Point { Int x; }",
        "Point p; Point q = p; q.x++; p.x # q.x # x",
        "p",
        "Int? maybe = 4",
        "if (maybe) { maybe + 1; } else { 0; }",
        "stdIn.readLine + argv()[0]",
        "a line of data",
        "use flow",
        "false && items[9] == 0",
        "Array<Int> pair(Int n)",
        "{ [n, n]; }",
        "pair(1)",
        "exit",
        "x",
      ],
      "repl",
      "--",
      "!",
    );
    expect(result).toEqual(
      printed(
        lines("=> x = 20", "=> x = 21", "=> items = [21, 21]", "=> 0163", "=> <Point>", "=> maybe = 4", "=> 5") +
          lines("=> a line of data!", "=> false", "=> [1, 1]"),
      ),
    );
  });

  test("declares a variable at an assignment that no variable can take", async ({ box, expect }) => {
    const result = await feed(box, ["x = 20", "Int get() { x; }", "x = 5; get", 'x = "text"', "x # get", "print = 1"]);
    expect(result).toEqual(printed(lines("=> x = 20", "=> 5", "=> x = text", "=> text5", "=> print = 1")));
    expect(await box.node([bin, "-c", "x = 2; x = x * 3; x"])).toEqual(printed("6\n"));
  });

  test("is one user thread, whose locks and transactions last from input to input", async ({ box, expect }) => {
    const result = await feed(box, [
      "use sql; use core:sync",
      "SQLite db; Lock lock; Lock:Guard held(lock); WITH db: CREATE TABLE t(n INTEGER)",
      '{ Lock:Guard again(lock); print("held twice"); }',
      "Transaction open(db)",
      "WITH db: INSERT INTO t VALUES (7)",
      "open.rollback()",
      "WITH db: COUNT FROM t",
    ]);
    expect(result).toEqual(printed(lines("held twice", "=> open = <Transaction>", "=> 1", "=> 0")));
  });

  test("lets old code, objects and user threads meet new classes", async ({ box, expect }) => {
    const result = await feed(box, [
      'class Shape { Str name() { "shape"; } }',
      "Shape[] shapes = [Shape()];  Future<void> go;",
      'Str names() { go.result; join(shapes, ",", (Shape s) => s.name).toS; }',
      "var early = spawn names(); sleep(1 ms)",
      'class Slow extends Shape { Str name() : override { sleep(1 ms); "slow"; } }',
      "shapes << Slow(); go.post(); early.result",
      "for (s in shapes) if (s as Slow) print(s.name);",
      "value Key { Int n; }",
      "Bool <(Key a, Key b) { a.n > b.n; }",
      "Key[] keys(2, Key()); keys[1].n = 7; keys.sort(); keys[0].n",
    ]);
    expect(result.stdout.split("\n").slice(1), result.stderr).toEqual(["=> shape,slow", "slow", "=> 7", ""]);
  });

  test("replaces definitions, and waits for those that are missing", async ({ box, expect }) => {
    const { stdout, stderr } = await feed(box, [
      'Str f(Int n) { "int"; }',
      'Str f(Double d) { "double"; }',
      "Str old() { f(1); }",
      'Str f(Int n) { "new"; }',
      "f(1) # f(1.5) # old",
      "Bool even(Nat n) { if (n == 0) return true; odd(n - 1); }",
      "Bool odd(Nat n) { if (n == 0) return false; even(n - 1); }",
      "even(100000)",
    ]);
    expect(stdout).toBe(lines("=> newdoubleint", "=> true"));
    expect(stderr).toMatch(/^Replaced f\(Int\).*nothing named 'odd'.*Defined even, odd\.\n$/s);
  });

  test("outlives errors, overflows and endless waits", async ({ box, expect }) => {
    box.write({ "lib.bs": "Int third(Int[] items) {\n    items[2];\n}" });
    const inputs = [
      "Int x = 1",
      "Int x = lib:third([5])",
      "missing",
      "Int down(Int n) { down(n + 1) + 1; }",
      "down(0)",
      "use core:sync; Sema sema(0); sema.down",
      "sema.up; sema.down; x",
      "void open() {",
    ];
    const { code, stdout, stderr } = await feed(box, inputs, "-i", "lib.bs");
    expect({ code, stdout }).toEqual({ code: 0, stdout: lines("=> x = 1", "=> 1") });
    expect(stderr).toContain(
      "    at third (lib.bs:2:5)\n    at top level (<input 2>:1:9)\n<input 3>:1:1: error[E0301]",
    );
    expect(stderr).toMatch(/Stack overflow.*at down \(<input 4>.*Deadlock: this waits for a Sema.*never closed/s);
  });

  test("copies what goes to another thread", async ({ box, expect }) => {
    const result = await feed(box, [
      "thread Store;",
      "class Shelf on Store { Str add(Int[] items) { items << 2; items # (Thread:current == Store); } }",
      "Shelf shelf; Int[] mine = [1]; shelf.add(mine) # mine",
      "Bool isOn(Thread t) { t.isCurrent; }",
      "Thread extra; (spawn(extra) isOn(extra)).result # isOn(extra)",
    ]);
    expect(result).toEqual(printed(lines("=> [1, 2]true[1]", "=> truefalse")));
  });

  test("reads back a subclass that is defined after its base has been read", async ({ box, expect }) => {
    const result = await feed(box, [
      "use core:io; use util:serialize;",
      "class Base : serializable { init() {} }",
      "Base again(Base b) { MemOStream m; ObjOStream o(m); b.write(o); o.flush(); Base:read(ObjIStream(MemIStream(m.buffer))); }",
      "sameType(again(Base()), Base())",
      "class Later : extends Base, serializable { init() {} }",
      "sameType(again(Later()), Later())",
    ]);
    expect(result).toEqual(printed(lines("=> true", "=> true")));
  });

  test("a global's initializer reads back a class of its own input", async ({ box, expect }) => {
    const result = await feed(box, [
      "use core:io; use util:serialize;",
      "class Base : serializable { init() {} }",
      "Base again(Base b) { MemOStream m; ObjOStream o(m); b.write(o); o.flush(); Base:read(ObjIStream(MemIStream(m.buffer))); }",
      "sameType(again(Base()), Base())",
      "class Later : extends Base, serializable { init() {} } Base copied on Compiler = again(Later());",
      "sameType(copied, Later())",
    ]);
    expect(result).toEqual(printed(lines("=> true", "=> true")));
  });

  test("calls JavaScript, which calls back", async ({ box, expect }) => {
    box.write({
      "tools.mjs": `export const twice = (f) => f(f(1));
export const later = async (n) => (console.log("from js"), n + 1);`,
    });
    const { stdout, stderr } = await feed(box, [
      "use js",
      'js "./tools.mjs" { Int twice(fn(Int)->Int f); Int later(Int n) : async; }',
      "twice((Int n) => n * 3)",
      "later(4)",
      'js "./absent.mjs" { Int gone(); }',
      "gone",
      "later(5)",
    ]);
    expect(stdout, stderr).toBe(lines("=> 9", "from js", "=> 5", "from js", "=> 6"));
    expect(stderr).toMatch(/^Cannot import "\.\/absent\.mjs".*at top level \(<input 6>/s);
  });

  test("answers help and type", async ({ box, expect }) => {
    box.write({ "geo.bs": "// The size of a floor. In square metres.\nInt area(Int w, Int h) { w * h; }" });
    const inputs = [
      "help geo",
      "help geo.area",
      'type [print("no") # 1]',
      "type (Int n) => [n]",
      "help Array:count",
      "help nope",
    ];
    const { stdout, stderr } = await feed(box, inputs, "geo.bs");
    expect(stdout).toContain(
      lines("package geo", "", "Members:", "  Int area(Int w, Int h)  // The size of a floor.") +
        lines("Int area(Int w, Int h)", "  The size of a floor. In square metres.", "  At geo.bs:2:5") +
        lines("fn(Int)->Int[]", "Nat count()"),
    );
    expect(stderr).toMatch(/error\[E0.*nothing is named 'nope'/s);
  });

  test("warns of a missing path, and refuses a broken package each time", async ({ box, expect }) => {
    box.write({ "bad.bs": "Int one() { 1; }\nMissing two() {}" });
    const { stdout, stderr } = await feed(box, ["bad:one", "bad:one", "2"], "gone.bs", "-i", "bad.bs");
    expect(stdout).toBe("=> 2\n");
    expect(stderr).toMatch(/^WARNING: The path .*gone\.bs could not be found\. Will not import it\.\n/);
    expect(stderr.match(/bad\.bs:2:1: error/g)).toHaveLength(3);
  });
});

test.concurrent("-c prints the value of an expression", async ({ box, expect }) => {
  box.write({ "lib.bs": "Int base on Compiler = 40;" });
  expect(await box.stormc("-i", "lib.bs", "-c", "Int more(Int n) { n + 2; } more(lib:base)")).toEqual(printed("42\n"));
  expect(await box.stormc("-c", 'print("only")')).toEqual(printed("only\n"));
  expect(await box.stormc("-c", "1 +")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^<command line>:1:4/),
  });
  expect(await box.stormc("-c", "[1][3]")).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Array error/) });
});
