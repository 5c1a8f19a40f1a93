// What JavaScript and TypeScript see of a built package.
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { inspect } from "node:util";
import { afterAll, beforeAll, describe, expect } from "vitest";
import { printed, printing, root, Sandbox, test } from "./harness.ts";

const fixtures = join(root, "test-fixtures", "exports");
const shared = new Sandbox();
afterAll(() => shared.remove());

describe.each([[[]], [["--no-optimize"]]])("a built package %j", (flags) => {
  const folder = `geo${flags.length}`;
  let geo = null;
  let util = null;
  beforeAll(async () => {
    cpSync(join(fixtures, "geo"), shared.path("geo"), { recursive: true });
    expect(await shared.stormc("build", "geo", "-o", `node_modules/${folder}`, ...flags)).toEqual(printed(""));
    // Node's own loader, and not the test runner's.
    const require = createRequire(shared.path("user.cjs"));
    [geo, util] = [require(folder), require(`${folder}/util`)];
  }, 60_000);

  test("numbers and text", () => {
    expect([geo.twice(4), geo.twice(-0), geo.successor(4e9), geo.wide(-3n, 2n)]).toEqual([8, 0, 4e9 + 1, -1n]);
    expect([geo.third(1), geo.greet(null), geo.greet(), geo.greet("a")]).toEqual([
      Math.fround(1 / 3),
      "Hi",
      "Hi",
      "Hi a",
    ]);
    expect([geo.next(), geo.next(), geo.delete(2), geo.Math()]).toEqual([6, 7, 2, 1]);
  });

  test.for([
    ["twice", [1.5], RangeError, "parameter 'n' of 'twice' must be an integer from -2147483648 to 2147483647, not 1.5"],
    ["twice", [2 ** 31], RangeError, "'n'"],
    ["twice", [Number.NaN], RangeError, "not NaN"],
    ["twice", ["1"], TypeError, 'not "1"'],
    ["twice", [1n], TypeError, "not 1n"],
    ["twice", [], TypeError, "not undefined"],
    ["successor", [-1], RangeError, "from 0 to 4294967295, not -1"],
    ["sameByte", [256], RangeError, "from 0 to 255"],
    ["wide", [1, 2n], TypeError, "parameter 'a' of 'wide' must be a bigint"],
    ["wide", [1n, -1n], RangeError, "parameter 'w'"],
    ["element", [[1, null], 0], TypeError, "each element of parameter 'items'"],
    ["total", [{}], TypeError, "must be a Map, not an object"],
    ["without", [new Set(), "ab"], RangeError, "one character"],
    ["marked", [[1]], TypeError, "must be a Uint8Array, not an array"],
    ["other", [1], RangeError, "an element of Color"],
    ["runnable", [8], RangeError, "a mixture of the elements of Mode"],
    ["apply", [() => "a", 1], TypeError, "the result of parameter 'f' of 'apply'"],
    ["text", [null], TypeError, "parameter 'duration' of 'text' must be an instance of Duration, not null"],
    ["wrapped", [new Map()], TypeError, "JSON data"],
    ["show", [true], TypeError, "no overload of 'show' takes (true)"],
  ])("a wrong argument %# of %s", ([name, args, kind, message]) => {
    expect(() => geo[name](...args)).toThrow(kind);
    expect(() => geo[name](...args)).toThrow(message);
  });

  test("containers are copied", () => {
    const [bytes, letters] = [Buffer.from([1, 2]), new Set(["a", "😀"])];
    expect([geo.marked(bytes), geo.without(letters, "a")]).toEqual([new Uint8Array([9, 2]), new Set(["😀"])]);
    expect([bytes[0], letters.size]).toEqual([1, 2]);
    expect(geo.tally(["a", "b", "a"])).toEqual(new Map(Object.entries({ a: 2, b: 1 })));
    expect([geo.total(new Map([["a", 2]])), geo.element(new Int32Array([5]), 0)]).toEqual([2, 5]);
    expect(geo.wrapped({ a: [1.5, 2n ** 60n], b: undefined })).toEqual([{ a: [1.5, 2n ** 60n] }]);
  });

  test("functions", async () => {
    const [own, action] = [new SyntaxError("own"), () => {}];
    const fail = () => {
      throw own;
    };
    expect([geo.apply((x) => x + 1, 2), geo.adder(2)(3), geo.apply(geo.adder(1), 1)]).toEqual([3, 5, 2]);
    expect([geo.isSame(action, action), geo.isSame(action, () => {})]).toEqual([true, false]);
    expect(() => geo.apply(fail, 1)).toThrow(own);
    await expect(geo.dawdler()("a")).resolves.toBe("a");
  });

  test("overloads", () => {
    const shown = [
      geo.show("a"),
      geo.show(null),
      geo.show(geo.hidden()),
      geo.show(1, 2),
      geo.show_Int(1),
      geo.show_Double(1),
    ];
    expect(shown).toEqual(["Str", "Str?", "Circle", "two", "Int", "Double"]);
  });

  test("what blocks gives a Promise, and nothing else does", async () => {
    expect(await Promise.all([geo.slow(1), geo.soon(), geo.await(Promise.resolve(3))])).toEqual([2, 5, 3]);
    await expect(geo.slow("x")).rejects.toThrow(TypeError);
    await expect(geo.Slow.create()).resolves.toBeInstanceOf(geo.Slow);
    expect(() => new geo.Slow()).toThrow("call Slow.create");
    const circle = new geo.Circle(1);
    expect([await geo, await circle, geo.then_(3), circle.then_(), circle.then_("a")]).toEqual([geo, circle, 3, 1, 2]);
  });

  test("exceptions", () => {
    const thrown = (action) => {
      try {
        action();
      } catch (error) {
        return error;
      }
    };
    const oops = thrown(geo.explode);
    expect([oops instanceof geo.Oops, oops instanceof Error, oops.code]).toEqual([true, true, 42]);
    expect(oops.stack).toMatch(
      /^Oops: oops 42\n {4}at inner \(geo.geo.bs:57:24\)\n {4}at explode \(geo.geo.bs:56:18\)\n.*exports.test/s,
    );
    expect(thrown(() => geo.element([], 1))).toMatchObject({
      name: "ArrayError",
      message: expect.stringContaining("Index 1"),
    });
    expect(thrown(() => geo.apply(geo.explode, 1))).toBeInstanceOf(geo.Oops);
  });

  test("classes", () => {
    const circle = new geo.Circle(2);
    circle.setAt(0, 4);
    circle.name = "ring";
    expect([circle.me() === circle, circle.area(), circle.name, geo.Circle.kinds(), circle.secret]).toEqual([
      true,
      12,
      "ring",
      7,
      undefined,
    ]);
    expect(inspect(geo.hidden())).toBe("Circle { name: 'circle', at: Point { x: 0, y: 0 }, radius: 2 }");
    expect(circle.at_(0)).toBe(4);
    class Own extends geo.Circle {}
    expect(new Own(1).me()).toBeInstanceOf(Own);
    expect([geo.tag() instanceof util.Tag, util.one(), new geo.Shape_Part().size, geo.text(geo.pause())]).toEqual([
      true,
      1,
      0,
      "3.00 s",
    ]);
    expect(() => new geo.Shape("a")).toThrow(TypeError);
    expect(() => geo.Circle.prototype.area.call(geo.tag())).toThrow(
      "'this' of 'Shape:area' must be an instance of Shape",
    );
  });

  test("values and enums", () => {
    const [point, circle] = [new geo.Point3(3), new geo.Circle(1)];
    point.move(2);
    circle.at = point;
    point.y = 7;
    expect([`${point}`, `${circle.at}`, JSON.stringify(point.plus(point))]).toEqual(["3,7", "3,2", '{"x":6,"y":14}']);
    expect([geo.other(geo.Color.red), geo.Color[5], geo.runnable(geo.Mode.read | geo.Mode.write)]).toEqual([
      5,
      "green",
      7,
    ]);
  });

  if (flags.length > 0) return;

  test("the declarations are strict TypeScript, with the doc comments", async () => {
    shared.write({
      "user.mts": `import * as geo from "${folder}";
        import type { Tag } from "${folder}/util";
        const results: [number, bigint, Promise<number>, Map<string, number>, Tag, geo.Color, string | Promise<string>] =
          [geo.delete(1), geo.wide(1n, 1n), geo.slow(1), geo.tally([]), geo.tag(), geo.other(geo.Color.red), geo.dawdler()("")];
        // @ts-expect-error
        geo.show({ name: "", radius: 1 });
        // @ts-expect-error
        geo.element([1n], 0);
        // @ts-expect-error
        new geo.Slow();`,
    });
    const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
    expect(
      await shared.node([tsc, "--strict", "--noEmit", "--module", "nodenext", "--lib", "es2022", "user.mts"]),
    ).toEqual(printed(""));
    const declarations = readFileSync(shared.path("node_modules", folder, "index.d.ts"), "utf8");
    expect(declarations).toContain("/** Doubles a number. */\nexport declare function twice(n: number): number;");
  });
});

