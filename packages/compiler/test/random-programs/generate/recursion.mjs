// Functions that call themselves or one another. The first parameter counts down, so they end.

import {
  binary,
  block,
  branch,
  call,
  compare,
  convert,
  declare,
  leave,
  literal,
  read,
  step,
  test,
} from "../model/nodes.mjs";
import { arrayOf, Int, isNumber, Long, Nat, Str, Word } from "../model/types.mjs";
import { bump, checksum } from "./checksums.mjs";
import { converting, expression } from "./expressions.mjs";
import { headingFor, scopeOf } from "./functions.mjs";
import { digest } from "./interference.mjs";
import { smallLiteral } from "./literals.mjs";
import { pickPath } from "./paths.mjs";
import { PURE, QUIET } from "./scope.mjs";
import { declaration, statements } from "./statements.mjs";

function bodyOf(program, routine, group) {
  const { random } = program;
  const { result, params } = routine;
  const scope = scopeOf(program, routine).inner({ isCallFree: random.chance(0.6) });
  const fuel = read(params[0]);
  const outcome = () => (result !== Str && random.chance(0.7) && digest(scope, result)) || expression(scope, result, 1);
  const base = branch(test(compare("<=", fuel, literal(Int, 0n))), block([leave(outcome())]));
  const steps = [
    { ...base, isVital: true },
    ...random.several(0, random.pick([0, 2]), () => declaration(scope, random.chance(0.5) ? arrayOf(Int) : undefined)),
    ...statements(scope, 0, scope.isCallFree ? 0 : 1),
  ];
  const shared = result !== Str && params.find(({ type }) => type.kind === "class");
  if (shared && routine.effects > PURE) steps.push(bump(scope, () => read(shared), "directly"));
  // What its own objects do to themselves is no effect of the function's.
  const inArguments = scope.inner({ effects: Math.max(scope.effects, QUIET), result: undefined });
  const drawn = (type) => {
    const isOwn = (path) =>
      path.type.kind === "integer" && path.assignable && path.parent && !params.includes(path.root);
    const path = type.kind === "integer" && pickPath(scope, isOwn);
    return path && convert(step("+", path.make(scope, 0)), type);
  };
  const passedOn = (type) => {
    const param = random.pick(params.filter((each) => each.type === type));
    return param && read(param);
  };
  const again = () => {
    const callee = random.pick(group);
    const rest = callee.params
      .slice(1)
      .map(
        ({ type }) =>
          (random.chance(0.3) && drawn(type)) ||
          (random.chance(isNumber(type) ? 0.5 : 0.9) && passedOn(type)) ||
          converting(inArguments, type, 2),
      );
    return call(callee, [binary("-", fuel, smallLiteral(scope, Int, 1, 2)), ...rest]);
  };
  const named = () => {
    const variable = scope.variable(result);
    steps.push(declare(variable, again()));
    return read(variable);
  };
  const last = random.attempt([
    [3, again],
    [3, () => shared && binary("+", again(), checksum(scope, result, [() => read(shared)]))],
    [2, () => binary("+", expression(scope, result, 1), again())],
    [4, () => binary(result === Str ? "+" : random.pick(["+", "-"]), again(), again())],
    [2, () => binary("+", binary("+", named(), named()), outcome())],
  ]);
  return block(steps.filter(Boolean), last);
}

/** Gives a call of a new function that recurses. */
export function recursiveCall(caller) {
  const { program, random } = caller;
  const result = random.pick([Int, Int, Nat, Long, Word, Str].filter((type) => program.types.includes(type)));
  const effects = random.pick([PURE, PURE, PURE, QUIET, QUIET, caller.effects]);
  const objects = [effects === QUIET && caller.pickType((type) => type.kind === "class" && type.isFinished)].filter(
    Boolean,
  );
  const group = random.several(1, random.pick([1, 1, 3]), () => {
    const others = random.several(1, 3, () => (random.chance(0.7) ? result : caller.pickType()));
    const routine = headingFor(caller, result, [Int, ...others, ...objects], { effects, thread: undefined });
    routine.params[0].fixed = true;
    return routine;
  });
  for (const routine of group) routine.body = program.nested(() => bodyOf(program, routine, group));
  program.definitions.push(...group);
  const rest = group[0].params.slice(1).map(({ type }) => converting(caller, type, 1));
  return call(group[0], [smallLiteral(caller, Int, 2, 6), ...rest]);
}
