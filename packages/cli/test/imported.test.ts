// How imported code behaves among its host's own objects, timers and streams.
import { createRequire } from "node:module";
import { join } from "node:path";
import { inspect, isDeepStrictEqual } from "node:util";
import { afterAll, beforeAll, describe, expect, vi } from "vitest";
import { finished, printed, root, Sandbox, test } from "./harness.ts";

const shared = new Sandbox();
afterAll(() => shared.remove());

async function imported(source, name) {
  expect(await shared.stormc("build", source, "-o", name)).toEqual(printed(""));
  // Node's own loader, and not the test runner's.
  return createRequire(shared.path("user.cjs"))(`./${name}`);
}

describe("a package", () => {
  let own = null;
  beforeAll(async () => {
    shared.write({
      "own.bs": `use web;
        value Spot { Int x; init(Int x) { init { x = x; } } }
        class Lamp { Nat watts = 40; Spot[] spots; Lamp? twin; Nat doubled() { watts * 2; } }
        class Counter { private Int count; void add() { count++; } }
        class Till {
          Str name;
          private Int[] coins; private Str->Int seen; private Queue<Int> line; private StrBuf log; private Till? ring;
          void add(Int n) { coins << n; seen.put(n.toS, n); line.push(n); ring = this; }
          void undo() { seen.remove(coins.last.toS); coins.pop(); line.push(line.top); line.pop(); line.pop(); }
          void note(Str text) { log << text; }
        }
        class Pile { private Int[] items; void add(Int n) { items << n; } void drop() { items.pop(); } }
        value Pair { Int a; Int b; }
        class Path { private Pair[] steps; void add(Int n) { Pair p; p.b = n; steps << p; } }
        class Blown extends Exception { Int fuse; init(Int fuse) { init { fuse = fuse; } } void message(StrBuf to) : override {} }
        class Error {}
        class Config : settings { Str ownMissingSetting; }
        Nat wattsOf(Lamp lamp) { lamp.watts; }
        Duration seconds(Int n) { 1 s * n; }
        Variant echo(Variant v) { v; }
        Int __version() { 2; }
        Nat nap(Nat n) { sleep(5 ms); yield(); n + 1; }
        void say(Str text) { print(text); }
        void sayLater() { (spawn say("later")).result; }
        void configure() { Config(); }
        void leave() { spawn blow(); }
        private void blow() { throw NotSupported("left"); }`,
    });
    own = await imported("own.bs", "own");
  }, 100_000);

  test("members count in equality, spread and structuredClone", () => {
    const lamp = (x) => Object.assign(new own.Lamp(), { spots: [new own.Spot(x)] });
    const counter = new own.Counter();
    counter.add();
    for (const [one, same, other] of [
      [lamp(1), lamp(1), lamp(2)],
      [new own.Counter(), new own.Counter(), counter],
      [own.seconds(1), own.seconds(1), own.seconds(2)],
      [new own.Blown(1), new own.Blown(1), new own.Blown(2)],
    ]) {
      expect([isDeepStrictEqual(one, same), isDeepStrictEqual(one, other)]).toEqual([true, false]);
      expect(one).toEqual(same);
      expect(one).not.toEqual(other);
    }
    expect({ ...new own.Spot(3) }).toStrictEqual({ x: 3 });
    expect(structuredClone(lamp(1))).toEqual({ watts: 40, spots: [{ x: 1 }], twin: null });
    const ring = new own.Lamp();
    ring.twin = ring;
    expect(inspect(ring, { depth: null })).toBe("<ref *1> Lamp { watts: 40, spots: [], twin: [Circular *1] }");
  });

  test("so do private members, but not the spare room of their containers", () => {
    const after = (object, ...steps) => {
      for (const [name, ...args] of steps) object[name](...args);
      return object;
    };
    const till = (...steps) => after(new own.Till(), ["add", 1], ...steps);
    const pile = (...steps) => after(new own.Pile(), ...steps);
    for (const [one, same, other] of [
      [till(), till(["add", 2], ["undo"]), till(["add", 2])],
      [till(["note", "ab"]), till(["note", "a"], ["note", "b"]), till(["note", "a"])],
      [pile(), pile(["add", 1], ["drop"]), pile(["add", 0])],
      [1, 1, 2].map((n) => after(new own.Path(), ["add", n])),
    ]) {
      expect([isDeepStrictEqual(one, same), isDeepStrictEqual(one, other)]).toEqual([true, false]);
      expect(one).toEqual(same);
      expect(one).not.toEqual(other);
    }
    expect(structuredClone(till())).toEqual({ name: "" });
  });

  test("objects work behind a Proxy that wraps all that it reads, and under a subclass's accessors", () => {
    const wrap = (value) =>
      typeof value === "object" && value ? new Proxy(value, { get: (...args) => wrap(Reflect.get(...args)) }) : value;
    const lamp = wrap(new own.Lamp());
    lamp.watts = 60;
    lamp.spots = [wrap(new own.Spot(4))];
    expect([lamp.doubled(), own.wattsOf(lamp), lamp.spots[0].x]).toEqual([120, 60, 4]);
    expect(() => own.wattsOf({ ...lamp })).toThrow(TypeError);
    class Dim extends own.Lamp {
      get watts() {
        return super.watts / 2;
      }
    }
    expect(new Dim().watts).toBe(20);
  });

  test("a Variant gives back what it was given, or refuses it", () => {
    for (const kept of [-0, Number.NaN, 2 ** 60, [-0, 2n ** 60n, Infinity], { a: { b: [] } }]) {
      expect(own.echo(kept)).toStrictEqual(kept);
    }
    const altered = [new Date(0), new (class Pet {})(), [1n], [undefined], new Array(1), { a: undefined }];
    for (const refused of [...altered, { toJSON: () => 1 }, { [Symbol()]: 1 }, Object.assign([], { a: 1 })]) {
      expect(() => own.echo(refused)).toThrow("plain data or a Variant");
    }
  });

  test("names are exported as they are, and a missing setting throws", () => {
    expect([own.__version(), own.Error.name]).toEqual([2, "Error"]);
    expect(own.configure).toThrow("OWN_MISSING_SETTING is not set");
  });

  test("fake timers drive a sleep, and leave nothing stalled", async () => {
    vi.useFakeTimers();
    const driven = own.nap(1);
    await vi.advanceTimersByTimeAsync(10);
    await expect(driven).resolves.toBe(2);
    own.nap(1);
    vi.useRealTimers();
    await expect(own.nap(2)).resolves.toBe(3);
  });

  test("a closed pipe throws, a dropped failure is reported, and the host goes on", async () => {
    shared.write({
      "host.mjs": `import { once } from "node:events";
        import { leave, say, sayLater } from "./own/index.js";
        await once(process.stdin.resume(), "end");
        try { say("now"); } catch (error) { console.error(error.code); }
        await sayLater().catch((error) => console.error(error.code));
        leave();
        process.exitCode = 7;`,
    });
    const child = shared.start(["host.mjs"]);
    child.stdout.destroy().on("close", () => child.stdin.end());
    const stderr = expect.stringMatching(/^EPIPE\nEPIPE\nUnhandled exception .*\n.*left\n {4}at blow/);
    expect(await finished(child)).toMatchObject({ code: 7, stderr });
  });
});

test("the limits on nesting hold on the importer's stack", async () => {
  const deep = await imported(join(root, "test-fixtures", "exports", "deep.bs"), "deep");
  const depths = [deep.list(24_999), deep.sums(20_000), deep.stairs(5000), deep.nests(5000), deep.keys(2000)];
  expect(depths).toEqual([24_999, 20_000, 5000, 5000, 2000]);
  expect(() => deep.list(25_001)).toThrow("more than 50000 levels");
  expect([deep.converted(999, 0), deep.converted(499, 1), deep.converted(499, 2)]).toEqual([true, true, true]);
  expect(deep.endless()).toContain("contains itself");
  // The program has a large stack, and puts nothing off.
  const hash = deep.listBytes(300).reduce((sum, byte) => (Math.imul(sum, 31) + byte) >>> 0, 0);
  expect(await shared.node(["deep/main.js"])).toEqual(printed(`${hash}\n`));
});