test("a package with OS threads lets its importer end", async ({ box }) => {
  await box.stormc("build", join(fixtures, "bank.bs"), "-o", "bank");
  box.write({
    "user.mjs": `import { Account, elsewhere, plain } from "./bank/index.js";
      const account = await Account.create();
      await account.add(plain(2));
      console.log(await account.sum);
      await account.first().catch((error) => console.log(/at Account:first .*bank.bs:6/.test(error.stack)));
      await elsewhere((x) => x).catch((error) => console.log(error.message));`,
  });
  const refusal = "a JavaScript value can be used only on the OS thread that it came from";
  expect(await box.node(["user.mjs"])).toEqual(printed(`3\ntrue\n${refusal}\n`));
});

test("a second build keeps edits to package.json, and removes what is gone", async ({ box }) => {
  box.write({ "My Lib/a.bs": printing("hi"), "My Lib/sub/b.bs": "Int b() { 1; }" });
  await box.stormc("build", "My Lib", "-o", "out");
  const manifest = () => JSON.parse(readFileSync(box.path("out/package.json"), "utf8"));
  expect(manifest()).toMatchObject({ name: "my-lib", exports: { "./sub": { default: "./sub/index.js" } } });
  writeFileSync(box.path("out/package.json"), JSON.stringify({ ...manifest(), version: "1.2.0" }));
  box.write({ "My Lib/sub/b.bs": "" });
  await box.stormc("build", "My Lib", "-o", "out");
  expect([manifest().version, manifest().exports["./sub"], existsSync(box.path("out/sub"))]).toEqual([
    "1.2.0",
    undefined,
    false,
  ]);
  const size = readdirSync(box.path("out")).reduce((sum, name) => sum + statSync(box.path("out", name)).size, 0);
  expect(size).toBeLessThan(20_000);
});

