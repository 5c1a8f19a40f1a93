import { type Explanations, explained } from "./explanation.ts";

export const jsonErrors: Explanations = {
  E0801: explained(
    "Value that a json literal cannot hold",
    "A literal holds Bools, numbers, strings, enums and JsonValues, and arrays and maps of JsonValues. Convert " +
      "anything else first.",
    `use json;

class Lamp : jsonSerializable { Nat watts; }

JsonValue describe(Lamp lamp) {
    json{ lamp: lamp«¦.toJson» };
}`,
  ),
  E0802: explained(
    "Member without a JSON form",
    "A jsonSerializable type converts all of its members. Each must be a Bool, a number, a Str, an enum, a " +
      "JsonValue or a type that converts itself, or else an array, a Maybe or a map with Str keys of those.",
    `use json;

class Address «¦: jsonSerializable »{}

class Person : jsonSerializable {
    Address home;
}`,
  ),
  E0803: explained(
    "Base without a JSON form",
    "An object is converted with the members of its bases, so those need the option too.",
    `use json;

class Shape «¦: jsonSerializable »{}
class Circle : extends Shape, jsonSerializable {}`,
  ),
  E0804: explained(
    "jsonSerializable actor",
    "An actor's members belong to its thread, and cannot be converted from another. Keep the data in a class or " +
      "a value.",
    `use json;

class Settings : «on Compiler, ¦»jsonSerializable {}`,
  ),
};
