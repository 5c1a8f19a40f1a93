import { describe, expect, test } from "vitest";
import { reading } from "./show.ts";

function readings(title: string, cases: [string, string][]) {
  describe(title, () => {
    test.each(cases)("%s", (source, expected) => expect(reading(`${source};`)).toBe(expected));
  });
}

readings("precedence", [
  ["a + b * c - d", "((a + (b * c)) - d)"],
  ["a | b ^ c & d == e < f << g + h", "(a | (b ^ (c & (d == (e < (f << (g + h)))))))"],
  ["a # b + c # d == e", "(# a (b + c) (d == e))"],
  ["a = b = c # d", "(a = (b = (# c d)))"],
  ["a += b += c", "((a += b) += c)"],
  ["a = b >>= c", "(a = (b >>= c))"],
  ["a is b & c !is d", "((a is b) & (c !is d))"],
  ["!a.b[c] == d", "((! (index a.b c)) == d)"],
  ["?a.b", "(maybe a).b"],
]);

readings("minus signs", [
  ["x -1", "(x - 1)"],
  ["-5.abs", "-5.abs"],
  ["- 5.abs", "(- 5.abs)"],
  ["-0x10", "(- 0x10_)"],
  ["- -5", "(- -5)"],
  ["x-- -1", "((*-- x) - 1)"],
  ["x--y", "(x - (- y))"],
  ["x+++y", "(x + (++* y))"],
  ["x++ + y", "((*++ x) + y)"],
  ["x-->y", "((*-- x) > y)"],
]);

readings("angle brackets", [
  ["a < b > c", "(let a<b> c())"],
  ["a < b > 1", "((a < b) > 1)"],
  ["a < b >> c", "(a < (b >> c))"],
  ["a < b >= c", "((a < b) >= c)"],
  ["f(a < b, c > d + 1)", "f((a < b), (c > (d + 1)))"],
  ["f(a < b, c > -1)", "f((a < b), (c > -1))"],
  ["f(a < b, c > d)", "f((let a<b,c> d()))"],
  ["f(Map<a, b>())", "f(Map<a,b>())"],
  ["Array<Array<Int>> grid", "(let Array<Array<Int>> grid())"],
  ["Array<fn(Int)->Str?>:Iter it", "(let Array<Maybe<Fn<Str,Int>>>:Iter it())"],
  ["Array<Int> << 1", "(Array<Int> << 1)"],
]);

readings("type shorthands", [
  ["K->V[] x", "(let Map<K,Array<V>> x())"],
  ["K->V? x", "(let Maybe<Map<K,V>> x())"],
  ["K->V?[] x", "(let Map<K,Array<Maybe<V>>> x())"],
  ["A->B->C x", "(let Map<A,Map<B,C>> x())"],
  ["A[]->B->C x", "(let Map<Map<Array<A>,B>,C> x())"],
  ["A->B?->C x", "(let Map<Maybe<Map<A,B>>,C> x())"],
  ["K&->V x", "(let RefMap<K,V> x())"],
  ["fn(A, B)->C[] x", "(let Fn<Array<C>,A,B> x())"],
  ["fn->A->B x", "(let Fn<Map<A,B>> x())"],
  ["fn()-> x = y", "(let Fn<void> x = y)"],
  ['f(Int[], Str?("s"), Str->Int())', 'f(Array<Int>, Maybe<Str>("s"), Map<Str,Int>())'],
  ["f(Int:[], a:B[]:[x, y,])", "f(Int:[], Array<a:B>:[x, y])"],
]);

readings("declarations", [
  ["T x(a, b)", "(let T x(a, b))"],
  ["var x = T y = 1", "(let x = (let T y = 1))"],
  ["a + T x = b + c", "(a + (let T x = (b + c)))"],
  ["(Int[] made) << 1", "((parens (let Array<Int> made())) << 1)"],
  ["variance = 3", "(variance = 3)"],
]);

readings("lambdas, pointers and spawn", [
  ["f((a, b) => a + b, c)", "f((lambda (a b) (a + b)), c)"],
  ["g = (Int[] a) => () => { a; }", "(g = (lambda (a:Array<Int>) (lambda () {a})))"],
  ["&a:f", "(pointer a:f)"],
  ["&a.b(1).f(Int[], Str?)", "(pointer a.b(1) f (Array<Int> Maybe<Str>))"],
  ["&f(Int).call(3)", "(pointer f (Int)).call(3)"],
  ["spawn a.f(1) + 2", "(spawn (a.f(1) + 2))"],
  ["spawn(t) f", "(spawn t f)"],
  ["spawn (a).f", "(spawn (parens a).f)"],
  ["spawn(a)", "spawn(a)"],
  ["super:<<(x) + super:f", "((super <<(x)) + (super f()))"],
]);

readings("numbers", [
  ["f(1b, 2w, 3f, 1.5d, 0xFE_b, 0x1f, 5.float)", "f(1b, 2w, 3f, 1.5d, 0xfe_b, 0x1f_, 5.float)"],
  ["99999999999999999999999", "99999999999999999999999"],
  ["f(2 s, 3ns, 1deg, 4lms, -2 h.x)", "f((unit 2 s), (unit 3 ns), (unit 1 deg), (unit 4l ms), (unit -2 h).x)"],
]);

readings("strings and characters", [
  ['"\\n\\"\\$\\x41\\q\\\\n"', JSON.stringify('\n"$A\\q\\n')],
  ["f('\\'', '\"', '😀')", "f('39', '34', '128512')"],
  ['"a${b}c${"${d}"}"', '(string "a" ($ b) "c" ($ ($ d)))'],
  ['"${x, 5 l f} .2 d3 s4 x r}"', "($ x width=5 left fill=125 fixed=2 significant=3 scientific=4 hex right)"],
  ['"${pow(2, 10f)} ${Map<a, b>()}"', '(string ($ pow(2, 10f)) " " ($ Map<a,b>()))'],
  ['"${{ a; }.b /* } */}"', "($ {a}.b)"],
  ['str {\r\n\r\n    a {\r\n  \r\n      "}" ${b}\r\n    }\r\n  }', JSON.stringify('a {\n\n  "}" ${b}\n}')],
  ["a /* b /* c */ d */ + // e\n f", "(a + f)"],
]);

readings("keywords as names", [
  ["Int is = use(as, in)", "(let Int is = use(as, in))"],
  ["do + try - fail * assert", "((do + try) - (fail * assert))"],
  ["f(str, fn, fn(1), spawn, unless, x.if(y))", "f(str, fn, fn(1), spawn, unless, x.if(y))"],
  ["return = throw", "(return = throw)"],
  ["return(3)", "return(3)"],
]);
