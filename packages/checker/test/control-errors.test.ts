import { expect, test } from "vitest";
import { errorsIn, withoutMarks } from "./snippet.ts";

const mistakes = [
  {
    mistake: "a number as a condition",
    code: "E0330",
    place: "void f(Int x) { if («x») {} }",
    message: "a condition must be a Bool or a weak cast, but this is Int",
    hint: "compare it, as in x != 0",
  },
  {
    mistake: "a cast to an unrelated class",
    code: "E0331",
    place: "class A {} class B {} void f(A a) { if (a as «B») {} }",
    message: "A cannot be cast to B: B does not inherit from A",
  },
  {
    mistake: "an unless that falls through",
    code: "E0332",
    place: 'void f(Int? x) { unless (x) «{ print("none"); }» }',
    message: "the body of 'unless' must not reach its end",
    hint: "end it with return, throw, break or continue",
  },
  {
    mistake: "break outside a loop",
    code: "E0333",
    place: "void f() { «break»; }",
    message: "'break' is only allowed inside a loop",
  },
  {
    mistake: "a value returned from a void function",
    code: "E0334",
    place: "void f() { «return 1»; }",
    message: "a void function cannot return a value",
  },
  {
    mistake: "a range loop over a number",
    code: "E0335",
    place: "void f(Int n) { for (x in «n») {} }",
    message: "a range loop cannot go through Int",
    hint: "it needs 'begin' and 'end', or 'iter', or 'count' and '[]'",
  },
  {
    mistake: "keys from an iterator without them",
    code: "E0336",
    place: "class I { Int? next() { null; } I iter() { this; } } void f(I i) { for («k», v in i) {} }",
    message: "I has no keys to go with its values",
    hint: "leave out the first name",
  },
  {
    mistake: "throwing a string",
    code: "E0337",
    place: 'void f() { throw «"oops"»; }',
    message: "only an Exception can be thrown, and Str is not one",
    hint: `throw an object of a class that extends Exception, such as Error("text") after 'use flow;'`,
  },
  {
    mistake: "a member initialized twice",
    code: "E0340",
    place: "class A { Int x; init() { init { x = 1; «x» = 2; } } }",
    message: "'x' is initialized twice",
  },
  {
    mistake: "a member without a default constructor",
    code: "E0341",
    place: "class A { init(Int x) {} } class B { A a; init() { «init {}» } }",
    message: "'a' needs a value, because A has no default constructor",
    hint: "give it an initial value where it is declared, or in the init block",
  },
  {
    mistake: "a pointer bound to a value",
    code: "E0342",
    place: "value V { void g() {} } void f(V v) { var p = &«v».g(); }",
    message: "only an object can be bound, and V is a value",
  },
  {
    mistake: "spawning a variable",
    code: "E0343",
    place: "void f(Int x) { spawn «x»; }",
    message: "only a function call can be spawned",
  },
  {
    mistake: "super in a free function",
    code: "E0344",
    place: "void f() { «super:f()»; }",
    message: "'super' can only be used where 'this' has a base type",
  },
];

for (const { mistake, ...error } of mistakes) {
  test(`${error.code}: ${mistake}`, () => {
    expect(errorsIn(withoutMarks(error.place))).toEqual([error]);
  });
}
