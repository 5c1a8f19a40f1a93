import { type Explanations, explained } from "./explanation.ts";

const longChain = Array.from({ length: 300 }, (_, at) => `class C${at + 1} extends C${at} {}`).join("\n");
const usesFlow = "use flow;\n\nBool both(Bool a, Bool b) { a && b; }";

export const definitionErrors: Explanations = {
  E0201: explained(
    "Unknown package",
    "A 'use', or a line of an export file, names a package in full, from the root or from core. A package of your own that " +
      "is outside the program's folder is imported with -i PATH.",
    "use «std¦core:io:std»;",
  ),
  E0202: explained(
    "Unknown type",
    "No type of this name is in this package, in core or in a package that the file uses.",
    '«String¦Str» greeting() { "hello"; }',
  ),
  E0203: explained(
    "Unknown thread",
    "The name after 'on' must be that of a thread. Only Compiler exists from the start.",
    `«¦thread Worker;
»void work() on Worker {}`,
  ),
  E0204: explained(
    "Wrong type arguments",
    "A generic type takes a fixed number of type arguments, and some put demands on them.",
    "Nat size(Map<Str«¦, Int»> ages) { ages.count; }",
  ),
  E0205: explained(
    "Duplicate definition",
    "All files of a package share one set of names. Functions may have the same name only if their parameter " +
      "types differ.",
    `Int parse(Str text) { text.toInt; }
Nat «parse¦parseNat»(Str text) { text.toNat; }`,
  ),
  E0206: explained(
    "Inheritance cycle",
    "Following the bases of this type leads back to the type itself.",
    `class Animal «extends Dog ¦»{}
class Dog extends Animal {}`,
  ),
  E0207: explained(
    "Inheritance too deep",
    "The chain of bases of this type is longer than the compiler follows. Hold an object as a member instead " +
      "of extending its class.",
    `class C0 {}\n«${longChain}¦class C1 { C0 inner; }»`,
  ),
  E0208: explained(
    "Impossible base",
    "A class extends a class, and a value extends a value. A final type cannot be extended at all.",
    `«value¦class» Shape {}
class Circle extends Shape {}`,
  ),
  E0209: explained(
    "Unknown option",
    "This word is not one of the options that may follow the colon here. Some options need a 'use' first.",
    `class Shape {
    Int corners() : «virtual¦final» { 0; }
}`,
  ),
  E0210: explained(
    "Variable of type void",
    "void means that there is no value, so nothing can hold one.",
    "void show(«void¦Int» item) {}",
  ),
  E0211: explained(
    "Overriding a final function",
    "The base class has declared that no subclass replaces this function.",
    `class Shape {
    Int corners() «: final ¦»{ 0; }
}

class Square extends Shape {
    Int corners() { 4; }
}`,
  ),
  E0212: explained(
    "Nothing to override",
    "A function marked 'override' needs a function in a base class with the same name and parameters.",
    `class Shape {
    void scale(Int factor) {}
}

class Square extends Shape {
    void scale(«Float¦Int» factor) : override {}
}`,
  ),
  E0213: explained(
    "Override with another result type",
    "Callers expect the result type of the base function, so an override gives that type or a subclass of it.",
    `class Shape {
    Int corners() { 0; }
}

class Square extends Shape {
    «Nat¦Int» corners() { 4; }
}`,
  ),
  E0214: explained(
    "Override of several functions",
    "An override may take more general parameters than the base function. These are so general that they fit " +
      "several functions.",
    `class Cat {}
class Dog {}

class Vet {
    void treat(Cat cat) {}
    void treat(Dog dog) {}
}

class Surgeon extends Vet {
    void treat(«Object¦Dog» patient) {}
}`,
  ),
  E0215: explained(
    "Value that contains itself",
    "A value's members are stored inside it, so this one would have no end. A class is held by reference.",
    `«value¦class» Link {
    Link«¦?» next;
}`,
  ),
  E0216: explained(
    "Actor without a Thread parameter",
    "An actor 'on ?' is told its thread when it is made, through the first parameter of its constructor.",
    `class Counter on ? {
    init(«¦Thread home») { init«¦(home)» {} }
}`,
  ),
  E0217: explained(
    "Value on a thread",
    "A value is copied wherever it goes, so it cannot belong to a thread. Only a class can.",
    "«value¦class» Counter on Compiler {}",
  ),
  E0218: explained(
    "Enum value too large",
    "The elements of an enum are stored as Nat, whose largest value is 0xFFFFFFFF.",
    "enum Size { small, huge = «4294967296¦4294967295» }",
  ),
  E0220: explained(
    "Hidden type",
    "The type exists, but its visibility keeps it from being named here.",
    `class Tree {
    «private ¦»class Node {}
}

void visit(Tree:Node node) {}`,
  ),
  E0221: {
    title: "Package that hides the library's",
    text: "A file or folder becomes a package of its own name. This one has the name of the package that it uses.",
    wrong: { "flow.bs": usesFlow },
    corrected: { "logic.bs": usesFlow },
  },
};
