import { expect, test } from "vitest";
import { errorsIn, withoutMarks } from "./snippet.ts";

const mistakes = [
  {
    mistake: "a misspelt variable",
    code: "E0301",
    place: "Int f(Int total) { «totl»; }",
    message: "there is nothing named 'totl' here",
    hint: "did you mean 'total'?",
  },
  {
    mistake: "a misspelt member",
    code: "E0302",
    place: "Nat f(Int[] items) { items.«cuont»; }",
    message: "Int[] has no member named 'cuont'",
    hint: "did you mean 'count'?",
  },
  {
    mistake: "an argument of the wrong type",
    code: "E0303",
    place: "void g(Int a, Nat b) {} void f(Int x) { «g»(x, x); }",
    message: "there is no 'g' that takes (Int, Int)",
    notes: ["g(Int, Nat): argument 2 is Int, not Nat"],
    hint: "convert it: write x.nat, which is right only if it is not negative",
  },
  {
    mistake: "too few arguments",
    code: "E0303",
    place: "void g(Int a) {} void f() { «g»(); }",
    message: "there is no 'g' that takes ()",
    notes: ["g(Int) takes 1 argument, not 0"],
  },
  {
    mistake: "adding a number to a string",
    code: "E0303",
    place: 'Str f(Int x) { "a" «+» x; }',
    message: "there is no operator + for Str and Int",
    notes: ["Str:+(Str): the right operand is Int, not Str"],
    hint: "+ joins only two strings; # joins anything to a string",
  },
  {
    mistake: "a function object called directly",
    code: "E0303",
    place: "Int f(fn(Int)->Int g) { «g»(1); }",
    message: "'g' is a variable, not a function",
    hint: "call a function object with g.call(...)",
  },
  {
    mistake: "a literal that fits two overloads",
    code: "E0304",
    place: "void g(Long x) {} void g(Word x) {} void f() { «g»(1); }",
    message: "the call of 'g' is ambiguous",
    notes: ["it could be g(Long)", "it could be g(Word)"],
    hint: "give the arguments the exact types of the one you mean",
  },
  {
    mistake: "a private member",
    code: "E0305",
    place: "class A { private Int x; } Int f(A a) { a.«x»; }",
    message: "A:x is private, and cannot be used from here",
  },
  {
    mistake: "an enum element after a dot",
    code: "E0306",
    place: "enum Colour { red } Colour f() { Colour.«red»; }",
    message: "'red' belongs to the type Colour, not to an object",
    hint: "write Colour:red",
  },
  {
    mistake: "narrowing a number",
    code: "E0310",
    place: "Int f(Long x) { «x»; }",
    message: "expected Int, but this is Long",
    hint: "convert it: write x.int, which is right only if it fits an Int",
  },
  {
    mistake: "null for a plain class",
    code: "E0310",
    place: "Str f() { «null»; }",
    message: "expected Str, but this is null",
    hint: "only Str? can be null",
  },
  {
    mistake: "an if without else as the result",
    code: "E0311",
    place: "Int f(Bool b) { «if (b) { 1; }» }",
    message: "this must give Int, but it ends without a value",
    hint: "an 'if' without an 'else' has no value",
  },
  {
    mistake: "a Maybe used without a weak cast",
    code: "E0312",
    place: "Int f(Int? count) { «count» + 1; }",
    message: "'count' may be null here",
    hint: "unwrap it with a weak cast: if (count) { ... }",
  },
  {
    mistake: "null with nothing to give it a type",
    code: "E0313",
    place: "void f() { var x = «null»; }",
    message: "cannot work out the type of null",
    hint: "name the type, as in 'Int? x = null;' or 'Int?()'",
  },
  {
    mistake: "a literal beyond its suffix",
    code: "E0314",
    place: "Byte f() { «300b»; }",
    message: "300b does not fit a Byte",
  },
  {
    mistake: "a value without toS",
    code: "E0315",
    place: 'value V {} Str f(V v) { "a" # «v»; }',
    message: "V has no text form",
    hint: "give it a member 'void toS(StrBuf to)'",
  },
  {
    mistake: "an Int in hexadecimal",
    code: "E0316",
    place: 'Str f(Int x) { "${«x»,x}"; }',
    message: "the format x needs a Byte, a Nat or a Word, but this is Int",
    hint: "its .nat has the same bits",
  },
  {
    mistake: "a local declared twice",
    code: "E0320",
    place: "void f() { Int a; Str «a»; }",
    message: "'a' is already declared in this block",
    notes: ["the first declaration is at main.bs:1:16"],
  },
  {
    mistake: "assigning to a getter",
    code: "E0321",
    place: "class A { Int x() { 1; } } void f(A a) { «a.x» = 2; }",
    message: "this cannot be assigned to",
    hint: "this is the result of A:x(); a setter must be declared with 'assign'",
  },
  {
    mistake: "a global used from any thread",
    code: "E0322",
    place: "Int total on Compiler; Int f() { «total»; }",
    message: "the global 'total' belongs to the thread Compiler",
    hint: "use it from a function declared 'on Compiler'",
  },
  {
    mistake: "changing an actor from outside",
    code: "E0323",
    place: "class A on Compiler { Int x; } void f(A a) { «a.x» = 1; }",
    message: "a member variable of an actor cannot be changed from another thread",
    hint: "give the actor a function that changes it",
  },
  {
    mistake: "creating an abstract class",
    code: "E0324",
    place: "class A { void g() : abstract; } A f() { «A»(); }",
    message: "A is abstract, and cannot be created",
    notes: ["A:g() has no implementation"],
  },
  {
    mistake: "the identity of numbers",
    code: "E0325",
    place: "Bool f(Int a) { a «is» a; }",
    message: "'is' cannot compare Int with Int",
    hint: "only objects have an identity; use ==",
  },
];

for (const { mistake, ...error } of mistakes) {
  test(`${error.code}: ${mistake}`, () => {
    expect(errorsIn(withoutMarks(error.place))).toEqual([error]);
  });
}
