// The verifier must notice what a faulty pass could do. Each test spoils one function after a pass has run on it.
import { expect, test } from "vitest";
import { compile } from "./snippet.ts";
import { Verifier } from "./verifier/verifier.mjs";

const source = `
class Box { Int count; }
Int first(Box box) { for (Int i = 0; i < 2; i++) box.count++; 1; }
Int second(Box box) { for (Int i = 0; i < 2; i++) box.count--; 2; }
Int work(Box box, Bool again) {
    Int a = first(box);
    Int seen = box.count;
    Int b = second(box);
    while (again) { first(box); again = false; }
    a * seen + b;
}
void main() { print(work(Box(), true).toS); }`;

function compileSpoilt(spoil) {
  const verifier = new Verifier();
  const passed = (pass, fn, program) => {
    if (pass === "borrow" && fn.name === "work") spoil(fn.body, fn);
    verifier.passed(pass, fn, program);
  };
  return () => compile(source, true, { passed });
}

const isCall = ({ value }) => value?.kind === "call";
const named = (body, name) => body.find(({ local }) => local?.name === name);
const loopIn = (body) => body.find(({ kind }) => kind === "loop");
const moveToFront = (body, statement) => body.unshift(...body.splice(body.indexOf(statement), 1));

test("a sound program passes", () => {
  expect(compileSpoilt(() => {})).not.toThrow();
});

test.each([
  [
    "swapped calls",
    (body) => moveToFront(body, body.findLast(isCall)),
    /second#\d+ at \d+ comes right after the start/,
  ],
  [
    "a load before a call",
    (body) => moveToFront(body, named(body, "seen")),
    /a load of count#\d+ comes right after the start/,
  ],
  [
    "a dropped call",
    (body) => Object.assign(body[0], { value: { kind: "constant", args: [], value: 1, operand: "Int" } }),
    /comes right after the start/,
  ],
  [
    "a repeated call",
    (body) => body.unshift({ kind: "evaluate", value: body.find(isCall).value }),
    /first#\d+ at \d+ comes right after (first|the start)/,
  ],
  [
    "a call out of its loop",
    (body) => body.unshift(...loopIn(body).body.splice(1, 1)),
    /first#\d+ at \d+ comes right after (first|the start)/,
  ],
  ["a use before the declaration", (body) => moveToFront(body, named(body, "a")), /is used outside its scope/],
  [
    "a local without a value",
    (body) => Object.assign(named(body, "a"), { value: undefined }),
    /may be read before it has a value/,
  ],
  ["a local declared twice", (body) => body.splice(-1, 0, { ...named(body, "a") }), /declared twice/],
  ["a jump without a target", (body) => body.unshift(loopIn(body).body[0]), /has no target/],
  [
    "a call in an expression",
    (body) => Object.assign(body.at(-1), { value: body.find(isCall).value }),
    /with effects is inside/,
  ],
  [
    "a Bool for an Int",
    (body, fn) => Object.assign(named(body, "a"), { value: { kind: "local", args: [], local: fn.params[1] } }),
    /is Bool, not integer/,
  ],
  [
    "a missing argument",
    (body) => Object.assign(body[0], { value: { ...body[0].value, args: [] } }),
    /has 0 arguments, not 1/,
  ],
])("it refuses %s, and names the pass", (_, spoil, message) => {
  expect(compileSpoilt(spoil)).toThrow(message);
  expect(compileSpoilt(spoil)).toThrow("after 'borrow', in work");
});
