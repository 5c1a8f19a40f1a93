// Statements. Each maker may decline, and adds what it declares to the scope.

import {
  binary,
  block,
  branch,
  compare,
  construct,
  convert,
  declare,
  interpolate,
  leave,
  library,
  literal,
  print,
  read,
  step,
  test,
  text,
} from "../model/nodes.mjs";
import {
  ArrayError,
  Char,
  DivisionByZero,
  Double,
  Exception,
  Int,
  isPrintable,
  Long,
  MapError,
  Nat,
  Str,
  Void,
} from "../model/types.mjs";
import { callGiving, objectCallGiving, spawnedResult } from "./calls.mjs";
import { changeOf } from "./changes.mjs";
import { concurrencyMakers } from "./concurrency.mjs";
import { anyCondition } from "./conditions.mjs";
import { converting, expression } from "./expressions.mjs";
import { ancestorsOf, announced } from "./interference.mjs";
import { smallLiteral } from "./literals.mjs";
import { loopMakers } from "./loops.mjs";
import { newValue } from "./new-values.mjs";
import { pickPath, recentPaths, remember } from "./paths.mjs";
import { recursiveCall } from "./recursion.mjs";
import { LOUD, PURE } from "./scope.mjs";

/** Prints a word of its own, so that its turn shows. */
export function trace(scope) {
  return scope.effects === LOUD ? print(text(scope.program.names.plain("at"))) : undefined;
}

/** A loop that does nothing, and keeps its function from being inlined. */
export function delay(scope) {
  const counter = scope.variable(Int, { name: scope.program.names.plain("i") });
  const condition = compare("<", read(counter), literal(Int, 2n));
  return {
    kind: "for",
    type: Void,
    start: declare(counter, literal(Int, 0n)),
    condition,
    next: step("+", read(counter)),
    body: block([]),
  };
}

/** The parts of an interpolation that show a value, if it can be shown. */
export function shown(value) {
  const { type } = value;
  if (type === Char) return [{ value: convert(value, Nat) }];
  if (isPrintable(type)) return [{ value }];
  return type.kind === "priorityQueue" ? [{ value: library("count", Nat, value) }] : [];
}

/** Six digits hide how a fraction was rounded, and the text of a Nat hides how its sign is kept. */
function sharpened({ random }, value) {
  if (value.type === Nat && random.chance(0.4)) return convert(value, Int);
  if (value.type.kind !== "real" || random.chance(0.4)) return value;
  return convert(binary("*", convert(value, Double), literal(Double, 2 ** 30)), Long);
}

export function show(scope, ...values) {
  const parts = values.map((value) => shown(sharpened(scope.program, value))).filter((each) => each.length > 0);
  return parts.length === 0
    ? undefined
    : print(interpolate(scope.program.names.plain("is"), ...parts.flatMap((each) => [" ", ...each])));
}

export function declaration(scope, type = scope.program.parameterType(scope)) {
  const variable = scope.variable(type);
  const made = {
    ...declare(variable, converting(scope, type, 2)),
    style: scope.random.pick(["typed", "inferred", "direct"]),
  };
  scope.add(variable);
  remember(scope, { root: variable, type, assignable: true, make: () => read(variable) });
  return made;
}

function change(scope, depth = 2) {
  const mayChange = ({ root, parent, type }) =>
    scope.effects > PURE ||
    (scope.variables.includes(root) && root !== scope.self && (!parent || type.kind === "integer"));
  const path = pickPath(scope, mayChange);
  return path && changeOf(scope, path, depth);
}

export function failure(scope) {
  const { program, random } = scope;
  const type = random.pick(program.failures);
  return { kind: "throw", type: Void, value: construct(type.constructors[1], [expression(scope, Int, 0)]) };
}

function exit(scope) {
  const { result, inLoop, random } = scope;
  return random.attempt([
    [3, () => inLoop && { kind: random.pick(["break", "continue"]), type: Void }],
    [2, () => result && leave(result === Void ? undefined : converting(scope, result, 1))],
    [1, () => failure(scope)],
  ]);
}

/** True for about one value in three. */
function seldom(scope) {
  const remainder = binary("%", expression(scope, Nat, 1), literal(Nat, 3n));
  return test(compare("==", remainder, smallLiteral(scope, Nat, 1, 2)));
}

export function earlyExit(scope, likelyShare = 0) {
  const condition = seldom(scope);
  if (scope.random.chance(likelyShare)) condition.value.operator = "!=";
  return branch(condition, block([exit(scope)]));
}

/** Something for the midst of an expression. It tends to disturb what that expression has already used. */
export function sideEffect(scope, depth) {
  const disturb = () => {
    const path = scope.random.pick(recentPaths(scope));
    return path && changeOf(scope, path, depth);
  };
  return scope.random.attempt([
    [6, disturb],
    [2, () => change(scope, depth)],
    [3, () => trace(scope)],
    [1, () => earlyExit(scope)],
    [0.5, () => scope.effects === LOUD && scope.program.features.yields && { kind: "pause", type: Void }],
  ]);
}

