import { block, call, convert, Routine, read } from "../model/nodes.mjs";
import * as types from "../model/types.mjs";
import { arithmeticCalls } from "./arithmetic.mjs";
import { bump } from "./checksums.mjs";
import { pause, probe } from "./concurrency.mjs";
import { dependenceSteps } from "./dependences.mjs";
import { expression } from "./expressions.mjs";
import { kernelCalls } from "./kernels.mjs";
import { recursiveCall } from "./recursion.mjs";
import { LOUD, Scope } from "./scope.mjs";
import { sharingSteps } from "./sharing.mjs";
import { caught, declaration, show, statement, statements } from "./statements.mjs";

const { Byte, Int, Nat, Void } = types;

/** Declares some variables, and then changes and prints them in rounds. */
function defineScenario(program) {
  const { random, features } = program;
  const isBound = features.globals || features.guards || (features.yields && program.portable);
  const thread = isBound && random.chance(0.85) ? "Compiler" : undefined;
  const scope = new Scope(program, { thread, result: Void });
  program.allow(25, 2);
  const holdsOwnType = (type) => types.isContainer(type) && type.item.fields;
  const composite = () =>
    (random.chance(0.4) && scope.pickType(holdsOwnType)) || scope.pickType((type) => !types.isScalar(type));
  const locals = random.several(3, 5, (at) =>
    declaration(scope, at % 3 === 2 ? scope.pickType(types.isScalar) : composite()),
  );
  // Printing a variable makes it escape, so some are left for the optimiser to take apart.
  const watched = scope.variables.filter(() => random.chance(0.85));
  const state = (share) => show(scope, ...watched.filter(() => random.chance(share)).map(read));
  // A `try` limits what the optimiser may do in its function.
  const isCareful = random.chance(0.75);
  const round = () => {
    program.allow(25, 2);
    const work = isCareful ? caught(scope, statements(scope.inner(), 1, 2)) : statement(scope);
    return [work, random.chance(0.5) && probe(scope), state(0.5)];
  };
  const body = block([...locals, ...random.several(2, 4, round).flat(), state(1)].filter(Boolean));
  const routine = new Routine({
    name: program.names.plain("scenario"),
    params: [],
    result: Void,
    thread,
    effects: LOUD,
    body,
  });
  program.definitions.push(routine);
  return routine;
}

/** A function that does one kind of thing densely. Gives its call. */
function defineExercise(program, make) {
  program.allow(30, 1);
  const thread = program.features.globals ? "Compiler" : undefined;
  const scope = new Scope(program, { thread });
  const global = program.random.pick(program.globals.filter((each) => each.thread === thread && !each.fixed));
  const change =
    global && program.random.chance(0.3) && bump(scope, () => ({ kind: "global", type: global.type, global }));
  const body = block([change, make(scope)].filter(Boolean));
  const routine = new Routine({
    name: program.names.plain("exercise"),
    params: [],
    result: Void,
    thread,
    effects: LOUD,
    body,
  });
  program.definitions.push(routine);
  return call(routine, []);
}

function recursiveCalls(scope) {
  return block(scope.random.several(2, 3, () => caught(scope, [show(scope, recursiveCall(scope))])));
}

export function defineMain(program) {
  const { random } = program;
  const scope = new Scope(program, { thread: "Compiler" });
  // Few parts make for more decisions about the whole program, such as to flatten a value or to call directly.
  const parts = [
    [program.features.guards || program.features.spawn ? 12 : 7, () => call(defineScenario(program), [])],
    [1.8, () => defineExercise(program, arithmeticCalls)],
    [program.features.yields ? 10 : 5, () => defineExercise(program, kernelCalls)],
    [2.5, () => defineExercise(program, sharingSteps)],
    [program.features.yields ? 4 : 2, () => defineExercise(program, dependenceSteps)],
    [1, () => defineExercise(program, recursiveCalls)],
  ];
  const scenarios = random.several(1, 1 + program.size, () => random.attempt(parts));
  const globals = program.globals.filter(({ thread }) => thread === "Compiler");
  const steps = scenarios.flatMap((each, at) => [
    at === scenarios.length - 1 && random.chance(0.3) ? each : caught(scope, [each]),
    probe(scope),
  ]);
  if (program.features.yields || program.locking) steps.push(pause(), pause());
  steps.push(show(scope, ...globals.map((global) => ({ kind: "global", type: global.type, global }))));
  const exitCode = convert(convert(expression(scope, Nat, 0), Byte), Int);
  const body = block(steps.filter(Boolean), exitCode);
  program.main = new Routine({ name: "main", params: [], result: Int, thread: "Compiler", effects: LOUD, body });
  program.definitions.push(program.main);
}
