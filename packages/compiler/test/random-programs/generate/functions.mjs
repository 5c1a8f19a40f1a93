// Functions are made when an expression wants one, and can be called once they are finished. So the only recursion is
// that of recursion.mjs, and of virtual calls.

import { block, Routine, read } from "../model/nodes.mjs";
import { holdsGuard, Int, isContainer, isObject, sequenceOf, Void } from "../model/types.mjs";
import { changeOf } from "./changes.mjs";
import { checksum } from "./checksums.mjs";
import { converting } from "./expressions.mjs";
import { pickPath } from "./paths.mjs";
import { LOUD, PURE, Scope } from "./scope.mjs";
import { delay, show, statements, trace } from "./statements.mjs";

/** The scope of a function's body. */
export function scopeOf(program, { params, result, thread, effects, self }) {
  const scope = new Scope(program, { result, thread, effects, self, room: 1 });
  return scope.add(...(self ? [self] : []), ...params);
}

/** Small bodies are inlined, and one with a loop never is. */
export function bodyFor(scope, result, opening = []) {
  const { random } = scope;
  const isShared = ({ type, root }) => root === scope.self || isContainer(type) || isObject(type);
  const shared = scope.effects > PURE && random.chance(0.6) && pickPath(scope, isShared);
  const places = scope.variables.map((variable) => () => read(variable));
  const steps = [
    ...opening,
    random.chance(0.5) && trace(scope),
    shared && changeOf(scope, shared, 1),
    ...statements(scope, 0, random.pick([0, 1, 3])),
    scope.effects === LOUD && random.chance(0.5) && show(scope, checksum(scope, Int, places)),
    random.chance(0.25) && delay(scope),
  ];
  const summary = result.kind === "integer" && random.chance(0.5) && checksum(scope, result, places);
  return block(
    steps.filter(Boolean),
    result === Void ? undefined : summary || converting(scope, result, random.between(1, 2)),
  );
}

export function headingFor(caller, result, types, details) {
  const { program, random } = caller;
  const effects = random.chance(0.6) ? caller.effects : random.between(PURE, caller.effects);
  const mayBeBound = effects > PURE && ![result, ...types].some(holdsGuard) && random.chance(0.3);
  const thread = mayBeBound ? random.pick([caller.thread, "Compiler", ...program.threads]) : undefined;
  const params = types.map((type) => caller.variable(type));
  return new Routine({ name: program.names.fresh("f"), params, result, effects, thread, ...details });
}

/** Gives nothing if the program has enough functions. */
export function newFunction(caller, result, types) {
  const { program } = caller;
  if (!program.mayAddFunction()) return undefined;
  const routine = headingFor(caller, result, types);
  routine.body = program.nested(() => bodyFor(scopeOf(program, routine), result));
  return program.addFunction(routine);
}

export function newIterator(caller, item) {
  const { program, random } = caller;
  const types = random.several(0, 2, () => caller.pickType());
  const routine = headingFor(caller, sequenceOf(item), types, { thread: undefined });
  const scope = scopeOf(program, routine).inner({ result: Void, yields: item, room: 2 });
  const handOut = () => ({ kind: "yield", type: Void, value: converting(scope, item, 2), isVital: true });
  const body = () => block([...statements(scope, 0, 2), handOut(), ...statements(scope, 1, 3)]);
  routine.body = program.nested(body);
  if (random.chance(0.5)) {
    const cleanup = block(statements(scopeOf(program, routine).closed(), 1, 1));
    routine.body = block([{ kind: "try", type: Void, body: routine.body, handlers: [], cleanup, isVital: true }]);
  }
  return program.addFunction(routine);
}
