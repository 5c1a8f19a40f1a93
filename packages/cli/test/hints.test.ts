// The hints that lead a newcomer to Storm's spelling, or to the `use` that is missing.
import { join } from "node:path";
import { expect, test } from "vitest";
import { Program } from "../../checker/src/index.ts";
import { libraryPackage } from "../../compiler/src/library.ts";
import { readLibrary } from "../../compiler/src/library-file.ts";
import { extensions } from "../../extensions/src/index.ts";
import { root } from "./harness.ts";

const library = readLibrary(join(root, "dist")).root;

function programOf(text) {
  const files = [{ path: "app.bs", text }];
  const app = { library: false, contents: () => ({ files, diagnostics: [] }), childNames: () => [], child() {} };
  const base = libraryPackage(library);
  return new Program(
    { ...base, library: false, child: (name) => (name === "app" ? app : base.child(name)) },
    extensions,
  );
}

function errorsIn(text) {
  const program = programOf(text);
  program.checkPackage(["app"]);
  return program.diagnostics();
}

const inMain = (code) => `void main() { Int n; Double d; Str s; Str? maybe; Int[] a; Str->Int m; ${code} }`;

/** Each row is what was written, a part of its hint, and what the hint leads to. */
function expectHints(rows, wrap) {
  const pieces = rows.map(([written], at) => wrap(written, at));
  const found = errorsIn(pieces.join("\n"));
  const lineOf = ({ span }) => span.file.text.slice(0, span.start).split("\n").length - 1;
  const hints = rows.map(([written], at) => [written, found.find((each) => lineOf(each) === at)?.hint]);
  expect(hints).toEqual(rows.map(([written, hint]) => [written, expect.stringContaining(hint)]));
  const mended = rows.map(([, , right], at) => wrap(right, at));
  expect(errorsIn(mended.join("\n")).map(({ message }) => message)).toEqual([]);
}

