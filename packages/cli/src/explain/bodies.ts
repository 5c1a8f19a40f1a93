import { type Explanations, explained, inMain } from "./explanation.ts";

export const bodyErrors: Explanations = {
  E0301: explained(
    "Unknown name",
    "No variable, function or type of this name is in reach. It may be misspelt, declared in another block, " +
      "or in a package that needs a 'use'.",
    inMain("Int total = 3;", "print(«totl¦total».toS);"),
  ),
  E0302: explained(
    "Unknown member",
    "The type has no member of this name, and no free function of that name takes it first.",
    "Nat size(Str text) { text.«length¦count»; }",
  ),
  E0303: explained(
    "No fitting overload",
    "Functions of this name exist, but none takes these arguments. Numbers are not turned into text, or into " +
      "narrower numbers, unless you ask.",
    inMain("print(42«¦.toS»);"),
  ),
  E0304: explained(
    "Ambiguous call",
    "Several overloads fit these arguments equally well. Give the arguments the exact types of one of them.",
    `void move(Int x, Long y) {}
void move(Long x, Int y) {}

void main() {
    move(1, 2«¦l»);
}`,
  ),
  E0305: explained(
    "Hidden name",
    "It exists, but is private, protected or for its own package only.",
    `class Account {
    private Int cents;«¦
    Int balance() { cents; }»
}

Int read(Account account) { account.«cents¦balance»; }`,
  ),
  E0306: explained(
    "Dot in place of a colon",
    "A dot follows an object. What belongs to a type, such as an enum's element or a static function, follows " +
      "a colon.",
    `enum Colour { red, green }

Colour favourite() { Colour«.¦:»green; }`,
  ),
  E0310: explained(
    "Type mismatch",
    "The expression has another type than the one that is needed, and no automatic conversion leads there.",
    "Int half(Nat n) { «n / 2¦(n / 2).int»; }",
  ),
  E0311: explained(
    "Missing result",
    "Every way through a function with a result must end in a value, a return or a throw.",
    `Int sign(Int n) {
    if (n < 0)
        return -1;«¦
    1;»
}`,
  ),
  E0312: explained(
    "Unchecked Maybe",
    "A T? may be null, so it cannot be used as a T. Inside 'if (x)', or after 'unless (x)', x is a T.",
    `Int next(Int? count) {
    «¦unless (count)
        return 0;
    »count + 1;
}`,
  ),
  E0313: explained(
    "Type cannot be inferred",
    "null, an empty array and a lambda without parameter types take their type from their surroundings. Here " +
      "those give none.",
    inMain("«var¦Str?» name = null;"),
  ),
  E0314: explained(
    "Literal out of range",
    "The number is too large for its type. A suffix chooses a wider one: l for Long, w for Word and d for Double.",
    inMain("var people = 8000000000«i¦l»;"),
  ),
  E0315: explained(
    "No text form",
    "Interpolation and # need a way to write the value. A class has one from the start, but a value does not.",
    `value Point {
    Int x;«¦
    void toS(StrBuf to) { to << x; }»
}

Str show(Point point) { "at \${point}"; }`,
  ),
  E0316: explained(
    "Hexadecimal format on a signed number",
    "The format x is for Byte, Nat and Word. Convert other numbers first.",
    'Str show(Int n) { "${n«¦.nat»,x}"; }',
  ),
  E0320: explained(
    "Duplicate variable",
    "A block declares each name once. To change the variable, leave out the type.",
    inMain("Int count = 1;", "«Int ¦»count = 2;"),
  ),
  E0321: explained(
    "Not assignable",
    "The left side of = must be a variable, a member, an element, or a function with an 'assign' counterpart.",
    inMain("Int a = 1;", "«a + 1 = 5¦a = 5 - 1»;"),
  ),
  E0322: explained(
    "Global of another thread",
    "A global can be used only by code that is known to run on its thread.",
    `Int visits on Compiler = 0;

void visit() «¦on Compiler »{ visits++; }`,
  ),
  E0323: explained(
    "Assignment to an actor's member from outside",
    "From another thread, reading an actor's member gives a copy. Only the actor's own thread can change it.",
    `thread Worker;

class Counter on Worker {
    Int count;«¦
    void reset() { count = 0; }»
}

void clear(Counter counter) { counter.«count = 0¦reset()»; }`,
  ),
  E0324: explained(
    "Creating an abstract class",
    "The class has a function without an implementation. Create a subclass that supplies it.",
    `class Shape {
    Int corners() : abstract;
}

class Square extends Shape {
    Int corners() { 4; }
}

Shape make() { «Shape¦Square»(); }`,
  ),
  E0325: explained(
    "'is' on things without identity",
    "'is' asks whether two references are the same object. Compare values with ==, and test a Maybe with " +
      ".empty or .any.",
    "Bool same(Int a, Int b) { a «is¦==» b; }",
  ),
  E0330: explained(
    "Condition of the wrong type",
    "A condition is a Bool, a Maybe or an 'as'. Numbers and strings are neither true nor false.",
    inMain("Int count = 3;", "if (count«¦ != 0»)", '    print("some");'),
  ),
  E0331: explained(
    "Impossible cast",
    "'as' finds out whether an object is of a subclass. Numbers are converted with members such as .nat and " +
      ".float.",
    `void show(Int n) {
    «if (n as Nat)¦if (n >= 0)»
        print(n.nat.toS);
}`,
  ),
  E0332: explained(
    "'unless' that falls through",
    "The code after 'unless' counts on the condition, so the body must leave: by return, throw, break or " +
      "continue.",
    `void greet(Str? name) {
    unless (name) {
        print("nobody");«¦
        return;»
    }
    print(name);
}`,
  ),
  E0333: explained(
    "'break' or 'continue' outside a loop",
    "These words need an enclosing loop in the same function or lambda. To leave a function, use return.",
    `void show(Int n) {
    if (n < 0)
        «break¦return»;
    print(n.toS);
}`,
  ),
  E0334: explained(
    "Misplaced or mismatched 'return'",
    "A return has a value exactly when its function has a result.",
    `Int half(Int n) {
    return«¦ n / 2»;
}`,
  ),
  E0335: explained(
    "Not iterable",
    "A range loop needs something with begin and end, with iter, or with count and []. To count, use the loop " +
      "with three parts.",
    inMain("for («i in 10¦Int i = 0; i < 10; i++»)", "    print(i.toS);"),
  ),
  E0336: explained(
    "No keys",
    "A range loop with two names needs an iterator with a key, k, beside its value, v. Arrays and maps have one.",
    `class Countdown {
    Int left = 3;
    Countdown iter() { this; }
    Int? next() { if (left > 0) { Int?(left--); } else { Int?(); } }
}

void main() {
    for («key, ¦»n in Countdown())
        print(n.toS);
}`,
  ),
  E0337: explained(
    "Not an exception",
    "Only subclasses of Exception are thrown and caught.",
    inMain('throw «"no disk"¦NotSupported("no disk")»;'),
  ),
  E0340: explained(
    "Malformed constructor",
    "A constructor sets its object up once, with an init block directly in its body, which names each member " +
      "at most once.",
    `class Point {
    Int x;

    init(Int start) {
        init { x = start; «x = 0; ¦»}
    }
}`,
  ),
  E0341: explained(
    "Member without a value",
    "A member that the constructor does not mention is made by its type's default constructor, and this type " +
      "has none.",
    `class Engine {
    init(Int power) {}
}

class Car {
    Engine engine;

    init() {
        init { «¦engine(90); »}
    }
}`,
  ),
  E0342: explained(
    "Unusable function pointer",
    "A pointer leads to a function or a constructor, and only an object can be bound to it. A lambda can capture a value.",
    inMain("Int count = 3;", "var describe = «&count.toS()¦() => count.toS»;"),
  ),
  E0343: explained(
    "Malformed 'spawn'",
    "'spawn' starts a call of a function on another user thread. Other code must first be put in a function.",
    `Int sum(Int a, Int b) { a + b; }

void main() {
    var later = spawn «42¦sum(40, 2)»;
}`,
  ),
  E0344: explained(
    "'super' without a base",
    "'super:' calls the base type's version of a function, so it belongs in a member function of a type that " +
      "has a base.",
    'Str describe() { «super:toS()¦"a shape"»; }',
  ),
  E0345: explained(
    "'yield' without a Sequence",
    "A function that yields gives its values one at a time, through a Sequence.",
    `use flow;

«Int¦Sequence<Int>» digits() {
    yield 1;
    yield 2;
}`,
  ),
  E0346: explained(
    "Misplaced 'yield'",
    "Only the iterator function's own body can be suspended. A lambda, an initializer or a 'finally' inside " +
      "it cannot.",
    `use flow;

Sequence<Int> digits() {
    «var give = () => { yield 1; };
    give.call();¦yield 1;»
}`,
  ),
};
