import { typeName } from "../model/describe.ts";
import { isCoreTemplate, isObject, maybeContent, type Type } from "../model/type.ts";
import type { Request } from "./lookup.ts";
import { mixedOperatorHint, unaryNumberHint } from "./number-hints.ts";
import { isNumber } from "./numbers.ts";
import { typeOf } from "./operand.ts";

function unaryHint(name: string, type: Type): string | undefined {
  if (name === "!" && maybeContent(type)) return "test it with .empty, or leave early with unless (x)";
  if (name === "!" && isNumber(type)) return "compare it, as in x == 0";
  const sorts = (name === "sort" || name === "sorted") && isCoreTemplate(type, "Array");
  return sorts
    ? `${typeName(type.typeArgs[0])} has no <; define one, or pass a comparison: ${name}((a, b) => ...)`
    : undefined;
}

function indexHint(container: Type, key: Type): string | undefined {
  if (container.primitive === "Str" && isNumber(key)) return "a string has no index; step an iterator: (s.begin + n).v";
  const isMap = isCoreTemplate(container, "Map") || isCoreTemplate(container, "RefMap");
  if (!isMap || container.functions("[]").length > 0 || container.base?.functions("[]").length) return undefined;
  return `[] needs a default constructor for ${typeName(container.typeArgs[1])}; use put, get or at`;
}

function binaryHint(name: string, left: Type, right: Type): string | undefined {
  if (name === "[]") return indexHint(left, right);
  if (/^[-+*/%]$/.test(name) && (maybeContent(left) ?? maybeContent(right)))
    return "unwrap the Maybe first, with a weak cast: if (x) { ... }";
  if (/^\+=?$/.test(name) && (left.primitive === "Str" || right.primitive === "Str")) {
    return "+ joins only two strings; # joins anything to a string";
  }
  if (left.primitive === "enum" && left === right) {
    return /^[<>]/.test(name)
      ? "compare the numbers behind the elements: a.v < b.v"
      : "only an enum declared ': bitmask' has +, - and &";
  }
  if (left.primitive === "Char" && (left === right || isNumber(right)))
    return "work with their numbers, which .codepoint gives; Char(n) is the way back";
  if ([left.primitive, right.primitive].sort().join() === "Char,Str") return "'a' is a Char and \"a\" is a Str";
  const compares = name === "==" || name === "!=";
  return compares && isObject(left) && left === right
    ? "no class has a default ==; define one, or compare identity with 'is'"
    : undefined;
}

/** Advice for the calls that programmers expect to work because they do in other languages. */
export function callHint({ name, args, span }: Request): string | undefined {
  const [left, right] = args.map(typeOf);
  if (args.length === 1) return left && (unaryNumberHint(name, args[0]) ?? unaryHint(name, left));
  if (name === "print" && args.length > 1)
    return 'print takes one string, which may hold values: print("${a} and ${b}")';
  if (args.length !== 2 || /^\w/.test(name)) return undefined;
  if (left && right) return mixedOperatorHint(span, args) ?? binaryHint(name, left, right);
  return name === "==" || name === "!=" ? "test a Maybe with .any or .empty" : undefined;
}
