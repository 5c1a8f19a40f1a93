// The syntax tree of a generated program. Nodes are plain objects, and own the plain objects and arrays in them. What
// they refer to is an instance of a class: a Type, or one of those below.
import { Bool, hasDefault, isScalar, Lock, Str, Type, Void } from "./types.mjs";

class Entity {
  constructor(details) {
    Object.assign(this, details);
  }
}

/** A local, a parameter or `this`: `name` and `type`. Generated code leaves a `fixed` one as it is. */
export class Variable extends Entity {}

/** `name`, `type`, `thread` and `value`. */
export class Global extends Entity {}

/** `name`, `type`, `owner`, and maybe an `initial` value. */
export class Field extends Entity {}

/** A function: `name`, `params`, `result`, `body`, and maybe a `thread`. A member has an `owner` and a `self`. */
export class Routine extends Entity {}

/**
 * `owner` and `params`; the `before` block; a `delegation` to the base or to another constructor; the `between` block,
 * in which `this` is the `base` variable; the `initializers`; and the `after` block, in which it is `self`.
 */
export class Constructor extends Entity {}

export const literal = (type, value) => ({ kind: "literal", type, value });
export const text = (value) => literal(Str, value);
export const read = (variable) => ({ kind: "variable", type: variable.type, variable });
export const fieldOf = (object, field) => ({ kind: "field", type: field.type, object, field });
export const blank = (type) => ({ kind: "blank", type });
export const binary = (operator, left, right, type = left.type) => ({ kind: "binary", type, operator, left, right });
export const compare = (operator, left, right) => binary(operator, left, right, Bool);
export const convert = (value, type) => (value.type === type ? value : { kind: "convert", type, value });
export const assign = (target, value) => ({ kind: "assign", type: target.type, target, value });
export const update = (operator, target, value) => ({ kind: "update", type: target.type, operator, target, value });
export const step = (operator, target, prefix = false) => ({
  kind: "step",
  type: target.type,
  operator,
  target,
  prefix,
});
export const call = (routine, args) => ({ kind: "call", type: routine.result, routine, args });
export const construct = (maker, args) => ({ kind: "construct", type: maker.owner, maker, args });
export const declare = (variable, value) => ({ kind: "declare", type: Void, variable, value });
export const block = (statements, result) => ({ kind: "block", type: result?.type ?? Void, statements, result });
export const branch = (condition, yes, no) => ({ kind: "if", type: no ? yes.type : Void, condition, yes, no });
export const test = (value) => ({ value });
export const leave = (value) => ({ kind: "return", type: Void, value });
export const interpolate = (...parts) => ({ kind: "interpolate", type: Str, parts });
export const print = (value) => ({ kind: "print", type: Void, value });

/** A conversion that is not written, and so belongs only where a type is asked for. */
export const implicit = (value, type) => (value.type === type ? value : { kind: "implicit", type, value });

export function method(routine, receiver, args) {
  return { kind: "method", type: routine.result, routine, receiver, args };
}

/** A member function of one of the library's types. The first argument is the receiver. */
export function library(name, type, ...args) {
  return { kind: "library", type, name, args };
}

export function zeroOf(type) {
  return { real: 0, bool: false, text: "", char: 97n }[type.kind] ?? 0n;
}

/** Passes a value through a variable, which converts it. */
export function declared(value, type) {
  const variable = new Variable({ name: "exact", type });
  return block([declare(variable, implicit(value, type))], read(variable));
}

/** The expression as exactly the type asked for, even where nothing would convert it. */
export function exactly(value, type) {
  return value.type === type ? value : declared(value, type);
}

/** An expression of this type that needs nothing from around it. */
export function simplest(type) {
  if (isScalar(type)) return literal(type, type.kind === "enum" ? type.elements[0].value : zeroOf(type));
  if (type.abstract) return exactly(simplest(type.concrete), type);
  if (type.constructors) return construct(type.constructors[0], []);
  if (hasDefault(type)) return blank(type);
  if (type.kind === "guard") return { kind: "guard", type, value: blank(Lock) };
  if (type.kind !== "function") return undefined;
  const [result, ...params] = type.parts;
  const variables = params.map((each, at) => new Variable({ name: `unused${at}`, type: each }));
  const body = block([], result === Void ? undefined : simplest(result));
  return declared({ kind: "lambda", type, params: variables, body }, type);
}

function isReference(value) {
  return value instanceof Entity || value instanceof Type;
}

/** Goes through all that `tree` owns, outer parts first, and tells `refer` what each refers to. */
export function walk(tree, visit, refer = () => {}) {
  for (const child of Object.values(tree)) {
    if (typeof child !== "object" || child === null) continue;
    if (isReference(child)) refer(child);
    else {
      visit(child);
      walk(child, visit, refer);
    }
  }
}

export function referencesIn(tree) {
  const found = new Set();
  walk(
    tree,
    () => {},
    (entity) => found.add(entity),
  );
  return found;
}
