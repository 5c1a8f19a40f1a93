import { expect, test } from "vitest";
import { definitionsOf, reading, showBody } from "./show.ts";

test.each([
  ["{ a; } -1;", "{a}; -1"],
  ["{ a; } ++b; { c; } [d];", "{a}; (++* b); {c}; [d]"],
  ["{ a; } + 1; { b; }.c;", "({a} + 1); {b}.c"],
  ["{ a; };", "{a}; #empty"],
  ["if (a) b; else if (c) d; else e;", "(if a b c d else e)"],
  ["if (a) if (b) c; else d;", "(if a (if b c else d))"],
  ["if (a) { b; }; else c;", "(if a {b} else c)"],
  ["if (a) { 1; } else { 2; } + 3;", "(if a {1} else ({2} + 3))"],
  ["x = if (a) { 1; } else { 2; } + 3;", "(x = ((if a {1} else {2}) + 3))"],
  ["x = if (a) { 1; } else { 2; } - 3;", "(x = ((if a {1} else {2}) - 3))"],
  ["f(if (a) 1; else 2;);", "f((if a 1 else 2))"],
  ["if (a) b; elsewhere = 1;", "(if a b); (elsewhere = 1)"],
  ["if (a = b) c;", "(if (bind a b) c)"],
  ["if (a = b.c as T) d;", "(if (downcast a b.c T) d)"],
  ["unless (a as T) return; b;", "(unless (downcast a T) (return)); b"],
  ["do { a; } b;", "(loop {a}); b"],
  ["do a; while (b);", "(loop a while b)"],
  ["do { a; } while (b) { c; }", "(loop {a} while b {c})"],
  ["do { a; }; while (b) c;", "(loop {a} while b c)"],
  ["while (a) { break; continue; }", "(loop while a {#break; #continue})"],
  ["for (Int in = 0; in < n; in++) a;", "(for (let Int in = 0) (in < n) (*++ in) a)"],
  ["for (k, v in in) a;", "(for k v in in a)"],
  ["try a; catch (E) { b; } catch (F f) c(d);", "(try a (catch E {b}) (catch F f c(d))); #empty"],
  ["try { a; } catch (E e) { b; } -1;", "(try {a} (catch E e {b})); -1"],
  ["x = try { a; } catch (E e) { b; } + 1;", "(x = (try {a} (catch E e ({b} + 1))))"],
  ["if (a) try b; catch (E) c; else d;", "(if a (try b (catch E c)) else d)"],
  ['assert a:b : "m";', '(assert a:b "m"); #empty'],
  ["assert a as T;", "(assert (downcast a T)); #empty"],
  ["assert a\n b();", "(assert a); b()"],
  ['if (a) b; else fail "m";', '(if a b else (assert "m")); #empty'],
  ["return -1; throw E();", "(return -1); (throw E())"],
  ["init(a); self(b);", "init(a); self(b)"],
])("%s", (source, expected) => {
  expect(reading(source)).toBe(expected);
});

test.each([
  ["init { a = 1; b(2); c; }", "(init a = 1 b(2) c())"],
  ["init(a); init();", "(init(a)); (init())"],
  ["super(a); self; super:f(b);", "(delegate super(a)); (delegate self()); (super f(b))"],
  ["init = self.x;", "(init = self.x)"],
])("in a constructor: %s", (source, expected) => {
  const [type] = definitionsOf(`class C { init() { ${source} } }`);

  expect(type.kind === "class" && showBody(type.members[0])).toBe(expected);
});
