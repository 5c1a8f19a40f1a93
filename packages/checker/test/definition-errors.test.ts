import { expect, test } from "vitest";
import { errorsIn, withoutMarks } from "./snippet.ts";

const mistakes = [
  {
    mistake: "a misspelt package",
    code: "E0201",
    place: "use «core:geomtry»;",
    message: "there is no package named 'core:geomtry'",
    hint: "did you mean 'core:geometry'?",
  },
  {
    mistake: "a misspelt type",
    code: "E0202",
    place: "void f(«Strr» s) {}",
    message: "there is no type named 'Strr'",
    hint: "did you mean 'Str'?",
  },
  {
    mistake: "an unknown thread",
    code: "E0203",
    place: "void f() on «Worker» {}",
    message: "there is no thread named 'Worker'",
    hint: "define it with 'thread Worker;', or use the thread Compiler",
  },
  {
    mistake: "too many type arguments",
    code: "E0204",
    place: "void f(«Set»<Int, Int> s) {}",
    message: "Set takes 1 type argument, but has 2 here",
  },
  {
    mistake: "a function defined twice",
    code: "E0205",
    place: "void f(Int a) {} void «f»(Int b) {}",
    message: "f(Int) is already defined",
    notes: ["the first definition is at main.bs:1:6"],
  },
  {
    mistake: "a class that extends itself",
    code: "E0206",
    place: "class A extends «A» {}",
    message: "A inherits from itself",
  },
  {
    mistake: "a value that extends a class",
    code: "E0208",
    place: "class A {} value B extends «A» {}",
    message: "B cannot extend A: a value can only extend a value",
  },
  {
    mistake: "a class that extends a final class",
    code: "E0208",
    place: "class A : final {} class B extends «A» {}",
    message: "B cannot extend A: that type is final",
  },
  {
    mistake: "a misspelt option",
    code: "E0209",
    place: "class A { void f() : «overide» {} }",
    message: "'overide' is not an option of a member function",
    hint: "did you mean 'override'?",
  },
  {
    mistake: "a void parameter",
    code: "E0210",
    place: "void f(«void» nothing) {}",
    message: "'nothing' cannot have the type void",
  },
  {
    mistake: "overriding a final function",
    code: "E0211",
    place: "class A { void f() : final {} } class B extends A { void «f»() {} }",
    message: "A:f() is final and cannot be overridden",
  },
  {
    mistake: "an override with other parameters",
    code: "E0212",
    place: "class A { void f(Int x) {} } class B extends A { void «f»(Nat x) : override {} }",
    message: "B:f(Nat) is marked 'override', but no base class has a function that it overrides",
    notes: ["a base class has A:f(Int)"],
  },
  {
    mistake: "an override with another result",
    code: "E0213",
    place: 'class A { Int f() { 1; } } class B extends A { Str «f»() { "b"; } }',
    message: "this overrides A:f(), so it must return Int, not Str",
  },
  {
    mistake: "one function that overrides two",
    code: "E0214",
    place: "class A { void f(Str s) {} void f(A a) {} } class B extends A { void «f»(Object o) {} }",
    message: "B:f(Object) would override more than one function",
    notes: ["it fits A:f(Str)", "it fits A:f(A)"],
  },
  {
    mistake: "a value that contains itself",
    code: "E0215",
    place: "value V { V «inner»; }",
    message: "the value V contains itself",
    hint: "make it a class, and the member a Maybe",
  },
  {
    mistake: "an actor's constructor without a thread",
    code: "E0216",
    place: "class A on ? { «init»(Int x) {} }",
    message: "A is an actor 'on ?', so the first parameter of its constructors must be a Thread",
  },
  {
    mistake: "a value on a thread",
    code: "E0217",
    place: "value «V» on Compiler {}",
    message: "a value cannot be bound to a thread",
    hint: "only a class can be an actor",
  },
  {
    mistake: "an enum element beyond Nat",
    code: "E0218",
    place: "enum E { a = 0xFFFFFFFF, «b» }",
    message: "the value of 'b' does not fit a Nat",
  },
  {
    mistake: "a private nested type",
    code: "E0220",
    place: "class A { private class Secret {} } void f(«A:Secret» s) {}",
    message: "'Secret' is private, and cannot be used from here",
  },
];

for (const { mistake, ...error } of mistakes) {
  test(`${error.code}: ${mistake}`, () => {
    expect(errorsIn(withoutMarks(error.place))).toEqual([error]);
  });
}
