// Operands that make the order of evaluation show: by saying when they run, or by changing what has been used so far.

import { assign, binary, block, call, convert, literal, Routine, read } from "../model/nodes.mjs";
import { holdsGuard, isNumber, Void } from "../model/types.mjs";
import { changeOf } from "./changes.mjs";
import { converting, expression } from "./expressions.mjs";
import { scopeOf } from "./functions.mjs";
import { newValue } from "./new-values.mjs";
import { pickPath, remember } from "./paths.mjs";
import { LOUD, QUIET } from "./scope.mjs";
import { delay, trace } from "./statements.mjs";

/** A call of a new function without a thread. `write` gives its statements and its result. A delay keeps it from being inlined. */
export function callOfHelper(caller, result, args, effects, write, delayShare = 0.6) {
  const { program, random } = caller;
  const params = args.map(({ type }) => caller.variable(type));
  const routine = new Routine({ name: program.names.fresh("f"), params, result, effects });
  const scope = scopeOf(program, routine).inner({ room: 0 });
  const [steps, value] = program.nested(() => write(scope, params));
  routine.body = block([...steps, random.chance(delayShare) && delay(scope)].filter(Boolean), value);
  program.definitions.push(routine);
  return call(routine, args);
}

/** Passes a value through a function that prints. */
export function announced(scope, value) {
  const isPassable = scope.effects === LOUD && !/^(implicit|null)$/.test(value.kind) && value.type !== Void;
  if (!isPassable) return value;
  return callOfHelper(scope, value.type, [value], LOUD, (inner, [given]) => [[trace(inner)], read(given)]);
}

/** Writes operands, now and then so that each one prints. */
export function operandList(scope, items, write) {
  const announces = items.length > 1 && scope.random.chance(0.15);
  return items.map((item, at) => (announces ? announced(scope, write(item, at)) : write(item, at)));
}

export function ancestorsOf(path) {
  return path ? [path, ...ancestorsOf(path.parent)] : [];
}

/** An expression that first changes the place, or something that leads to it. */
export function disturbing(scope, path, type, depth) {
  const { random } = scope;
  const ancestors = ancestorsOf(path);
  const container = ancestors.find((each) => each !== path && each.type.parts.length > 0);
  const victim = (random.chance(0.7) && container) || random.pick(ancestors);
  const holder = random.chance(0.25) && random.pick(ancestors.filter(({ assignable }) => assignable));
  if (holder)
    return block([assign(holder.make(scope, 0), newValue(scope, holder.type, 1))], expression(scope, type, 0));
  const isShared = victim.type.kind === "class" || victim.type.parts.length > 0;
  if (isShared && !holdsGuard(victim.type) && !holdsGuard(type) && random.chance(0.5)) {
    return callOfHelper(scope, type, [victim.make(scope, 0)], Math.max(scope.effects, QUIET), (inner, [given]) => {
      const own = { root: given, type: given.type, assignable: false, make: () => read(given) };
      remember(inner, own);
      return [random.several(1, 2, () => changeOf(inner, own, 0)), converting(inner, type, 1)];
    });
  }
  const inner = scope.inner({ room: 0 });
  return block([changeOf(inner, victim, 0)].filter(Boolean), expression(inner, type, depth - 1));
}

/** A number that depends on several of those in reach, so that a change to any of them shows. */
export function digest(scope, type) {
  const terms = scope.random
    .several(2, 3, () =>
      pickPath(scope, (path) => path.type.kind === "integer" || (path.type === type && isNumber(type))),
    )
    .filter(Boolean)
    .map((path) => convert(path.make(scope, 0), type));
  const scaled = (sum) => binary("*", sum, literal(type, type.kind === "real" ? 3 : 3n));
  return terms.length > 0 ? terms.reduce((sum, term) => binary("+", scaled(sum), term)) : undefined;
}
