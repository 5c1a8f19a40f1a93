// Code that gives a value or an object a second name, changes it under one, and looks at it under both. A value must
// have been copied, and an object must not.
import {
  assign,
  block,
  branch,
  compare,
  declare,
  library,
  literal,
  method,
  read,
  simplest,
  test,
} from "../model/nodes.mjs";
import { arrayOf, functionOf, Int, maybeOf, Void } from "../model/types.mjs";
import { argumentsFor, methodsOf } from "./calls.mjs";
import { bump, checksum, numbersIn } from "./checksums.mjs";
import { callOfHelper } from "./interference.mjs";
import { newValue } from "./new-values.mjs";
import { pickPath } from "./paths.mjs";
import { QUIET } from "./scope.mjs";
import { caught, show } from "./statements.mjs";

const sumOf = (scope, ...places) => checksum(scope, Int, places);

/** Writes a path as the same place each time. */
export function placeOf(scope, path) {
  const node = path.make(scope, 0);
  return Object.assign(
    seenFrom(() => node),
    { path },
  );
}

function anyPlace(scope, type, accept = () => true) {
  const path = pickPath(scope, (each) => each.type === type && accept(each));
  return path && placeOf(scope, path);
}

/** The same place, as seen from another variable that holds the path's root. */
export function seenFrom(make, root, other) {
  const moved = (node) => {
    if (node.kind === "variable") return node.variable === root ? read(other) : node;
    return {
      ...node,
      ...(node.object && { object: moved(node.object) }),
      ...(node.args && { args: node.args.map(moved) }),
    };
  };
  return () => moved(make());
}

function changeOne(scope, first, second) {
  const [changed] = scope.random.shuffled([first, second]);
  return [bump(scope, changed), show(scope, sumOf(scope, first), sumOf(scope, second))];
}

function declared(scope, type, source) {
  const variable = scope.variable(type);
  const other = () => declare(scope.variable(Int), checksum(scope, Int, [source]));
  const either = () =>
    branch(
      test(compare(">", checksum(scope, Int, [source]), literal(Int, 9n))),
      block([], source()),
      block([other()], source()),
    );
  const value = scope.random.pick([source, source, () => block([other()], source()), either])();
  return [declare(variable, value), ...changeOne(scope, source, () => read(variable))];
}

function assigned(scope, type, source) {
  const target = anyPlace(scope, type, ({ assignable }) => assignable);
  return target && [assign(target(), source()), ...changeOne(scope, source, target)];
}

/** A new one, which has no other name until it is stored. */
function stored(scope, type) {
  const variable = scope.variable(type);
  const made = scope.random.chance(0.5) ? simplest(type) : newValue(scope, type, 1);
  const rest = scope.random.pick([assigned, pushed, wrapped])(scope, type, () => read(variable));
  return rest && [declare(variable, made), ...rest];
}

function pushed(scope, type, source) {
  const array = anyPlace(scope, arrayOf(type));
  return (
    array && [
      library("<<", arrayOf(type), array(), source()),
      ...changeOne(scope, source, () => library("last", type, array())),
    ]
  );
}

function wrapped(scope, type, source) {
  const [maybe, first, second] = [maybeOf(type), type, type].map((each) => scope.variable(each));
  const unwrap = (variable, steps) => branch({ value: read(maybe), variable }, block(steps.filter(Boolean)));
  return [
    declare(maybe, { kind: "wrap", type: maybe.type, value: source() }),
    unwrap(
      first,
      changeOne(scope, source, () => read(first)),
    ),
    unwrap(second, [
      show(
        scope,
        sumOf(scope, () => read(second)),
      ),
    ]),
  ];
}

/** The callee gets it both as an argument, and through what holds it. */
function passed(scope, _, source) {
  const { root } = source.path;
  if (!scope.variables.includes(root)) return undefined;
  const made = callOfHelper(scope, Int, [source(), read(root)], QUIET, (inner, [given, holder]) => {
    const places = [() => read(given), seenFrom(source, root, holder)];
    return [[bump(inner, places[inner.random.between(0, 1)])], sumOf(inner, ...places)];
  });
  return [show(scope, made, sumOf(scope, source))];
}

function returned(scope, type, source) {
  const { root } = source.path;
  const getter = () =>
    callOfHelper(scope, type, [read(root)], QUIET, (_, [holder]) => [[], seenFrom(source, root, holder)()]);
  const variable = scope.variable(type);
  return (
    scope.variables.includes(root) && [declare(variable, getter()), ...changeOne(scope, source, () => read(variable))]
  );
}

/** A member function gets its own receiver, or what leads to it. */
function ownArgument(scope, type, source) {
  const routine = scope.random.pick(
    methodsOf(scope, type).filter(({ params }) => params.some((each) => each.type === type || each.type.item === type)),
  );
  if (!routine) return undefined;
  if (source.path.parent?.type.kind !== "array" && scope.random.chance(0.5))
    return ownArgument(
      scope,
      type,
      anyPlace(scope, type, ({ parent }) => parent?.type.kind === "array"),
    );
  const args = argumentsFor(scope, routine, 1, [source.path.parent].filter(Boolean)).map((arg, at) =>
    routine.params[at].type === type ? source() : arg,
  );
  const made = method(routine, source(), args);
  return [show(scope, made) ?? made, show(scope, sumOf(scope, source))];
}

function captured(scope, type, source) {
  const [variable, object] = [scope.variable(type), scope.variable(functionOf(Int, []))];
  const own = () => read(variable);
  const lambda = {
    kind: "lambda",
    type: object.type,
    params: [],
    body: block([bump(scope, own)].filter(Boolean), sumOf(scope, own)),
  };
  const result = () => library("call", Int, read(object));
  return [
    declare(variable, source()),
    declare(object, lambda),
    bump(scope, own),
    show(scope, result(), result(), sumOf(scope, own)),
  ];
}

function visited(scope, type) {
  const [array, item] = [anyPlace(scope, arrayOf(type)), scope.variable(type)];
  if (!array) return undefined;
  const body = block(
    changeOne(
      scope,
      () => read(item),
      () => library("first", type, array()),
    ).filter(Boolean),
  );
  return [{ kind: "range", type: Void, item, value: array(), body }];
}

export function sharingSteps(caller) {
  const { program, random } = caller;
  const hasNumbers = (each) => each.isFinished && each.kind !== "actor" && numbersIn(() => ({ type: each })).length > 0;
  const type = caller.pickType(hasNumbers);
  if (!type) return undefined;
  const holder = caller.pickType(
    (each) => each.isFinished && each.kind !== "actor" && each.allFields.some((field) => field.type === type),
  );
  const types = [type, type, arrayOf(type), ...(holder ? [holder] : [])];
  program.addTypes(program.types, [...types, maybeOf(type)]);
  const scope = caller.inner({ variables: [], recent: [], result: undefined, inLoop: false });
  const locals = types.map((each) => declare(scope.variable(each), newValue(scope, each, 1)));
  scope.add(...locals.map(({ variable }) => variable));
  const ways = [
    declared,
    assigned,
    assigned,
    stored,
    stored,
    pushed,
    wrapped,
    passed,
    passed,
    returned,
    ownArgument,
    ownArgument,
    captured,
    visited,
  ];
  const round = () => block((random.pick(ways)(scope, type, anyPlace(scope, type)) || []).filter(Boolean));
  const all = show(scope, ...scope.variables.filter(() => random.chance(0.6)).map(read));
  return caught(caller, [...locals, ...random.several(3, 6, round), all].filter(Boolean));
}