describe("a package that uses flow", () => {
  let steps = null;
  beforeAll(async () => {
    expect(await shared.stormc("build", join(fixtures, "steps.bs"), "-o", "node_modules/steps")).toEqual(printed(""));
    steps = createRequire(shared.path("user.cjs"))("steps");
  }, 60_000);

  test("a Sequence can be looped over, and a loop that is left closes it", async () => {
    const three = steps.upTo(3);
    const [first] = three;
    expect([first, [...three], steps.sum(three)]).toEqual([0, [0, 1, 2], 3]);
    expect(steps.takeLog()).toEqual(["closed", "closed", "closed"]);

    expect(() => [...steps.slowly()]).toThrow("needs 'for await'");
    const seen = [];
    const drain = async () => {
      for await (const item of steps.slowly()) seen.push(item);
    };
    await expect(drain()).rejects.toMatchObject({ message: "late", code: "LATE", data: { at: 2 } });
    for await (const _ of steps.slowly()) break;
    expect(seen).toEqual(["a", null]);
    expect(steps.takeLog()).toEqual(["slept", "slept"]);

    const declarations = readFileSync(shared.path("node_modules/steps/index.d.ts"), "utf8");
    expect(declarations).toContain("upTo(end: number): Iterable<number>;");
    expect(declarations).toContain("slowly(): AsyncIterable<string | null>;");
  });

  test("the library's exceptions keep their members", () => {
    expect(steps.leave).toThrow(expect.objectContaining({ name: "Gone", code: 410, data: null }));
    expect(() => steps.parse("[\n1,")).toThrow(expect.objectContaining({ line: 2, column: 3 }));
    expect(steps.loop).toThrow(expect.objectContaining({ message: "round", code: 1 }));
  });

  test("a Variant is its plain contents", () => {
    const plain = [null, true, 1, 1.5, 4e9, -1n, 2n ** 63n, "s", { a: [1] }];
    expect(plain.map((item) => steps.same(item))).toEqual(plain);
    expect(steps.show(steps.pause())).toBe("2.00 s");
    expect(() => steps.same(new steps.Gone())).toThrow("plain data or a Variant");
  });
});

