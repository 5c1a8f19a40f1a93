// A program checks only the parts of the library that it reaches. These tests check all of it.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { readLibrary } from "../src/library-file.ts";
import { libraryFor, substitutes } from "../src/targets/library.ts";
import { checkBindings } from "./library/bindings.ts";
import { checkBodies } from "./library/bodies.ts";
import { filesIn } from "./library/definitions.ts";
import { checkNames, expressionsIn } from "./library/externs.ts";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const library = readLibrary(join(root, "dist"));

const targets = Object.keys(substitutes);
const libraries = { node: library, ...Object.fromEntries(targets.map((name) => [name, libraryFor(library, name)])) };

const isVariant = ({ path }) => /\..+\.bs$/.test(path);

test("every body, member and global type-checks, and every template does for some arguments", async () => {
  expect(await checkBodies(library.root)).toEqual([]);
});

test.for(Object.keys(libraries))("every name in JavaScript exists on %s", (target) => {
  const { root: folder, runtime } = libraries[target];
  const expressions = expressionsIn(filesIn(folder));
  expect(expressions.length).toBeGreaterThan(500);
  expect(checkNames(expressions, runtime)).toEqual([]);
});

test.for(targets)("the library type-checks with the variants for %s", async (target) => {
  const folder = libraries[target].root;
  // A target without variants has the library that the first test checks.
  if (filesIn(folder).some(isVariant)) expect(await checkBodies(folder, isVariant)).toEqual([]);
  else expect(filesIn(folder)).toEqual(filesIn(library.root));
});

/** Each line has one fault, and a part of what must be said about it. */
const PLANTED = [
  ['Int inFunction() { "text"; }', "expected Int"],
  ["private class InMember { void f() { missing(); } }", "'missing'"],
  ['private class InInitialValue { Int n = "text"; }', "expected Int"],
  ["private class InMemberType { Missing n; }", "wrong type"],
  ['private Int inGlobal on Compiler = "text";', "expected Int"],
  ["void inLambda() { fn()->Int f = () => missing; }", "'missing'"],
  ["private template<T> T inTemplate(T item) { item.missing; }", "'missing'"],
  ["private template<T> class InTemplateType { requires(actor(T)) void f() { missing(); } }", "'missing'"],
  ["template<T> Bool forSomeArguments(T a) { a < a; }", "no operator <"],
  ["private template<T> requires(value(T), actor(T)) void neverMade(T item) {}", "no arguments were found"],
  ["  void indented() {}", "not on a line that starts a definition"],
  ["void inBinding(Str text) : extern `writeOutpt(text)`;", "nothing is named 'writeOutpt'"],
  ["void inParameter(Str text) : extern `writeOutput(txt)`;", "nothing is named 'txt'"],
  ["Js inBackticks() { `nowhere`; }", "nothing is named 'nowhere'"],
  ["Js inNodeGlobal() { `__dirname`; }", "nothing is named '__dirname'"],
  ["void inArgument(Int n) : extern `writeOutput(n)`;", "'number' is not assignable"],
  ["void inArgumentCount() : extern `writeOutput()`;", "Expected 1 arguments"],
  ["Long inResult(Str text) : pure extern `text.length`;", "not assignable to type 'bigint'"],
  ["Str inBuiltIn(Str text) : pure extern `text.trimm()`;", "'trimm' does not exist"],
  ["void inMethod(Js cursor) : extern `cursor.clsoe()`;", "no binding has a member 'clsoe'"],
];
const planted = { path: "core/planted.bs", text: PLANTED.map(([line]) => line).join("\n") };

/** TypeScript is slow to start, so it sees the library and the planted faults in one go. */
let bindingProblems = [];
beforeAll(async () => {
  const files = new Set(Object.values(libraries).flatMap((each) => filesIn(each.root)));
  bindingProblems = await checkBindings(root, expressionsIn([...files, planted]), library.runtime);
}, 240_000);

test("externs agree with the bindings' types, and use members that exist", () => {
  expect(bindingProblems.filter((problem) => !problem.startsWith(planted.path))).toEqual([]);
});

test("planted faults are found", async () => {
  const children = library.root.children.map(([name, folder]) => [
    name,
    name === "core" ? { ...folder, files: [...folder.files, planted] } : folder,
  ]);
  const problems = [
    ...(await checkBodies({ ...library.root, children }, (file) => file === planted)),
    ...checkNames(expressionsIn([planted]), library.runtime),
    ...bindingProblems,
  ];
  const found = PLANTED.map((_, at) => problems.filter((each) => each.startsWith(`${planted.path}:${at + 1}:`)).join());
  expect(found).toEqual(PLANTED.map(([, said]) => expect.stringContaining(said)));
});
