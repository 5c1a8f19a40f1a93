// Calls of every kind: of functions, members and function objects, at once or through `spawn`.

import { call, library, method, read } from "../model/nodes.mjs";
import { futureOf, holdsGuard, Void } from "../model/types.mjs";
import { converting, expression } from "./expressions.mjs";
import { newFunction } from "./functions.mjs";
import { ancestorsOf, disturbing, operandList } from "./interference.mjs";
import { pickPath, recentPaths } from "./paths.mjs";

/** Arguments like to be, or to disturb, the paths in `near`: the receiver, and what leads to it. */
export function argumentsFor(scope, { params, name = "" }, depth, near = []) {
  const { random } = scope;
  return operandList(scope, params, ({ type }) => {
    const isShared = type.kind === "class" || type.parts.length > 0;
    const alias = random.chance(0.7) && near.find((path) => path.type === type);
    const path = alias || (isShared && random.chance(0.5) && pickPath(scope, (each) => each.type === type));
    if (path) return path.make(scope, 0);
    const used = depth > 1 && random.chance(near.length > 0 ? 0.3 : 0.1) && (near[0] ?? recentPaths(scope).at(-1));
    if (used) return disturbing(scope, used, type, depth - 1);
    // An operator is looked up by the types of both sides.
    return (/^\W/.test(name) ? expression : converting)(scope, type, depth - 1);
  });
}

function isCallable(scope, routine) {
  return routine.effects <= scope.effects && (scope.effects > 0 || routine.thread === undefined);
}

function callOf(scope, routine, depth) {
  const args = argumentsFor(scope, routine, depth);
  const dotted = args.length > 0 && !/^(implicit|null|lambda)$/.test(args[0].kind) && scope.random.chance(0.15);
  return { ...call(routine, args), dotted };
}

/** A new function that is handed what the code around it is working on. */
function callOfNewFunction(scope, type, depth) {
  const { program, random } = scope;
  const isPassable = (path) => program.types.includes(path.type) || program.guardTypes.includes(path.type);
  const paths = [
    ...new Map(
      recentPaths(scope)
        .filter(isPassable)
        .map((path) => [path.type, path]),
    ).values(),
  ];
  const given = random.shuffled(paths).slice(0, random.between(0, 2));
  const others = random.several(0, 2 - given.length, () => program.parameterType(scope));
  const routine = newFunction(scope, type, [...given.map((path) => path.type), ...others]);
  return (
    routine &&
    call(routine, [
      ...given.map((path) => path.make(scope, 0)),
      ...others.map((each) => converting(scope, each, depth - 1)),
    ])
  );
}

export function memberCall(scope, routine, depth, path) {
  const owner = routine.owner;
  const chosen = path ?? (scope.random.chance(0.85) && pickPath(scope, ({ type }) => type.inherits(owner)));
  if (!chosen && !owner.isFinished) return undefined;
  const receiver = chosen ? chosen.make(scope, depth - 1) : expression(scope, owner, depth - 1);
  return method(routine, receiver, argumentsFor(scope, routine, depth, ancestorsOf(chosen)));
}

export function methodsOf(scope, type) {
  return scope.program.methods.filter((routine) => type.inherits(routine.owner) && isCallable(scope, routine));
}

/** Without a type, any result will do. */
export function callGiving(scope, type, depth) {
  const { program, random } = scope;
  const fits = (routine) =>
    (!type || routine.result === type) && isCallable(scope, routine) && routine.result.kind !== "sequence";
  const [routine, member] = [random.pick(program.functions.filter(fits)), random.pick(program.methods.filter(fits))];
  if (member && random.chance(0.5)) return memberCall(scope, member, depth);
  if (routine && random.chance(0.6)) return callOf(scope, routine, depth);
  return callOfNewFunction(scope, type ?? Void, depth) ?? (routine && callOf(scope, routine, depth));
}

export function objectCallGiving(scope, type, depth) {
  const gives = (each) => each.kind === "function" && (!type || each.parts[0] === type);
  const path = pickPath(scope, (each) => gives(each.type));
  const called = path?.type ?? scope.pickType(gives);
  if (!called) return undefined;
  const object = path ? path.make(scope, depth - 1) : expression(scope, called, depth - 1);
  const args = called.parts.slice(1).map((param) => converting(scope, param, depth - 1));
  return library("call", called.parts[0], object, ...args);
}

/** With `staysHere`, one that is no message. */
export function spawnGiving(scope, type, depth, staysHere) {
  const { program, random } = scope;
  const made = program.features.spawn && scope.effects > 0 && callGiving(scope, type, depth);
  if (!made || made.receiver?.type.kind === "value" || !/^\w/.test(made.routine.name)) return undefined;
  const { thread, params, result } = made.routine;
  if ([result, ...params.map((param) => param.type)].some(holdsGuard)) return undefined;
  if (staysHere && thread && thread !== scope.thread) return undefined;
  const chosen =
    !staysHere && !thread && !made.receiver && random.chance(0.5) ? random.pick(program.threads) : undefined;
  return { kind: "spawn", type: futureOf(result), call: { ...made, dotted: false }, thread: chosen };
}

export function spawnedResult(scope, type, depth) {
  const future = spawnGiving(scope, type, depth, false);
  return future && library("result", future.type.item, future);
}

export function superCall(scope, routine) {
  const inherited = routine.owner.base?.method(routine.name);
  if (!inherited?.body) return undefined;
  return { kind: "super", type: routine.result, routine: inherited, self: scope.self, args: routine.params.map(read) };
}
