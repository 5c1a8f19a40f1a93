// Expressions of any type. `depth` is how many more levels of them may nest. Each maker may decline.
import { assign, block, branch, exactly, implicit, library, read, simplest } from "../model/nodes.mjs";
import {
  holdsGuard,
  isContainer,
  isNumber,
  isScalar,
  isSerializable,
  maybeOf,
  Variant,
  Void,
  widenings,
} from "../model/types.mjs";
import { callGiving, objectCallGiving, spawnedResult } from "./calls.mjs";
import { anyCondition, weakCast } from "./conditions.mjs";
import { anyLiteral } from "./literals.mjs";
import { newValue } from "./new-values.mjs";
import { scalarOperation } from "./operations.mjs";
import { keyFor, pickPath } from "./paths.mjs";
import { handlersFor, sideEffect } from "./statements.mjs";

function place(scope, type, depth) {
  return pickPath(scope, (path) => path.type === type)?.make(scope, depth);
}

function leaf(scope, type) {
  const found = scope.random.chance(0.75) && place(scope, type, 0);
  return found || (isScalar(type) ? anyLiteral(scope, type) : newValue(scope, type, 0));
}

/** A value with something else going on first. */
function afterEffect(scope, type, depth) {
  const inner = scope.inner({ room: 0 });
  return block([sideEffect(inner, depth - 1)], expression(inner, type, depth - 1));
}

export function valueBlock(scope, type, depth) {
  return scope.random.chance(0.25) ? afterEffect(scope, type, depth + 1) : block([], expression(scope, type, depth));
}

function conditional(scope, type, depth) {
  const { condition, inner } = anyCondition(scope, depth - 1);
  return branch(condition, valueBlock(inner, type, depth - 1), valueBlock(scope, type, depth - 1));
}

function unwrapped(scope, type, depth) {
  const cast = weakCast(scope, depth - 1, type);
  return cast && branch(cast.condition, block([], read(cast.condition.variable)), valueBlock(scope, type, 0));
}

function attempt(scope, type, depth) {
  const handlers = handlersFor(scope, (inner) => valueBlock(inner, type, 0));
  return { kind: "try", type, body: valueBlock(scope, type, depth - 1), handlers };
}

/** On Storm, the assignment of an enum has no value, and that of an object may give garbage. */
function assigned(scope, type, depth) {
  const hasValue = scope.program.portable ? isNumber(type) : type.kind !== "value" && !holdsGuard(type);
  const path = hasValue && pickPath(scope, (each) => each.type === type && each.assignable);
  return path && assign(path.make(scope, depth - 1), converting(scope, type, depth - 1));
}

function lookUp(scope, type, depth) {
  const gives = ({ kind, item }) => kind === "map" && (item === type || maybeOf(item) === type);
  const path = pickPath(scope, (each) => gives(each.type));
  if (!path) return undefined;
  const args = [path.make(scope, 0), keyFor(scope, path.type.parts[0], depth)];
  return path.type.item === type
    ? library("get", type, ...args, expression(scope, type, depth - 1))
    : library("at", type, ...args);
}

/** A member of something that is in no variable. */
function memberOfResult(scope, type, depth) {
  const { program, random } = scope;
  const fields = [...program.types, ...program.guardTypes].flatMap((owner) =>
    (owner.isFinished ? owner.allFields : []).filter((field) => field.type === type).map((field) => ({ owner, field })),
  );
  const { owner, field } = random.pick(fields) ?? {};
  if (!owner) return undefined;
  const object = (random.chance(0.5) && callGiving(scope, owner, depth)) || expression(scope, owner, depth - 1);
  return { kind: "field", type, object, field };
}

function duplicate(scope, type, depth) {
  const isCopied = (isContainer(type) || type.kind === "class" || type.kind === "value") && !holdsGuard(type);
  if (!isCopied) return undefined;
  const rereads = scope.program.features.serialization && isSerializable(type);
  const kinds = ["clone", ...(type.abstract ? [] : ["copy"]), ...(rereads ? ["reread", "reread", "reread"] : [])];
  return { kind: scope.random.pick(kinds), type, value: expression(scope, type, depth - 1) };
}

const plainMakers = [
  [7, place],
  [2, leaf],
  [9, (scope, type, depth) => (isScalar(type) ? scalarOperation : newValue)(scope, type, depth)],
  [1, conditional],
];

const makers = [
  ...plainMakers,
  [6, callGiving],
  [1, objectCallGiving],
  [0.6, spawnedResult],
  [1.5, afterEffect],
  [1, unwrapped],
  [0.3, attempt],
  [0.5, assigned],
  [0.6, lookUp],
  [0.7, memberOfResult],
  [1.2, duplicate],
];

/** An expression of exactly this type. */
export function expression(scope, type, depth) {
  if (type === Void) return undefined;
  if (depth <= 0 || (!scope.isCallFree && scope.program.spend())) return leaf(scope, type) ?? simplest(type);
  return scope.random.attempt(scope.isCallFree ? plainMakers : makers, scope, type, depth);
}

function sourcesOf({ program }, type) {
  const known = [...program.types, ...program.guardTypes];
  if (type === Variant)
    return known.filter((each) => isScalar(each) || (/^(class|value)$/.test(each.kind) && !holdsGuard(each)));
  const below = (base) => known.filter((each) => each.inherits(base) && (each === base || each.isFinished));
  if (type.kind === "maybe") return [type.item, ...(type.item.kind === "class" ? below(type.item) : [])];
  return [...below(type), ...widenings.filter(([, to]) => to === type).map(([from]) => from)];
}

/** An expression for where this type is asked for, and which may be converted to it. */
export function converting(scope, type, depth) {
  const { random } = scope;
  if (type.kind === "maybe" && random.chance(0.12)) return { kind: "null", type };
  const cast = type.constructors?.find(({ isCast }) => isCast);
  if (cast && random.chance(0.3))
    return { ...implicit(expression(scope, cast.params[0].type, depth), type), maker: cast };
  const source = random.chance(isScalar(type) ? 0.15 : 0.5) && random.pick(sourcesOf(scope, type));
  const value = expression(scope, source || type, depth);
  // Storm's code generator cannot slice a result.
  const slicesResult = type.kind === "value" && value.type !== type && value.kind !== "variable";
  return slicesResult && scope.program.portable ? expression(scope, type, depth) : implicit(value, type);
}

/** A new object of any of a class's descendants, for where the class is asked for. */
export function descendantFor(scope, type, depth) {
  const source = scope.random.pick(sourcesOf(scope, type).filter((each) => !each.abstract));
  return source ? implicit(newValue(scope, source, depth), type) : simplest(type);
}

export function descendantAs(scope, type, depth) {
  const made = descendantFor(scope, type, depth);
  return made.kind === "implicit" ? exactly(made.value, type) : made;
}
