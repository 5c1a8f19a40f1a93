// Statements that change a place, or what is in it.

import { assign, library, step, update } from "../model/nodes.mjs";
import { Bool, functionOf, hasMembers, holdsGuard, isContainer, isScalar, Nat, Void } from "../model/types.mjs";
import { argumentsFor, memberCall, methodsOf } from "./calls.mjs";
import { converting, expression } from "./expressions.mjs";
import { disturbing } from "./interference.mjs";
import { smallLiteral } from "./literals.mjs";
import { operatorsOf, rightOperand } from "./operations.mjs";
import { descendingOrder } from "./orderings.mjs";
import { indexInto, keyFor, pickPath, remember } from "./paths.mjs";

function disturbs({ random }, path, depth) {
  return depth > 0 && random.chance(path.parent ? 0.4 : 0.1);
}

function assignment(scope, path, depth) {
  if (!path.assignable) return undefined;
  const target = path.make(scope, depth - 1);
  remember(scope, path);
  return assign(
    target,
    disturbs(scope, path, depth) ? disturbing(scope, path, path.type, depth) : converting(scope, path.type, depth),
  );
}

function compound(scope, path, depth) {
  const { random } = scope;
  const { type } = path;
  const hasOwn = type.isFinished && type.method("+")?.owner === type;
  const operator = path.assignable && (hasOwn ? "+" : random.pick(operatorsOf(type)));
  if (!operator) return undefined;
  const target = path.make(scope, depth - 1);
  remember(scope, path);
  if (type.kind === "integer" && random.chance(0.2)) return step(random.pick(["+", "-"]), target, random.chance(0.5));
  const isDisturbed = /^[-+*]$/.test(operator) && disturbs(scope, path, depth);
  return update(
    operator,
    target,
    isDisturbed ? disturbing(scope, path, type, depth) : rightOperand(scope, operator, type, depth),
  );
}

function sorting(scope, path, self) {
  const { item } = path.type;
  const less = scope.random.chance(0.4) && descendingOrder(scope, item, functionOf(Bool, [item, item]));
  const isOrdered = item.kind === "integer" || item.kind === "text" || item.method("<")?.isPure;
  return (less || isOrdered) && library("sort", Void, self, ...(less ? [less] : []));
}

function containerChange(scope, path, depth) {
  const { type } = path;
  if (!isContainer(type)) return undefined;
  const self = path.make(scope, depth - 1);
  const member = (name, result, ...args) => library(name, result, self, ...args);
  const item = () => converting(scope, type.item, depth);
  const key = () => keyFor(scope, type.parts[0], depth);
  const push = [5, () => member("<<", type, expression(scope, type.item, depth))];
  const pop = [1.5, () => member("pop", Void)];
  const clear = [0.3, () => member("clear", Void)];
  const removeKey = [2, () => member("remove", Bool, key())];
  const choices = {
    array: [
      push,
      pop,
      clear,
      [1, () => member("push", type, item())],
      [1.5, () => member("insert", Void, indexInto(scope, path, depth), item())],
      [1.5, () => member("remove", Void, indexInto(scope, path, depth))],
      [2, () => member("reverse", Void)],
      [2, () => sorting(scope, path, self)],
      [0.5, () => member("append", type, expression(scope, type, depth - 1))],
      [0.5, () => member("reserve", Void, smallLiteral(scope, Nat, 5, 40))],
    ],
    queue: [push, pop, clear],
    priorityQueue: [push, pop],
    map: [[6, () => member("put", Bool, key(), item())], removeKey, clear],
    set: [[6, () => member("put", Bool, key())], removeKey, clear],
  };
  return scope.random.attempt(choices[type.kind]);
}

function callOn(scope, path, depth) {
  const routine = scope.random.pick(methodsOf(scope, path.type));
  return routine && memberCall(scope, routine, depth + 1, path);
}

function throughAssignFunction(scope, path, depth) {
  const { program, random } = scope;
  const { getter, setter } =
    random.pick(program.properties.filter((each) => path.type.inherits(each.getter.owner))) ?? {};
  if (!getter) return undefined;
  const receiver = path.make(scope, depth - 1);
  const args = argumentsFor(scope, getter, depth);
  const operator = (random.chance(0.5) && random.pick(operatorsOf(getter.result))) || "";
  const value = rightOperand(scope, operator, getter.result, depth);
  return { kind: "property", type: Void, getter, setter, receiver, args, operator, value };
}

function changeInside(scope, path, depth) {
  const isInside = (each) => each.parent && each.root === path.root && each.parent.type === path.type;
  const inner = (hasMembers(path.type) || isContainer(path.type)) && pickPath(scope, isInside);
  return inner && changeOf(scope, inner, depth);
}

/** Gives nothing for a place that cannot be changed. */
export function changeOf(scope, path, depth) {
  const { type } = path;
  const makers = [
    [isScalar(type) || holdsGuard(type) || type.kind === "value" ? 3 : 1, assignment],
    [4, compound],
    [6, containerChange],
    [3, callOn],
    [2, throughAssignFunction],
    [3, changeInside],
  ];
  for (let tries = 0; tries < 6; tries++) {
    const made = scope.random.weighted(makers)(scope, path, depth);
    if (made) return made;
  }
  return undefined;
}
