import { expect, test } from "vitest";
import { parseCommand } from "../src/parse.ts";
import { parseQuickRun } from "../src/quick-run.ts";

const parse = (line) => parseCommand(line.split(" "), "1.2.3");

test.each([
  "a.bs",
  "run a.bs",
  "run run",
  "007 1e3",
  "a.bs b -- -x --help 007 --",
  "run --no-optimize a.bs",
  "-i lib -f lib.start",
  "-f a.b.main -I a.b src",
  "app -i one -i two -I x three -I y four",
])("the quick path reads '%s' as yargs does", (line) => {
  expect(parseQuickRun(line.split(" "))).toMatchObject({ kind: "run" });
  expect(parse(line)).toEqual(parseQuickRun(line.split(" ")));
});

test("an import takes only its own values", () => {
  expect(parse("check -i one app -I x two more").program.imports).toEqual([
    { path: "app", searchMain: true },
    { path: "more", searchMain: true },
    { path: "one", searchMain: false },
    { path: "two", name: "x", searchMain: false },
  ]);
});

test.each([
  ["run", /name a \.bs file/],
  ["a.bs --fast", /fast/],
  ["-i", /following: i/],
  ["-I onlyName", /following: I/],
  ["a.bs -f x -f y", /only once/],
  ["build a.bs", /-o DIR/],
  ["build a.bs --emit wasm", /wasm/],
  ["check a.bs -- x", /only 'run'/],
  ["cache purge", /purge/],
])("'%s' is a misuse", (line, text) => {
  expect(parseQuickRun(line.split(" "))).toBeUndefined();
  expect(parse(line)).toEqual({ kind: "misuse", text: expect.stringMatching(text) });
});

test("help and the version are printed", () => {
  expect(parse("--version")).toEqual({ kind: "print", text: "1.2.3\n" });
  expect(parse("--help")).toEqual({ kind: "print", text: expect.stringContaining("stormc check") });
  expect(parse("build --help")).toEqual({ kind: "print", text: expect.stringContaining("--emit") });
});
