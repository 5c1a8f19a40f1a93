import { type Explanations, explained } from "./explanation.ts";

export const extensionErrors: Explanations = {
  E0501: explained(
    "Member that cannot be serialized",
    "A serializable type stores all of its members, so each of their types must be serializable too.",
    `use util:serialize;

class Address «¦: serializable »{}

class Person : serializable {
    Address home;
}`,
  ),
  E0502: explained(
    "Base that cannot be serialized",
    "An object is stored with the members of its bases, so those need the option too.",
    `use util:serialize;

class Shape «¦: serializable »{}
class Circle : extends Shape, serializable {}`,
  ),
  E0503: explained(
    "Serializable actor",
    "An actor's members belong to its thread, and cannot be stored from another. Keep the data in a class or " +
      "a value.",
    `use util:serialize;

class Settings : «on Compiler, ¦»serializable {}`,
  ),
  E0504: explained(
    "Half of a custom serialization",
    "A type that writes itself must also read itself, and the other way round.",
    `use core:io;
use util:serialize;

class Point : serializable {
    Int x;«
    void write(ObjOStream to) {}¦»
}`,
  ),
  E0505: explained(
    "Hand-written 'serializedType'",
    "Storm describes a stored type through reflection, which stormc does not have. The option supplies the " +
      "description.",
    `use util:serialize;

class Point : serializable {
    Int x;«
    void serializedType() : static {}¦»
}`,
  ),
  E0701: explained(
    "'check' outside a test",
    "A check counts towards the result of the test that it is written in. A helper can return a Bool for the " +
      "test to check.",
    `use test;

«void addition()¦test Addition» {
    check 1 + 1 == 2;
}`,
  ),
};
