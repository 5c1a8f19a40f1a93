import { expect, test } from "vitest";
import { parse } from "../src/index.ts";

const text = `class A { init(Int x) { init { y = x; } } Int y; Int twice() { y * 2; } }
void named() { core:print("a"); }
void remarked() { /* a */ }
void main() { if (true) { print("\${A(1).twice}"); } }`;

const read = (file) => parse({ path: "a.bs", ...file }, { library: false });
const bodiesOf = ({ syntax }) =>
  syntax.definitions.flatMap((each) => each.members ?? each).flatMap((each) => each.body?.block ?? []);
const plain = ({ span, items }) =>
  JSON.stringify([span, items], (key, value) =>
    key === "file" || (key === "value" && typeof value === "bigint") ? String(value) : value,
  );

test("bodies that were sound are skipped, and give the same tree when they are asked for", () => {
  const whole = read({ text });
  const quick = read({ text, soundBodies: whole.soundBodies });
  expect(bodiesOf(quick).map((block) => Object.hasOwn(block, "items"))).toEqual([false, false, true, true, false]);
  expect(bodiesOf(quick).map(plain)).toEqual(bodiesOf(whole).map(plain));
  expect(quick.soundBodies).toEqual(whole.soundBodies);
  expect(quick.syntax.qualified).toHaveLength(1);
});

test("a skipped block that turns out to be no body makes the whole file be read", () => {
  const { soundBodies } = read({ text: "void  one() { } void two() { f(); }  " });
  const [body] = bodiesOf(read({ text: "void  one() {     while (x){ f(); } }", soundBodies: soundBodies.slice(2) }));
  expect(plain(body)).toContain('"f"');
});

test("a file with an error has no sound bodies", () => {
  expect(read({ text: `${text} void broken() { 1 +; }` }).soundBodies).toEqual([]);
});