test("statements from TypeScript, Java and C get Storm's spelling", () => {
  const rows = [
    ["let x = 1;", "var name = value", "var x = 1;"],
    ["const x = 1;", "var name = value", "var x = 1;"],
    ["auto x = 1;", "var name = value", "var x = 1;"],
    ["let x: Int = 1;", "Type name = value", "Int x = 1;"],
    ["final Int x = 1;", "no 'final' for variables", "Int x = 1;"],
    ["total = 1;", "var total = ...", "var total = 1;"],
    ["Int x, y;", "a declaration of its own", "Int x; Int y;"],
    ["Int x[10];", "Int[] items(10, 0)", "Int[] x(10, 0);"],
    ["Int[] x = {1, 2};", "[1, 2]", "Int[] x = [1, 2];"],
    ["a = new Int[10];", "Int[](10, 0)", "a = Int[](10, 0);"],
    ["var x = new StrBuf();", "without 'new'", "var x = StrBuf();"],
    ["int x;", "'Int'", "Int x;"],
    ["String x;", "'Str'", "Str x;"],
    ["size_t x;", "'Nat'", "Nat x;"],
    ["HashMap<Str, Int> x;", "'Map'", "Map<Str, Int> x;"],
    ["ArrayList<Int> x;", "'Array'", "Array<Int> x;"],
    ['console.log("a");', "print(text)", 'print("a");'],
    ['console.error("a");', "stdError.writeLine", 'stdError.writeLine("a");'],
    ['System.out.println("a");', "print(text)", 'print("a");'],
    ['printf("%d", n);', "${x,.2}", 'print("${d,.2}");'],
    ['print("a", n);', "one string", 'print("a ${n}");'],
    ["scanf(s);", "stdIn.readLine", "s = stdIn.readLine;"],
    ["n = (Int) d;", "x.int", "n = d.int;"],
    ["n = (int)(d * 2);", "x.int", "n = (d * 2).int;"],
    ["Object o = s; s = (Str) o;", "x as Str", "Object o = s; if (x = o as Str) s = x;"],
    ["n = parseInt(s);", "text.toInt", "n = s.toInt;"],
    ["n = s;", ".toInt", "n = s.toInt;"],
    ["d = Math.sqrt(d);", "sqrt(x)", "d = max(abs(sqrt(d)), pow(d.floor, d.ceil));"],
    ["d = Math.random();", "rand(0.0, 1.0)", "d = rand(0.0, 1.0);"],
    ["n = Integer.MAX_VALUE;", "Int:max", "n = Int:max;"],
    ["Thread.sleep(100);", "sleep(100 ms)", "sleep(100 ms); sleep(ms(n.long));"],
    ["try { } catch (e) { e.message; }", "catch (Exception e)", "try { } catch (Exception e) { e.message; }"],
    ["try { } catch (err: Error) { }", "catch (Exception err)", "try { } catch (Exception err) { }"],
    ["try { } catch (...) { }", "catch (Exception e)", "try { } catch (Exception e) { }"],
    ['throw "bad";', 'Error("text")', 'throw flow:Error("bad");'],
    ['throw RuntimeException("bad");', 'Error("text")', 'throw flow:Error("bad");'],
    ['m.set("a", 1);', "m.put(key, value)", 'm.put("a", 1);'],
    ['m.containsKey("a");', "m.has(key)", 'm.has("a");'],
    ['m.getOrDefault("a", 1);', "m.get(key, fallback)", 'm.get("a", 1);'],
    ["m.keys();", "for (key, value in m)", "for (key, value in m) { }"],
    ["Set<Int> x; x.add(1);", "s.put(key)", "Set<Int> x; x.put(1);"],
    ["Queue<Int> x; x.poll();", "q.top", "Queue<Int> x; n = x.top; x.pop();"],
    ["a.add(1);", "a.push(item)", "a.push(1);"],
    ["a.length;", "'count'", "a.count;"],
    ["a.unshift(1);", "a.insert(0, item)", "a.insert(0, 1);"],
    ["n = a.pop();", "last", "n = a.last; a.pop();"],
    ["s.trim();", "s.trimWhitespace", "s.trimWhitespace;"],
    ["s.substring(1, 2);", "s.cut(s.begin + from", "s.cut(s.begin + 1, s.begin + 2);"],
    ["s.charCodeAt(1);", "(s.begin + n).v.codepoint", "(s.begin + 1).v.codepoint;"],
    ["s.padStart(8);", '"${s,r8}"', '"${s,r8}";'],
    ["s.equals(s);", "==", "s == s;"],
    ["if (s) { }", "x.any", "if (s.any) { }"],
    ["maybe = undefined;", "null", "maybe = null;"],
    ['s = maybe ?? "b";', "no ?? operator", 's = if (maybe) { maybe; } else { "b"; };'],
    ["print(maybe ?? s);", "no ?? operator", "print(if (maybe) { maybe; } else { s; });"],
    ["maybe?.count;", "no ?. operator", "if (maybe) { maybe.count; }"],
    ["a->count;", "with a dot", "a.count;"],
    ["if (n === 1) { }", "'=='", "if (n == 1) { }"],
    ["n = n > 1 ? 1 : 2;", "if is an expression", "n = if (n > 1) { 1; } else { 2; };"],
    ["for (const x of a) { }", "for (item in container)", "for (x in a) { }"],
    ["switch (n) { case 1: break; }", "else if", "if (n == 1) { }"],
    ["await main();", "spawn f()", "(spawn main()).result;"],
  ];
  const wrap = (code, at) => inMain(code).replace("main() {", at === 0 ? "main() {" : `case${at}() {`);
  expectHints(rows, wrap);
});