test("js blocks find CommonJS and ES packages from their source, under run and from a build elsewhere", async ({
  box,
}) => {
  box.write({
    "app/node_modules/old/package.json": '{ "version": "1.2.3" }',
    "app/node_modules/old/index.js":
      'module.exports = Object.assign((s) => s + "!", { ["sh" + "out"]: (s) => s.toUpperCase() });',
    "app/node_modules/@new/one/package.json": '{ "version": "2.0.0", "exports": { "import": "./i.mjs" } }',
    "app/node_modules/@new/one/i.mjs": 'await null; console.log("loaded"); export const answer = 42;',
    "app/main.bs": `use js;
      js "old" { Str shout(Str s); Str bang(Str s) = "default"; }
      js "@new/one" { Int answer; }
      Int deep(Int n) { if (n == 0) { answer; } else { deep(n - 1) * deep(0) / answer; } }
      void main() { print(shout("a") + bang("b") + deep(2).toS); }`,
    "lost.bs": 'use js;\njs "absent" { void f(); }\nvoid main() { f(); }',
  });
  for (const mode of ["optimised", "built"]) {
    expect(await box.node(await box.launcher(mode, "app"))).toEqual(printed("loaded\nAb!42\n"));
  }
  const { dependencies } = JSON.parse(readFileSync(join(box.top, "built", "package.json"), "utf8"));
  expect(dependencies).toEqual({ "@new/one": "^2.0.0", old: "^1.2.3" });
  const stderr = `lost.bs:2:4: error: cannot import "absent": Cannot find package 'absent'\n`;
  expect(await box.stormc("run", "lost.bs")).toEqual({ code: 1, stdout: "", stderr });
});

test("an error that JavaScript leaves uncaught is reported as its own, on any stack", async ({ box }) => {
  const program = (definitions, start) => `use js;
    js "./late.mjs" { Int unawaited(); void later(fn()->void f); }
    ${definitions}
    void main() {
      ${start}
      try { unawaited; } catch (JsError e) { print(e.name); }
      sleep(1 ms);
      later(() => { throw NotSupported("this"); });
      sleep(60 s);
    }`;
  box.write({
    "late.mjs": 'export const unawaited = () => Promise.reject(new Error("no")), later = (f) => { setTimeout(f); };',
    "flat.bs": program("", ""),
    "deep.bs": program(
      "Int deep(Int n) { if (n == 0) { 1; } else { deep(n - 1) + deep(0); } }",
      "assert deep(2) == 3;",
    ),
  });
  for (const name of ["flat.bs", "deep.bs"]) {
    const { code, stdout, stderr } = await box.stormc("run", name);
    expect([code, stdout]).toEqual([1, "TypeError\n"]);
    expect(stderr).toContain("Uncaught in JavaScript: NotSupported: Operation not supported: this\n");
    expect(stderr).toContain(`(${name}:8:`);
  }
});
