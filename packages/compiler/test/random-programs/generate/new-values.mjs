// Expressions that make something: objects, values, containers, Maybes and function objects.
import { blank, block, call, construct, declared, library, read, simplest, walk } from "../model/nodes.mjs";
import { Bool, functionOf, isScalar, Lock, Nat, Void } from "../model/types.mjs";
import { argumentsFor } from "./calls.mjs";
import { converting, descendantAs, descendantFor, expression } from "./expressions.mjs";
import { newFunction } from "./functions.mjs";
import { smallLiteral } from "./literals.mjs";
import { keyFor } from "./paths.mjs";
import { statements } from "./statements.mjs";

function constructed(scope, type, depth) {
  if (type.abstract) return descendantAs(scope, type, depth);
  const { constructors } = type;
  const isAtHand = (wanted) =>
    depth === 0 && wanted.kind === "array" && scope.variables.some((each) => each.type === wanted);
  const usable = constructors.filter(({ params }) =>
    params.every((param) => depth > 0 || isPlain(param.type) || isAtHand(param.type)),
  );
  const maker = (scope.random.chance(0.9) && scope.random.pick(usable.slice(1))) || constructors[0];
  return construct(maker, argumentsFor(scope, maker, depth));
}

/** What can be made without making anything else. */
function isPlain(type) {
  return isScalar(type) || type === Lock;
}

function newArray(scope, type, depth) {
  const { random } = scope;
  if (depth < 0 || random.chance(0.04)) return blank(type);
  const isMixed = type.item.kind === "class" && type.item.isFinished && random.chance(0.6);
  const item = () =>
    isMixed
      ? descendantFor(scope, type.item, depth - 1)
      : depth > 0 || isScalar(type.item)
        ? converting(scope, type.item, depth - 1)
        : newValue(scope, type.item, depth);
  if (random.chance(0.1)) return { kind: "filled", type, count: smallLiteral(scope, Nat, 1, 6), value: item() };
  return { kind: "array", type, items: random.several(2, isScalar(type.item) && random.chance(0.1) ? 18 : 4, item) };
}

/** The other containers have no literals. */
function filledInBlock(scope, type, depth) {
  const variable = scope.variable(type);
  const insert = () => {
    if (type.kind === "set") return library("put", Bool, read(variable), keyFor(scope, type.item, 0));
    const item = expression(scope, type.item, depth - 1);
    if (type.kind !== "map") return library("<<", type, read(variable), item);
    return library("put", Bool, read(variable), keyFor(scope, type.parts[0], 0), item);
  };
  if (depth <= 0) return blank(type);
  const declaration = { kind: "declare", type: Void, variable, value: blank(type), style: "direct" };
  return block([declaration, ...scope.random.several(1, 3, insert)], read(variable));
}

function lambda(scope, type, depth) {
  const [result, ...types] = type.parts;
  const params = types.map((each) => scope.variable(each));
  const inner = scope
    .withoutGuards()
    .closed({ result, room: 1, inLambda: true })
    .add(...params);
  const made = { kind: "lambda", type, params, body: block(statements(inner, 0, 2), expression(inner, result, depth)) };
  // A `return` may not show the result type, a last statement may have a value, and Storm often cannot work it out.
  let needsType = scope.program.portable || result === Void;
  walk(made, ({ kind }) => {
    needsType ||= kind === "return";
  });
  return needsType ? declared(made, type) : made;
}

function pointer(scope, type, depth) {
  const { program, random } = scope;
  const fits = (routine) =>
    functionOf(
      routine.result,
      routine.params.map((param) => param.type),
    ) === type;
  const member = random.pick(
    program.methods.filter((each) => fits(each) && each.owner.kind === "class" && /^\w/.test(each.name)),
  );
  const receiver = member && random.pick(scope.variables.filter((each) => each.type.inherits(member.owner)));
  if (receiver) return { kind: "pointer", type, routine: member, receiver: read(receiver) };
  const [result, ...params] = type.parts;
  const routine = random.pick(program.functions.filter(fits)) ?? (depth > 0 && newFunction(scope, result, params));
  return routine && { kind: "pointer", type, routine };
}

function wrapped(scope, type, depth) {
  if (scope.random.chance(0.2)) return blank(type);
  const content =
    type.kind === "maybe" ? type.item : scope.pickType((each) => isScalar(each) || /^(class|value)$/.test(each.kind));
  return { kind: "wrap", type, value: expression(scope, content, depth - 1) };
}

/** Most code takes the same lock, so that what holds it can be seen from elsewhere. */
function sharedLock({ program }) {
  return call(program.locking.shared, []);
}

export function newValue(scope, type, depth) {
  if (isScalar(type)) return expression(scope, type, 0);
  if (type.constructors) return type.isFinished ? constructed(scope, type, depth) : simplest(type);
  switch (type.kind) {
    case "array":
      return newArray(scope, type, depth);
    case "maybe":
    case "variant":
      return wrapped(scope, type, depth);
    case "function":
      if (depth <= 0) return simplest(type);
      return (scope.random.chance(0.35) && pointer(scope, type, depth)) || lambda(scope, type, depth - 1);
    case "lock":
      return sharedLock(scope);
    case "guard":
      return { kind: "guard", type, value: expression(scope, Lock, 0) };
    default:
      return filledInBlock(scope, type, depth);
  }
}
