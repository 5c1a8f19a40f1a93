import { expression } from "./expressions.mjs";
import { code, expressionSlot } from "./fragment.mjs";
import { Nat } from "./numbers.mjs";
import { isRecord, reaches } from "./types.mjs";

/** Mostly within a new array, which has three elements or more. */
export function index(scope, depth) {
  const { random } = scope;
  if (scope.focused && random.chance(0.7)) return "0n";
  const counter = random.pick(scope.variables.filter((variable) => variable.index));
  if (counter && random.chance(0.6)) {
    const { name } = counter;
    return random.chance(0.85) ? name : random.pick([`${name} + 1n`, `${name} - 1n`, `${name} / 2n`]);
  }
  if (depth > 0 && random.chance(0.25)) return code`${expression(scope, Nat, depth - 1)} % 3n`;
  if (depth > 0 && random.chance(0.02)) return expression(scope, Nat, depth - 1);
  return `${random.between(0, 2)}n`;
}

export function key(scope, depth) {
  return scope.random.chance(0.6) ? `${scope.random.between(0, 1)}n` : code`(${index(scope, depth)}) % 4n`;
}

function descend(scope, path, type, wanted, depth) {
  if (type === wanted) return path;
  const { random } = scope;
  if (isRecord(type)) {
    const field = random.pick(type.fields.filter((candidate) => reaches(candidate.type, wanted)));
    return descend(scope, code`${path}.${field.name}`, field.type, wanted, depth);
  }
  let step;
  if (type.kind === "array") {
    step = random.chance(0.85) ? code`[${index(scope, depth)}]` : random.pick([".first", ".last"]);
  } else {
    // Indexing adds the key, and a portable expression has no effects.
    step = scope.portable || random.chance(0.3) ? code`.get(${key(scope, depth)})` : code`[${key(scope, depth)}]`;
  }
  return descend(scope, [path, step], type.element, wanted, depth);
}

function placeAmong(variables, scope, type, depth) {
  const root = scope.random.pick(variables.filter((variable) => reaches(variable.type, type)));
  return root && descend(scope, root.name, root.type, type, depth);
}

/** A variable, or something inside one. Gives nothing if no variable holds the type. */
export function place(scope, type, depth) {
  return placeAmong(scope.variables, scope, type, depth);
}

export function assignablePlace(scope, type, depth) {
  const variables = scope.variables.filter((variable) => !(variable.fixed && variable.type === type));
  return placeAmong(variables, scope, type, depth);
}

/** A part of a temporary, such as a member of a call's result. */
export function partOfTemporary(scope, type, depth) {
  const whole = scope.typeWhere((candidate) => candidate !== type && reaches(candidate, type));
  return whole && descend(scope, expression(scope, whole, depth), whole, type, depth);
}

/** What a method is called on: a place if possible, so that the method's changes show. */
export function receiver(scope, type, depth) {
  const found = scope.random.chance(0.9) && place(scope, type, depth);
  return found ? expressionSlot(type, found) : expression(scope, type, depth);
}
