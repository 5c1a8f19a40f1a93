import type { StormFunction, Type } from "@stormc/checker";
import { bareName } from "@stormc/parser";
import type { Form } from "./functions.ts";

/** Operators are exported to JavaScript under these names, so they must never change. */
const OPERATOR_WORDS: Readonly<Record<string, string>> = {
  "+": "plus",
  "-": "minus",
  "*": "times",
  "/": "divide",
  "%": "remainder",
  "&": "and",
  "|": "or",
  "^": "xor",
  "~": "invert",
  "!": "not",
  "<<": "append",
  ">>": "shiftRight",
  "==": "equals",
  "!=": "differs",
  "<": "less",
  ">": "greater",
  "<=": "atMost",
  ">=": "atLeast",
  "=": "assign",
  "[]": "at",
  "++*": "increment",
  "*++": "postIncrement",
  "--*": "decrement",
  "*--": "postDecrement",
};

export function typeIdentifier(type: Type): string {
  const outer = type.definition ? type.context?.type : undefined;
  // A class that an extension writes may have any name.
  const name = type.name.replace(/\W+/g, "_");
  return [...(outer ? [typeIdentifier(outer)] : []), name, ...type.typeArgs.map(typeIdentifier)].join("_").slice(0, 80);
}

export function functionWord(name: string): string {
  if (/^\w+$/.test(bareName(name))) return bareName(name);
  return OPERATOR_WORDS[name] ?? `${OPERATOR_WORDS[name.slice(0, -1)] ?? "operator"}Assign`;
}

/** A readable name for a function in the output. It need not be unique. */
export function identifierFor(fn: StormFunction, form: Form): string {
  if (fn.label) return fn.label.replace(/^&/, "pointer to ").replace(/\W+/g, "_");
  const owner = typeof form === "object" ? form : fn.context.type;
  const word = fn.role === "constructor" ? (form === "initialize" ? "init" : "new") : functionWord(fn.name);
  const name = [word, ...fn.typeArgs.map(typeIdentifier)].join("_");
  return owner ? `${typeIdentifier(owner)}$${name}` : name;
}
