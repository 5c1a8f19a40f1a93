import { expect, test } from "vitest";
import { defineError, positionOf, renderDiagnostic, type Wording } from "../src/index.ts";

const sample = defineError("E0999", (wording: Wording) => wording);

function render(text: string, marked: string, wording: Wording = { message: "m" }, colour = false) {
  const start = text.indexOf(marked);
  const span = { file: { path: "demo.bs", text }, start, end: start + marked.length };
  return renderDiagnostic(sample(span, wording), { colour });
}

const frame = (text: string, marked: string) => render(text, marked).split("\n").slice(2, 4);

test("positions count every kind of line break, and code points", () => {
  const file = { path: "a.bs", text: "a\nb\r\nc\r😀😀d" };
  const places = [..."abcd"].map((letter) => Object.values(positionOf(file, file.text.indexOf(letter))).join(":"));

  expect(places).toEqual(["1:1", "2:1", "3:1", "4:3"]);
});

test("a diagnostic has a place, a frame, notes and a hint", () => {
  const wording = { message: "'count' may be null", label: "this is Int?", notes: ["one"], hint: "unwrap it" };

  expect(render("\n    sum = count + 1;\r\n", "count", wording).split("\n")).toEqual([
    "demo.bs:2:11: error[E0999]: 'count' may be null",
    "  |",
    "2 |     sum = count + 1;",
    "  |           ^^^^^ this is Int?",
    "  |",
    "  = note: one",
    "  = hint: unwrap it",
  ]);
});

test("carets line up after tabs, wide characters and combining marks", () => {
  expect(frame("\t漢e\u0301 字x", "字x")).toEqual(["1 |     漢e\u0301 字x", "  |         ^^^"]);
});

test("a span of several lines is marked on its first", () => {
  expect(frame("a bc\nd", "bc\nd")).toEqual(["1 | a bc", "  |   ^^"]);
});

test("a long line is cut around the error", () => {
  const [source, carets] = frame(`${"a".repeat(1e6)}XY${"b".repeat(1e6)}`, "XY");

  expect(source).toMatch(/^1 \| \.\.\.a{50}XYb{68}\.\.\.$/);
  expect(carets.indexOf("^^")).toBe(source.indexOf("XY"));
});

test("control characters cannot reach the terminal", () => {
  const output = render("\x1b[2J \u202e x", "x", { message: "a\x07b" });

  expect(output).toContain("a<U+0007>b");
  expect(output).toContain("<U+001B>[2J <U+202E> x");
});

test("colour adds nothing but escape sequences", () => {
  const coloured = render("a b", "b", { message: "m", hint: "h" }, true);
  const stripped = coloured.replaceAll("\x1b", "ESC").replace(/ESC\[[\d;]+m/g, "");

  expect(coloured).toContain("\x1b[1;31m");
  expect(stripped).toBe(render("a b", "b", { message: "m", hint: "h" }));
});
