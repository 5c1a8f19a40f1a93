import {
  assign,
  binary,
  block,
  branch,
  call,
  compare,
  convert,
  declare,
  library,
  literal,
  read,
  step,
  test,
  update,
} from "../model/nodes.mjs";
import { Bool, Char, Int, Nat, Str, Void } from "../model/types.mjs";
import { argumentsFor } from "./calls.mjs";
import { changeOf } from "./changes.mjs";
import { weakCast } from "./conditions.mjs";
import { expression } from "./expressions.mjs";
import { newIterator } from "./functions.mjs";
import { callOfHelper, digest } from "./interference.mjs";
import { smallLiteral } from "./literals.mjs";
import { pickPath } from "./paths.mjs";
import { PURE } from "./scope.mjs";
import { delay, statements } from "./statements.mjs";

function bodyScope(scope, ...variables) {
  return scope.inner({ inLoop: true, room: scope.room - 1 }).add(...variables);
}

function counting(counter, from, condition, next, body) {
  return { kind: "for", type: Void, start: { ...declare(counter, from), isVital: true }, condition, next, body };
}

export function countedLoop(scope, body = (inner) => statements(inner, 1, 3)) {
  const { random } = scope;
  const type = random.chance(0.6) ? Nat : scope.pickType(({ kind }) => kind === "integer");
  const counter = scope.variable(type, { fixed: true, counts: type === Nat });
  const [index, turns] = [read(counter), smallLiteral(scope, type, 1, 5)];
  const made = block(body(bodyScope(scope, counter)));
  if (random.chance(0.15))
    return counting(counter, turns, compare(">", index, literal(type, 0n)), step("-", index), made);
  const next = random.chance(0.8) ? step("+", index, random.chance(0.3)) : update("+", index, literal(type, 2n));
  return counting(counter, literal(type, 0n), compare(random.pick(["<", "<", "<="]), index, turns), next, made);
}

/** The counter is stepped first, since `continue` goes back to the top. */
function openLoop(scope) {
  const { random } = scope;
  const fuel = scope.variable(Int, { fixed: true });
  const hasFuel = compare(">", step("-", read(fuel)), literal(Int, 0n));
  const stop = branch(
    test({ kind: "unary", type: Bool, operator: "!", value: hasFuel }),
    block([{ kind: "break", type: Void }]),
  );
  const inner = bodyScope(scope, fuel);
  const loop = random.attempt([
    [2, () => ({ kind: "while", condition: test(hasFuel), body: block(statements(inner, 1, 3)) })],
    [
      1,
      () => {
        const cast = weakCast(scope.closed(), 1);
        return (
          cast && {
            kind: "while",
            condition: cast.condition,
            body: block([stop, ...statements(bodyScope(cast.inner), 1, 2)]),
          }
        );
      },
    ],
    [
      2,
      () => {
        const first = block([stop, ...statements(inner, 1, 2)]);
        return {
          kind: "do",
          first,
          condition: test(expression(inner.closed(), Bool, 1)),
          body: block(statements(inner.inner(), 0, 2)),
        };
      },
    ],
  ]);
  return block([declare(fuel, smallLiteral(scope, Int, 1, 4)), { ...loop, type: Void }]);
}

function rangeLoop(scope) {
  const type = scope.pickType((each) => /^(array|map|set|queue|text)$/.test(each.kind));
  const value = expression(scope, type, 1);
  const hasKey = /^(array|map)$/.test(type.kind) && scope.random.chance(0.5);
  const key = hasKey
    ? scope.variable(type.kind === "map" ? type.parts[0] : Nat, { counts: type.kind === "array" })
    : undefined;
  const item = scope.variable(type === Str ? Char : type.item);
  const body = block(statements(bodyScope(scope, ...(key ? [key] : []), item), 1, 3));
  return { kind: "range", type: Void, key, item, value, body };
}

function sequenceLoop(scope) {
  const { program } = scope;
  if (!program.features.flow || !program.mayAddFunction()) return undefined;
  const item = scope.variable(scope.pickType());
  const routine = newIterator(scope, item.type);
  const value = call(routine, argumentsFor(scope, routine, 2));
  return { kind: "range", type: Void, item, value, body: block(statements(bodyScope(scope, item), 1, 3)) };
}

/** The scalars in a place, through the members of values. */
function scalarsIn(place) {
  if (place.type.kind === "integer" || place.type.kind === "real") return [place];
  const fields = place.type.kind === "value" ? place.type.allFields.filter(({ fixed }) => !fixed) : [];
  return fields.flatMap((field) => scalarsIn({ kind: "field", type: field.type, object: place, field }));
}

/** A call that only computes, and is never inlined. Turns that make one are worth spreading. */
function work(scope, type) {
  const param = scope.pickType(({ kind }) => kind === "integer");
  if (scope.random.chance(0.3)) return expression(scope, type, 2);
  const given = (scope.random.chance(0.7) && digest(scope, param)) || expression(scope, param, 1);
  return callOfHelper(scope, type, [given], PURE, (inner, [number]) => [
    [delay(inner)],
    binary("+", convert(read(number), type), expression(inner, type, 1)),
  ]);
}

/** One turn for each element of an array. These are the loops that the optimiser and --parallel look for. */
export function elementLoop(scope, path = pickPath(scope, ({ type }) => type.kind === "array")) {
  if (!path) return undefined;
  const { random } = scope;
  const counter = scope.variable(Nat, { fixed: true, counts: true });
  const array = () => path.make(scope, 0);
  const element = () => library("[]", path.type.item, array(), read(counter));
  const inner = bodyScope(scope, counter).inner({ effects: random.chance(0.8) ? PURE : scope.effects });
  const store = () => {
    const target = random.pick(scalarsIn(element()));
    if (!target) return assign(element(), expression(inner, path.type.item, 2));
    return random.chance(0.7)
      ? update("+", target, work(inner, target.type))
      : assign(target, work(inner, target.type));
  };
  const total = () => {
    const sum = pickPath(scope, ({ type, assignable, parent }) => type.kind === "integer" && assignable && !parent);
    const part = random.pick(scalarsIn(element()).filter(({ type }) => type.kind === "integer"));
    return (
      sum &&
      update("+", sum.make(scope, 0), part && random.chance(0.6) ? convert(part, sum.type) : work(inner, sum.type))
    );
  };
  const other = () => {
    const changed = pickPath(inner, () => true);
    return changed && changeOf(inner, changed, 1);
  };
  const nested = () => inner.room >= 0 && elementLoop(inner);
  const turn = () =>
    random.attempt([
      [5, store],
      [3, total],
      [1, other],
      [1, nested],
    ]);
  const goesOn = compare("<", read(counter), library("count", Nat, array()));
  return counting(counter, literal(Nat, 0n), goesOn, step("+", read(counter)), block(random.several(1, 2, turn)));
}

export const loopMakers = [
  [3, (scope) => countedLoop(scope)],
  [1.2, openLoop],
  [2, rangeLoop],
  [1.5, sequenceLoop],
  [3, (scope) => elementLoop(scope)],
];
