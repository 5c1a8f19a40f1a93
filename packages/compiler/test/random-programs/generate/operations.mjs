// The operators, conversions and members that give numbers, Bools, Chars, enums and text.

import { binary, compare, convert, library, step, text, update } from "../model/nodes.mjs";
import {
  Bool,
  Byte,
  Char,
  holdsGuard,
  isContainer,
  isNumber,
  isObject,
  isPrintable,
  isScalar,
  Nat,
  Str,
} from "../model/types.mjs";
import { expression } from "./expressions.mjs";
import { announced, digest, disturbing } from "./interference.mjs";
import { anyLiteral, smallLiteral } from "./literals.mjs";
import { keyFor, pickPath } from "./paths.mjs";

export const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

export function operatorsOf(type) {
  if (type.kind === "real") return ["+", "-", "*", "/"];
  if (type.kind !== "integer") return type === Str || type.bitmask ? ["+"] : [];
  return ["+", "+", "-", "*", "/", "%", ...(type.signed ? [] : ["&", "|", "^", "<<", ">>"])];
}

/** A divisor is seldom zero, and often a power of two. */
export function rightOperand(scope, operator, type, depth) {
  const { random } = scope;
  const shifts = operator === "<<" || operator === ">>";
  if (shifts) return random.chance(0.6) ? smallLiteral(scope, Byte, 0, 70) : expression(scope, Byte, depth);
  const divides = (operator === "/" || operator === "%") && random.chance(0.8);
  const divisor = random.pick([1, 2, 3, 4, 7, 8, 16, 100]);
  return divides ? smallLiteral(scope, type, divisor, divisor) : expression(scope, type, depth);
}

function operation(scope, type, depth) {
  const operator = scope.random.pick(operatorsOf(type));
  return operator && binary(operator, expression(scope, type, depth), rightOperand(scope, operator, type, depth));
}

/** Reads a place, and then changes it. */
function race(scope, type, depth) {
  const path = !scope.isCallFree && pickPath(scope, (each) => each.type === type);
  return path && binary(type === Str ? "+" : "-", path.make(scope, 0), disturbing(scope, path, type, depth));
}

function chain(scope, type, depth) {
  const { random } = scope;
  const link = () => ({
    operator: type === Str ? "+" : random.pick(["+", "-"]),
    value: expression(scope, type, random.chance(0.1) ? depth : 0),
  });
  return {
    kind: "chain",
    type,
    first: expression(scope, type, depth),
    links: random.several(2, random.pick([4, 40]), link),
  };
}

function changed(scope, type, depth) {
  const { random } = scope;
  const path = pickPath(scope, (each) => each.type === type && each.assignable);
  if (!path || type.kind !== "integer") return undefined;
  if (random.chance(0.6)) return step(random.pick(["+", "-"]), path.make(scope, depth), random.chance(0.5));
  const operator = random.pick(operatorsOf(type));
  return update(operator, path.make(scope, depth), rightOperand(scope, operator, type, depth));
}

function conversion(scope, type, depth) {
  const isUnsigned = type.kind === "integer" && !type.signed;
  const converts = (from) => {
    if (from === Char || from.kind === "enum") return type === Nat;
    if (from.kind === "real") return !isUnsigned || (type !== Byte && scope.random.chance(0.2));
    return from.kind === "integer" || (from === Bool && isUnsigned);
  };
  const from = scope.pickType((each) => each !== type && converts(each));
  return from && convert(expression(scope, from, depth), type);
}

function unary(scope, type, depth) {
  const operator = type === Bool ? "!" : type.kind === "integer" && !type.signed ? "~" : "-";
  return { kind: "unary", type, operator, value: expression(scope, type, depth) };
}

function extreme(scope, type, depth) {
  const name = scope.random.pick(["min", "max", ...(type.signed ? ["abs"] : [])]);
  return library(name, type, ...Array.from({ length: name === "abs" ? 1 : 2 }, () => expression(scope, type, depth)));
}

function count(scope, type, depth) {
  const path = pickPath(scope, (each) => isContainer(each.type) || each.type === Str);
  return path && convert(library("count", Nat, path.make(scope, depth)), type);
}

function comparison(scope, _, depth) {
  const hasEquality = (type) => isScalar(type) || (type.isFinished && (type.method("==") ?? type.method("<")));
  const type = scope.pickType(hasEquality);
  const isOrdered = isNumber(type) || type === Str || type.method("<");
  const operator = scope.random.pick(COMPARISONS.slice(0, isOrdered ? undefined : 2));
  return compare(operator, expression(scope, type, depth), expression(scope, type, depth));
}

function logic(scope, _, depth) {
  const operator = scope.random.pick(scope.program.features.flow ? ["&", "|", "&&", "||", "&&"] : ["&", "|"]);
  const right = expression(scope, Bool, depth);
  const node = binary(
    operator,
    expression(scope, Bool, depth),
    scope.random.chance(0.4) ? announced(scope, right) : right,
  );
  return operator.length === 1 ? node : { ...node, kind: "logical" };
}

function identity(scope, _, depth) {
  const type = scope.pickType((each) => isObject(each) || each.kind === "array");
  return type && compare(scope.random.pick(["is", "!is"]), expression(scope, type, depth), expression(scope, type, 0));
}

function question(scope, _, depth) {
  const path = pickPath(scope, ({ type }) => isContainer(type) || /^(maybe|variant)$/.test(type.kind) || type.bitmask);
  if (!path) return undefined;
  const { type } = path;
  if (type.bitmask) return library("has", Bool, path.make(scope, depth), anyLiteral(scope, type));
  if (type.kind !== "map" && type.kind !== "set")
    return library(scope.random.pick(["any", "empty"]), Bool, path.make(scope, depth));
  return library(
    scope.random.pick(["has", "has", "remove"]),
    Bool,
    path.make(scope, depth),
    keyFor(scope, type.parts[0], depth),
  );
}

function piece(scope, depth) {
  const { random } = scope;
  const type = scope.pickType(
    (each) => isPrintable(each) && !holdsGuard(each) && (isScalar(each) || random.chance(0.3)),
  );
  const value = expression(scope, type, depth);
  if (type.kind !== "integer" || random.chance(0.85)) return { value };
  return !type.signed && random.chance(0.5)
    ? { value, hex: true }
    : { value, width: random.between(2, 7), left: random.chance(0.5) };
}

function interpolation(scope, _, depth) {
  const parts = scope.random.several(1, 3, () => [piece(scope, depth), scope.random.pick(["", "/"])]);
  return { kind: "interpolate", type: Str, parts: parts.flat() };
}

function joined(scope, _, depth) {
  return {
    kind: "join",
    type: Str,
    items: [text("#"), ...scope.random.several(1, 3, () => piece(scope, depth).value)],
  };
}

const numberMakers = [
  [10, operation],
  [4, digest],
  [1.5, race],
  [3, conversion],
  [2, changed],
  [1, unary],
  [1, extreme],
  [1, count],
  [0.25, chain],
];

const makers = {
  integer: numberMakers,
  real: numberMakers,
  bool: [
    [8, comparison],
    [3, logic],
    [1, unary],
    [1, identity],
    [2, question],
  ],
  text: [
    [2, operation],
    [0.5, race],
    [3, interpolation],
    [1, joined],
    [0.1, chain],
  ],
  char: [[1, (scope, _, depth) => convert(expression(scope, Nat, depth), Char)]],
  enum: [
    [1, operation],
    [1, (scope, type) => anyLiteral(scope, type)],
  ],
};

export function scalarOperation(scope, type, depth) {
  return scope.random.attempt(makers[type.kind], scope, type, depth - 1);
}
