import fc from "fast-check";
import { expect, test } from "vitest";
import { renderDiagnostic } from "../src/index.ts";
import { errorsIn, parseText } from "./show.ts";

const PROGRAM = `use core:io;
thread Worker;
Str->Int[] table on Worker = Str->Int[]();
enum Flags : bitmask { a, b = 0x10 }
/* A shape. /* Nested. */ */
class Shape : extends Base, final {
    init(Int n) { super(n); init { size = n; names("a", 'b'); } }
    Bool <(Shape o) : override { size < o.size >> 1b; }
private:
    Int size = -1;
    value Inner { fn(Int)->Str? f; }
}
on Worker:
Int main() {
    var text = str {
        raw { "}" }
    } # "a\${f(1.5d, [2 ms]),f08}b\${"\${x}"}";
    for (k, v in Map<Str, Array<Int>>()) if (s = v as Str) continue; else { x--; }
    for (Nat i = 0; i < 3; ++i) do { unless (?a !is b) return 1; } while (!c[i]) break;
    try { assert a == b : "m"; } catch (E e) { throw e; } // Comment.
    spawn(t) run(&a.f(Int), (x) => x + 1, Int:[1, 2]);
}
`;

const SPLINTERS = [
  ..."(){}[]<>\"'`$\\;:,.?&-+=#\n\r\0😀\ud800",
  ..."${ /* */ // -> => -- fn str{\n if else do try catch class enum use on init extern template<".split(" "),
];

const edit = fc.record({
  at: fc.nat(PROGRAM.length),
  removed: fc.oneof(fc.nat(2), fc.nat(60), fc.constant(0), fc.nat(PROGRAM.length)),
  inserted: fc.array(fc.constantFrom(...SPLINTERS), { maxLength: 3 }),
});

function expectSound(text: string, library: boolean) {
  const { syntax, diagnostics } = parseText(text, library);
  const badSpans: unknown[] = [];
  JSON.stringify([syntax, diagnostics], (key, value) => {
    if (key !== "span") return typeof value === "bigint" ? 0 : value;
    if (!(value.start >= 0 && value.start <= value.end && value.end <= text.length)) badSpans.push(value);
  });

  expect(badSpans).toEqual([]);
  for (const diagnostic of diagnostics) {
    expect(renderDiagnostic(diagnostic, { colour: false })).toMatch(/^test\.bs:\d+:\d+: error\[E01\d\d\]/);
  }
  if (diagnostics.length === 0) {
    const flags = JSON.stringify(syntax, (key, value) => (key === "span" || typeof value === "bigint" ? 0 : value));
    expect(flags).not.toMatch(/"kind":"error"|"hasErrors":true/);
  }
}

test("the program to be mutated is valid", () => {
  expect(errorsIn(PROGRAM)).toEqual([]);
});

test("mutated sources give a tree and located diagnostics, never a crash", () => {
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), fc.boolean(), (edits, library) => {
      let text = PROGRAM;
      for (const { at, removed, inserted } of edits) {
        text = text.slice(0, at) + inserted.join("") + text.slice(at + removed);
      }
      expectSound(text, library);
    }),
    { seed: 7, numRuns: 2000 },
  );
});

test("so does any run of fragments", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...SPLINTERS, " ", "a", "1"), { maxLength: 12 }), (pieces) => {
      expectSound(pieces.join(""), true);
      expectSound(`void f() { ${pieces.join(" ")} }`, false);
    }),
    { seed: 7, numRuns: 2000 },
  );
});
