// After an edit only what it affects is compiled again, and the program does what a whole compilation gives.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { tryEdits } from "./random-programs/edits.mjs";
import { execute } from "./random-programs/run/in-process.mjs";
import { Installation } from "./random-programs/run/installation.mjs";

const parent = mkdtempSync(join(tmpdir(), "stormc-edits-"));
const installation = new Installation(parent);
const compile = (task) => installation.perform(task);
afterAll(() => rmSync(parent, { recursive: true }));

/** A loop keeps a function from being inlined. */
const once = (code) => `for (Nat turn = 0; turn < 1; turn++) { ${code} }`;

/** Compiles the package `app`, whose sub-packages have one file each. Gives a function that edits and runs it. */
function project(sources, request = {}) {
  const folder = join(mkdtempSync(join(parent, "p")), "app");
  const program = { imports: [{ path: folder, searchMain: true }], optimize: true, ...request };
  const texts = {};
  let memory = "";
  const edit = (changes) => {
    for (const [name, change] of Object.entries(changes)) {
      texts[name] = Array.isArray(change) ? texts[name].replace(...change) : change;
      mkdirSync(join(folder, name === "app" ? "" : name), { recursive: true });
      writeFileSync(join(folder, name === "app" ? "" : name, "part.bs"), texts[name]);
    }
    const outcome = compile({ kind: "run", program, memory });
    if (outcome.kind === "failed") return { report: outcome.report };
    memory = outcome.memory;
    const result = execute(outcome.executable);
    expect(result).toEqual(execute(compile({ kind: "run", program }).executable));
    return {
      lines: result.output.trimEnd().split("\n"),
      errors: result.errors,
      recompiled: outcome.recompiled?.sort(),
    };
  };
  const bystander = "void rest() {}";
  expect(edit({ ...sources, idle: bystander, app: `use app:idle;\n${sources.app}` }).report).toBeUndefined();
  return edit;
}

const chain = {
  low: `Int low() { Int n; ${once("n += 1;")} n; }`,
  middle: `Int middle() { Int n; ${once("n += app:low:low() + 10;")} n; }`,
  other: `Int other() { Int n; ${once("n += 100;")} n; }`,
  app: `void main() { ${once('print("${app:middle:middle()} ${app:other:other()}");')} }`,
};

test("an edit to a body compiles that function alone", () => {
  const edit = project(chain);
  expect(edit({ low: ["+= 1", "+= 2"] })).toMatchObject({ lines: ["12 100"], recompiled: ["low"] });
  expect(edit({ app: ["} $", "}, $"] })).toMatchObject({ lines: ["12, 100"], recompiled: ["main"] });
  expect(edit({ middle: ["Int middle", "// A comment.\n\nInt middle"] }).recompiled).toEqual([]);
});

