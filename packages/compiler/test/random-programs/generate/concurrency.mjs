// User threads that take turns, and guards with the code that shows when they end.

import {
  assign,
  blank,
  block,
  call,
  declare,
  Global,
  library,
  literal,
  print,
  Routine,
  read,
  text,
  Variable,
} from "../model/nodes.mjs";
import { arrayOf, Bool, futureOf, Guard, Indent, Lock, Nat, Str, StrBuf, Void } from "../model/types.mjs";
import { spawnGiving } from "./calls.mjs";
import { expression } from "./expressions.mjs";
import { callOfHelper } from "./interference.mjs";
import { LOUD } from "./scope.mjs";
import { caught, declaration, earlyExit, show, statement, statements, trace } from "./statements.mjs";

export const pause = () => ({ kind: "pause", type: Void });

/** Defines a lock, the function that gives it, and one that tells whether it is held by having another thread try it. */
export function defineLocking(program) {
  const { names } = program;
  const define = (name, params, result, body) =>
    new Routine({ name: names.plain(name), params, result, body, thread: "Compiler", effects: LOUD });
  const lock = new Global({ name: names.plain("lock"), type: Lock, thread: "Compiler", value: blank(Lock) });
  const theLock = () => ({ kind: "global", type: Lock, global: lock });
  const [given, own] = [0, 1].map(() => new Variable({ name: "waits", type: arrayOf(Bool) }));
  const waits = (variable) => library("[]", Bool, read(variable), literal(Nat, 0n));
  const guard = declare(new Variable({ name: "guard", type: Guard }), { kind: "guard", type: Guard, value: theLock() });
  const take = define("take", [given], Void, block([guard, assign(waits(given), literal(Bool, false))]));
  const steps = [
    declare(own, { kind: "array", type: own.type, items: [literal(Bool, true)] }),
    { kind: "spawn", type: futureOf(Void), call: call(take, [read(own)]) },
    pause(),
  ];
  program.locking = {
    shared: define("sharedLock", [], Lock, block([], theLock())),
    isHeld: define("isHeld", [], Bool, block(steps, waits(own))),
  };
  program.definitions.push(lock, take, ...Object.values(program.locking));
}

export function probe(scope) {
  const { locking, portable, isNested } = scope.program;
  // Storm keeps some copies of an argument until the caller's statement ends.
  return locking && scope.effects === LOUD && !(portable && isNested)
    ? show(scope, call(locking.isHeld, []))
    : undefined;
}

/** A guard is passed along with operands that may leave early. */
function amongArguments(scope, type) {
  const risky = () => block([earlyExit(scope, 0.7)], expression(scope, Nat, 0));
  const args = scope.random.shuffled([expression(scope, type, 1), risky(), ...scope.random.several(0, 1, risky)]);
  return callOfHelper(scope, Void, args, LOUD, (inner) => [[trace(inner)], undefined]);
}

function guarded(scope) {
  const { program, random } = scope;
  if (!program.locking) return undefined;
  const inner = scope.inner({ room: scope.room - 1 });
  const type = random.pick(program.guardTypes);
  const holding = random.attempt([
    [5, () => declaration(inner, type)],
    [2, () => expression(inner, type, 3)],
    [3, () => amongArguments(inner, type)],
  ]);
  const body = [holding, ...statements(inner, 0, 2), random.chance(0.4) && probe(inner)];
  return block([caught(scope, body.filter(Boolean)), probe(scope)].filter(Boolean));
}

function indented(scope) {
  if (scope.effects < LOUD || !scope.program.features.guards) return undefined;
  const buffer = scope.variable(StrBuf);
  const write = (value) => ({ kind: "write", type: Void, buffer: read(buffer), value });
  const line = (inner) => [write(expression(inner, Str, 0)), write(text("|\n"))];
  const level = (outer, room) => {
    const inner = outer.inner({ room: 0 });
    const guard = {
      ...declare(scope.variable(Indent), { kind: "guard", type: Indent, value: read(buffer) }),
      style: "direct",
    };
    return block([
      guard,
      ...line(inner),
      statement(inner),
      ...(room > 0 ? [level(inner, room - 1)] : []),
      ...line(inner),
    ]);
  };
  const body = caught(scope, [level(scope, scope.random.between(0, 1))]);
  return block([declare(buffer, blank(StrBuf)), body, ...line(scope), print(library("toS", Str, read(buffer)))]);
}

/** Starts some calls, goes on meanwhile, and then waits for them. */
function interleaved(scope) {
  const { program, random } = scope;
  if (scope.effects < LOUD || !program.features.yields) return undefined;
  const inner = scope.inner({ room: 0 });
  const spawns = random.several(1, 3, () => spawnGiving(inner, undefined, 2, true)).filter(Boolean);
  if (spawns.length === 0) return undefined;
  const futures = spawns.map((spawn) => declare(scope.variable(spawn.type), spawn));
  const results = futures.map(({ variable }) => library("result", variable.type.item, read(variable)));
  const meanwhile = random.several(0, 2, () => (random.chance(0.5) ? pause() : statement(inner)));
  return block([
    ...futures,
    ...meanwhile,
    ...random.shuffled(results).map((result) => caught(inner, [show(inner, result) ?? result])),
  ]);
}

export const concurrencyMakers = [
  [6, guarded],
  [1, indented],
  [3, interleaved],
];