function nestedBlock(scope, low = 1, high = 2) {
  return block(statements(scope.inner({ room: scope.room - 1 }), low, high));
}

function conditional(scope) {
  const { condition, inner } = anyCondition(scope, 2);
  return branch(condition, nestedBlock(inner), scope.random.chance(0.5) ? nestedBlock(scope) : undefined);
}

/** A long one is compiled in another way. */
function elseIfChain(scope) {
  const subject = pickPath(scope, ({ type }) => type.kind === "integer");
  if (!subject) return undefined;
  const inner = scope.inner({ room: 0 });
  const arm = (no, at) => {
    const remainder = binary(
      "%",
      at < 2 ? announced(inner, subject.make(inner, 0)) : subject.make(inner, 0),
      literal(subject.type, 16n),
    );
    return branch(
      test(compare("==", remainder, literal(subject.type, BigInt(at)))),
      block([sideEffect(inner.inner(), 0)]),
      no,
    );
  };
  return Array.from({ length: scope.random.pick([3, 14]) }, (_, at) => at).reduceRight(arm, nestedBlock(inner, 1, 1));
}

function unless(scope) {
  const { condition } = anyCondition(scope, 1);
  if (condition.variable && scope.variables.some(({ name }) => name === condition.variable.name)) return undefined;
  const made = {
    kind: "unless",
    type: Void,
    condition,
    body: block([trace(scope)].filter(Boolean)),
    exit: exit(scope),
  };
  if (condition.variable) scope.add(condition.variable);
  return made;
}

export function handlersFor(scope, body, isTotal = scope.random.chance(0.7)) {
  const { program, random } = scope;
  const some = random
    .shuffled([...program.failures, ArrayError, MapError, DivisionByZero])
    .slice(0, random.between(isTotal ? 0 : 1, 1));
  return [...some, ...(isTotal ? [Exception] : [])].map((type) => {
    const variable = scope.variable(type, { name: program.names.plain("e"), fixed: true });
    const made = body(scope.inner());
    if (scope.effects === LOUD) made.statements.unshift(print(library("message", Str, read(variable))));
    return { variable, body: made };
  });
}

export function caught(scope, statementList) {
  return { kind: "try", type: Void, body: block(statementList), handlers: handlersFor(scope, () => block([]), true) };
}

function attempt(scope) {
  const { program, random } = scope;
  const body = nestedBlock(scope, 1, 3);
  const cleanup = program.features.flow && random.chance(0.6) ? nestedBlock(scope.closed(), 1, 1) : undefined;
  const handlers = cleanup && random.chance(0.5) ? [] : handlersFor(scope, (inner) => nestedBlock(inner, 0, 1));
  return { kind: "try", type: Void, body, handlers, cleanup };
}

function recursion(scope) {
  if (scope.effects < LOUD || !scope.program.mayAddFunction()) return undefined;
  return show(scope, recursiveCall(scope));
}

function printing(scope) {
  if (scope.effects < LOUD) return undefined;
  const path = scope.random.chance(0.5) && pickPath(scope, () => true);
  return show(scope, path ? path.make(scope, 1) : expression(scope, scope.pickType(), 3));
}

/** Makes some objects or values of one family, side by side. */
function gathering(scope) {
  const root =
    scope.effects === LOUD && scope.pickType((type) => type.isFinished && !type.base && type.kind !== "actor");
  const relatives = root && scope.program.types.filter((type) => type.inherits(root) && !type.abstract);
  return (
    root &&
    show(
      scope,
      ...scope.random
        .shuffled(relatives)
        .slice(0, 3)
        .map((type) => newValue(scope, type, 2)),
    )
  );
}

function changeOfElement(scope) {
  const isInContainer = (path) => ancestorsOf(path.parent).some(({ type }) => type.parts.length > 0);
  const path = scope.effects > PURE && pickPath(scope, isInContainer);
  return path && changeOf(scope, path, 2);
}

const simpleMakers = [
  [1.5, gathering],
  [5, changeOfElement],
  [4, (scope) => declaration(scope)],
  [7, (scope) => change(scope)],
  [5, printing],
  [3, (scope) => callGiving(scope, undefined, 3)],
  [0.7, (scope) => objectCallGiving(scope, undefined, 2)],
  [0.5, (scope) => spawnedResult(scope, undefined, 3)],
  [1, (scope) => earlyExit(scope)],
  [0.4, unless],
  [1.5, recursion],
  [4, (scope) => scope.yields && { kind: "yield", type: Void, value: converting(scope, scope.yields, 1) }],
];

function compoundMakers() {
  return [[3, conditional], [0.8, elseIfChain], [2, attempt], [0.3, nestedBlock], ...loopMakers, ...concurrencyMakers];
}

export function statement(scope) {
  const nests = scope.room > 0 && !scope.program.spend();
  return scope.random.attempt(nests ? [...simpleMakers, ...compoundMakers()] : simpleMakers, scope);
}

export function statements(scope, low, high) {
  return scope.random.several(low, high, () => statement(scope));
}