test("the other functions of the same file are kept, and their traces and messages follow their lines", () => {
  const edit = project({
    app: `Int first() { Int n; ${once("n += 1;")} n; }
      void second(Int n) { ${once('if (n == 3) throw NotSupported("three");')} } void third(Int n) { ${once("assert n < 4;")} }
      void main() { ${once("print(first().toS); second(first()); third(first());")} }`,
  });
  expect(edit({ app: ["+= 1", "+= 2"] })).toMatchObject({ lines: ["2"], recompiled: ["first"] });
  const thrown = edit({ app: ["+= 2", "+=\n\n3"] });
  expect(thrown.recompiled).toEqual(["first", "third"]);
  expect(thrown.errors).toMatch(/at second \(.*part.bs:5:\d+\)\n.*at main \(.*part.bs:6:/);
  expect(edit({ app: ["\n3", "4"] }).errors).toMatch(/n < 4\n@.*part.bs:4:\d+: here/);
});

test("a definition with a new name leaves the others alone, and one with a name that they use does not", () => {
  const edit = project({
    app: `Int larger() { Int n; ${once("n = max(1, 2);")} n; }
      void main() { ${once("print(larger().toS);")} }`,
  });
  const added = `// New.\nclass Tally { Int n = 5; }\nInt extra() { ${once("")} Tally().n; }\nvoid main() { print(extra().toS);`;
  const result = edit({ app: ["void main() {", added] });
  expect(result.lines).toEqual(["5", "2"]);
  expect(result.recompiled).toEqual(expect.arrayContaining(["extra", "main"]));
  expect(result.recompiled).not.toContain("larger");
  expect(edit({ app: ["// New.", "Int max(Int a, Int b) { 9; }"] }).lines).toEqual(["5", "9"]);
  expect(edit({ app: ["class Tally", "void odd(Missing m) {}\nclass Tally"] }).report).toContain("Missing");
});

test("a caller copies its argument once an edit makes a member function change its value", () => {
  const edit = project({
    app: `value Count { Int n; void peek() { ${once("")} } Int twice() { peek(); n * 2; } }
      Int lend(Count count) { Int n; ${once("n = count.twice;")} n; }
      void main() { Count count; ${once('print("${lend(count)} ${count.n}");')} }`,
  });
  expect(edit({ app: ["n * 2", "n * 2 + 1"] }).lines).toEqual(["1 0"]);
  expect(edit({ app: ["{  }", "{ n++; }"] }).lines).toEqual(["3 0"]);
});

test("the spaces in a member's initial value count", () => {
  const edit = project({
    app: `class Sign { Str text = "a b"; Str read() { ${once("")} text; } } void main() { print(Sign().read); }`,
  });
  expect(edit({ app: ["a b", "a  b"] }).lines).toEqual(["a  b"]);
});

test("an edit to an outline compiles the packages that can see it, and no others", () => {
  const result = project(chain)({ low: ["Int low() { Int n;", "Int low() { low(5); } Int low(Int n) {"] });
  expect(result).toMatchObject({ lines: ["16 100"], recompiled: ["low", "main", "middle"] });
});

test("a new package is compiled without the old ones", () => {
  const result = project(chain)({
    extra: `void extra() { ${once('print("new");')} }`,
    app: ["print", "app:extra:extra(); print"],
  });
  expect(result).toMatchObject({ lines: ["new", "11 100"], recompiled: ["extra", "main"] });
});

test("code that took in a body is compiled again with it", () => {
  const edit = project({ ...chain, low: "Int low() { 1; }" });
  expect(edit({ low: ["1", "2"] })).toMatchObject({ lines: ["12 100"], recompiled: ["middle"] });
});

test("callers follow when a function starts and stops blocking", () => {
  const edit = project(chain);
  const affected = { lines: ["11 100"], recompiled: ["low", "main", "middle"] };
  expect(edit({ low: ["Int n;", "Int n; yield();"] })).toMatchObject(affected);
  expect(edit({ low: ["yield();", ""] })).toMatchObject(affected);
});

test("a load stays out of a loop only while no callee writes it", () => {
  const edit = project({
    box: "class Box { Int n = 1; }",
    touch: `use app:box; void touch(Box b) { ${once("")} }`,
    app: "use app:box; use app:touch; void main() { Box b; Int sum; for (Nat i = 0; i < 3; i++) { touch(b); sum += b.n; } print(sum.toS); }",
  });
  expect(edit({ touch: ["{  }", "{ b.n++; }"] }).lines).toEqual(["9"]);
});

test("a virtual call with one target gains another from a package that it does not know", () => {
  const edit = project({
    base: `class Base { Str name() { "base"; } } void show(Base b) { ${once("print(b.name);")} }`,
    other: chain.other,
    app: "use app:base; void main() { show(Base()); print(app:other:other().toS); }",
  });
  const derived = 'class Derived extends Base { Str name() : override { "derived"; } } void main() { show(Derived());';
  const { lines, recompiled } = edit({ app: ["void main() {", derived] });
  expect(lines).toEqual(["derived", "base", "100"]);
  expect(recompiled).toContain("show");
  expect(recompiled).not.toContain("other");
});

test("a flattened value gets its object back when an edit lends it out", () => {
  const edit = project({
    body: `value Vec { Int x; void bump() { ${once("x++;")} } } class Body { Vec at; }
      Body make() { Body b; ${once("b.at.x = 4;")} b; } void show(Body b) { ${once("print(b.at.x.toS);")} }`,
    app: "use app:body; void main() { Body b = make(); show(b); }",
  });
  expect(edit({ app: ["show(b)", "b.at.x += 2; show(b)"] })).toMatchObject({ lines: ["6"] });
  expect(edit({ app: ["show(b)", "b.at.bump(); show(b)"] }).lines).toEqual(["7"]);
});

test("a constant global becomes a variable when another package assigns it", () => {
  const edit = project({
    limit: `Int limit on Compiler = 3; void show() on Compiler { ${once("print(limit.toS);")} }`,
    app: "use app:limit; void main() on Compiler { show(); }",
  });
  expect(edit({ app: ["show();", "limit = 4; show();"] }).lines).toEqual(["4"]);
  expect(edit({ app: ["limit = 4;", ""], limit: ["3", "5"] }).lines).toEqual(["5"]);
});

test("a Long in a cell survives recursion that an edit elsewhere brings about", () => {
  const edit = project({
    sum: `Long sum(Int n) { Long total; for (Nat i = 0; i < 2; i++) total += 1l + app:step:step(n); total; }`,
    step: `Long step(Int n) { Long got; ${once("got = 0l;")} got; }`,
    app: "void main() { for (Int n = 0; n < 3; n++) print(app:sum:sum(n).toS); }",
  });
  expect(edit({ step: ["got = 0l;", "if (n > 0) got = app:sum:sum(n - 1);"] }).lines).toEqual(["2", "6", "14"]);
});

test("reading a serialized object knows a subclass that another package has gained", () => {
  const edit = project({
    base: `use core:io; use util:serialize; class Base : serializable {}
      void load(Buffer bytes) { ${once("print((Base:read(ObjIStream(MemIStream(bytes))) is Base()).toS);")} }`,
    app: `use core:io; use util:serialize; use app:base;
      void main() { MemOStream to; Base().write(ObjOStream(to)); load(to.buffer); }`,
  });
  const derived = "class Derived : extends Base, serializable {} void main() { MemOStream to; Derived()";
  expect(edit({ app: ["void main() { MemOStream to; Base()", derived] })).toMatchObject({
    lines: ["false"],
    errors: "",
  });
});

test("traces follow lines that have moved", () => {
  const edit = project({ ...chain, low: 'Int low() { throw UsageError("no"); }' });
  expect(edit({ low: ["Int", "\n\nInt"] }).errors).toMatch(/low.part.bs:3:.*\n.*middle.part.bs:1:/);
});

test("errors are those of a whole compilation, also in a package that has not been edited", () => {
  const edit = project({
    ...chain,
    low: `class Thing {} ${chain.low}`,
    middle: `void unused(app:low:Thing t) {} ${chain.middle}`,
  });
  expect(edit({ low: ["Thing", "Other"] }).report).toContain("there is no type named 'app:low:Thing'");
  expect(edit({ low: ["Other", "Thing"], idle: "void (" }).report).toContain("idle");
  expect(edit({ idle: "" }).lines).toEqual(["11 100"]);
});

test.each([2, 3, 4, 5, 6, 7])("edits to random program %i", async (seed) => {
  await setImmediate();
  const { problem, partial } = tryEdits(installation, seed, 6);
  expect(problem, `see it with: npm run fuzz -- --seed ${seed} --count 1 --edits 6`).toBeUndefined();
  expect(partial).toBeGreaterThan(0);
});

test("a member function that first came to be called in a second round is watched for changing its value", () => {
  const edit = project({
    app: `class Counter { Int n; }
      value Tally { Int n; void report() { ${once("/* call */")} } void note() { /* change */ } }
      void show(Tally t) { ${once("t.report();")} }
      void other(Counter counter) { ${once("/* write */")} }
      void outer(Counter counter) { ${once("other(counter); print(counter.n.toS);")} }
      void main() { Tally t; show(t); outer(Counter()); print(t.n.toS); }`,
  });
  edit({ app: [/\/\* call \*\/(.*)\/\* write \*\//s, "note();$1counter.n++;"] });
  expect(edit({ app: ["/* change */", "n++;"] }).lines).toEqual(["1", "0"]);
});

test("an error in a body beside unchanged ones is reported, as is one that a changed heading brings", () => {
  const edit = project({
    ...chain,
    low: `use flow; void first() {} Int low() { if (true && true) return 1; 0; } void last() {}`,
  });
  expect(edit({ low: ["last() {", "last() { 1 +;"] }).report).toMatch(/error/);
  expect(edit({ low: [" 1 +;", ""] }).lines).toEqual(["11 100"]);
  expect(edit({ low: ["use flow; ", ""] }).report).toMatch(/&&/);
});

test("a test run keeps its code, and follows tests that are changed, moved, added and removed", () => {
  const tests = "test First { check app:low:low() == 1; }\ntest Second { check app:other:other() == 7; }";
  const edit = project({ ...chain, app: `use test;\n${tests}` }, { tests: { style: "stormc", filters: [] } });
  const report = ({ lines }) => lines.join("\n");
  const changed = edit({ low: ["+= 1", "+= 2"] });
  expect(changed.recompiled).toContain("low");
  expect(changed.recompiled).not.toContain("other");
  expect(report(changed)).toMatch(/part.bs:3:14.*part.bs:4:15/s);
  const added = edit({ app: ["test First", "test Added { check 1 == 3; }\ntest First"] });
  expect(added.recompiled).toEqual(["Added", "First", "Second"]);
  expect(report(added)).toMatch(/part.bs:3:14.*Added.*part.bs:4:14.*part.bs:5:15/s);
  expect(report(edit({ app: [/test First.*\n/, ""] }))).not.toContain("First");
});

test("a build compiles only the edited function, for the program and for its exports", () => {
  const path = join(parent, "built.bs");
  const task = { kind: "build", program: { imports: [{ path, searchMain: true }], optimize: true }, emitIr: false };
  const text = `${chain.low} ${chain.other} void main() { ${once("print((low() + other()).toS);")} }`;
  writeFileSync(path, text);
  const { memory } = compile({ ...task, memory: "" });
  writeFileSync(path, text.replace("+= 1;", "+= 2;"));
  expect(compile({ ...task, memory }).recompiled).toEqual(["low", "low"]);
});

test("edits to a random program that is built", () => {
  expect(tryEdits(installation, 7, 3, true).problem).toBeUndefined();
});