test.for([
  ["function add(a, b) { }", "starts with its result type"],
  ["function main() { }", "starts with its result type"],
  ["public static void main(String[] args) { }", "void main()"],
  ['import { x } from "y";', "with use"],
  ["#include <stdio.h>", "with use"],
  ["const limit = 10;", "on Compiler"],
  ["T first<T>(T[] items) { items[0]; }", "generic"],
  ["export Int one() { 1; }", "no 'export'"],
  ["abstract class A { }", ": abstract;"],
  ["class A { static Int n = 1; }", "no static variables"],
  ["class A { x: Int; }", "before the name"],
  ["class A { } class B : A { }", "extends A"],
  ["class A : serializable { }", "'use util:serialize;'"],
  ["class A : jsonSerializable { }", "'use json;'"],
  ["use serialize;", "'util:serialize'"],
  ["test Adds { check 1 == 1; }", "'use test;'"],
  ["DATABASE D { TABLE t(id INTEGER); }", "'use sql;'"],
  ['js "node:os" { Str hostname(); }', "'use js;'"],
  ["service S { Int one(); }", "'use web:service;'"],
  ['void f() { html"<p>"; }', "'use web:html;'"],
  ['void f() { var x = json{ "a": 1 }; }', "'use json;'"],
  ["void f() { try { } finally { } }", "'use flow;'"],
  ["void f(Int x) { yield x; }", "'use flow;'"],
  ['void f() { "1".parseJson; }', "'use json;'"],
  ["void f() { Status:ok; }", "'use http;'"],
  ["void f(Lock:Guard guard) { }", "'use core:sync;'"],
  ["Double half(Int n) { n / 2; }", "write n.double / 2"],
  ["void f() { cwdUrl; }", "'use core:io;'"],
  ["void f() { sin(1.0); }", "'use core:geometry;'"],
  ["void f(JsError e) { }", "'use js;'"],
  [
    "void f() { [1].map((x) => x); }",
    "write a loop: for (item in a) { ... }; or, for the library's 'map', put 'use parallel;'",
  ],
])("%s", ([source, hint]) => {
  expect(errorsIn(source)[0].hint).toContain(hint);
});

test("every public type and function of the library names its package", () => {
  const { root, core } = programOf("");
  const packages = [root];
  for (const pkg of packages) packages.push(...pkg.childNames().map((name) => pkg.child(name)));
  const isPublic = ({ definition, visibility }) => (definition?.visibility ?? visibility) === "public";
  const uses = packages.slice(1).flatMap((pkg) => {
    const types = pkg.allNamed().filter((named) => named.kind !== "thread" && isPublic(named));
    const functions = pkg.callableNames().filter((name) => /^\w+$/.test(name) && pkg.written(name).some(isPublic));
    const call = (name) => `${name}(${pkg.written(name).find(isPublic).definition.params?.length ? "1" : ""})`;
    const written = [...types.map(({ name }) => [name, `${name} x`]), ...functions.map((name) => [name, call(name)])];
    const home = pkg.path.join(":").replace("core:interop", "js");
    const inCore = (name) => core.named(name).length + core.written(name).length > 0;
    return written.flatMap(([name, code]) => (inCore(name) ? [] : [{ code, home }]));
  });
  expect(uses.length).toBeGreaterThan(200);
  // Only the first errors of a program get such help.
  for (let from = 0; from < uses.length; from += 90) {
    const part = uses.slice(from, from + 90);
    const hints = errorsIn(part.map(({ code }, at) => `void case${at}() { ${code}; }`).join("\n")).map(
      ({ hint }) => hint,
    );
    expect(part.map(({ code }, at) => [code, hints[at]])).toEqual(
      part.map(({ code, home }) => [code, expect.stringContaining(`'use ${home};'`)]),
    );
  }
});

test("the words that get hints stay free for a program's own names", () => {
  const source = `class let { Int length; void set(Int x) {} } class function {} value Math { void log(Str s) {} }
    class e extends Exception { void message(StrBuf to) : override {} }
    function await(let const) { Math console; console.log("a"); const.set(const.length); function(); }
    void main() { let x; await(x); try { } catch (e) { } }`;
  expect(errorsIn(source)).toEqual([]);
});
