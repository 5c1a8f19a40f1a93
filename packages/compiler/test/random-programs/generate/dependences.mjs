// A loop that reads a number, changes it in some roundabout way, and reads it again. The optimiser must see the change.
import {
  assign,
  binary,
  block,
  branch,
  call,
  compare,
  construct,
  declare,
  library,
  literal,
  Routine,
  read,
  step,
  test,
  walk,
} from "../model/nodes.mjs";
import { functionOf, futureOf, Int, isNumber, Nat, Void } from "../model/types.mjs";
import { bump, checksum, numbersIn } from "./checksums.mjs";
import { pause } from "./concurrency.mjs";
import { smallLiteral } from "./literals.mjs";
import { newValue } from "./new-values.mjs";
import { pickPath } from "./paths.mjs";
import { QUIET } from "./scope.mjs";
import { placeOf, seenFrom } from "./sharing.mjs";
import { caught, delay, show } from "./statements.mjs";

const throwing = ({ program }) => ({
  kind: "throw",
  type: Void,
  value: construct(program.failures[0].constructors[0], []),
});

function attempt(scope, steps) {
  const variable = scope.variable(scope.program.failures[0], { name: scope.program.names.plain("e") });
  return { kind: "try", type: Void, body: block(steps), handlers: [{ variable, body: block([]) }] };
}

/** A call of a function that makes the change, and then does `after`. A value's variable cannot be reached from there. */
function changingCall(scope, place, after = []) {
  const { program, random } = scope;
  const { root } = place.path;
  const isGlobal = program.globals.includes(root);
  const params = isGlobal ? [] : [scope.variable(root.type)];
  const change = bump(scope, isGlobal ? place : seenFrom(place, root, params[0]));
  const body = block([change, random.chance(0.5) && delay(scope), ...after].filter(Boolean));
  const routine = new Routine({
    name: program.names.fresh("f"),
    params,
    result: Void,
    thread: scope.thread,
    effects: QUIET,
    body,
  });
  program.definitions.push(routine);
  return call(routine, isGlobal ? [] : [read(root)]);
}

function ways(scope, place, sometimes) {
  const { program } = scope;
  const change = () => bump(scope, place);
  const idle = () => block([delay(scope)].filter(() => scope.random.chance(0.3)));
  const viaObject = () => {
    const object = scope.variable(functionOf(Void, []));
    const lambda = { kind: "lambda", type: object.type, params: [], body: block([changingCall(scope, place)]) };
    return [declare(object, lambda), library("call", Void, read(object))];
  };
  return [
    [1, () => [change()]],
    [2, () => [branch(sometimes(), block([change()]))]],
    [3, () => [branch(sometimes(), idle(), block([change()]))]],
    [2, () => [changingCall(scope, place)]],
    [1, () => [attempt(scope, [branch(sometimes(), block([changingCall(scope, place, [throwing(scope)])]))])]],
    [1, () => [attempt(scope, [change(), branch(sometimes(), block([throwing(scope)]))])]],
    [1, viaObject],
    [
      1,
      () =>
        program.features.flow && [{ kind: "try", type: Void, body: idle(), handlers: [], cleanup: block([change()]) }],
    ],
  ];
}

function dependentLoop(scope, sum) {
  const { random } = scope;
  const isChangeable = ({ type, assignable, parent }) => isNumber(type) && assignable && parent?.type.kind !== "map";
  const isShared = (path) => isChangeable(path) && (path.parent || scope.program.globals.includes(path.root));
  const path =
    (random.chance(0.3) && pickPath(scope, (each) => isShared(each) && !each.parent)) || pickPath(scope, isShared);
  if (!path) return undefined;
  const place = placeOf(scope, path);
  // The function that changes it is given only the root, so a key must need no other variable.
  let needsOthers = false;
  walk(place(), ({ variable }) => {
    needsOthers ||= variable !== undefined && variable !== path.root;
  });
  if (needsOthers) return undefined;
  const [counter, earlier] = [scope.variable(Nat), scope.variable(path.type)];
  const sometimes = () =>
    test(compare("==", binary("%", read(counter), literal(Nat, 2n)), smallLiteral(scope, Nat, 0, 1)));
  const mix = (...places) =>
    assign(read(sum), binary("+", binary("*", read(sum), literal(Int, 31n)), checksum(scope, Int, places)));
  const isEven = () =>
    test(compare("==", binary("%", checksum(scope, Int, [place]), literal(Int, 2n)), literal(Int, 0n)));
  const byAnotherThread = scope.program.features.yields && random.chance(0.6);
  const inStep = !byAnotherThread && random.chance(0.2);
  const change = byAnotherThread ? [pause()] : inStep ? [] : random.attempt(ways(scope, place, sometimes));
  const retested = [
    branch(isEven(), block([...change, branch(isEven(), block([step("+", read(sum))]))]), block([bump(scope, place)])),
  ];
  const steps = random.chance(0.3) ? retested : [declare(earlier, place()), ...change, mix(place, () => read(earlier))];
  const loop = {
    kind: "for",
    type: Void,
    start: { ...declare(counter, literal(Nat, 0n)), isVital: true },
    condition: compare("<", read(counter), literal(Nat, 4n)),
    next: block([inStep && bump(scope, place), step("+", read(counter))].filter(Boolean)),
    body: block([...steps, mix(place)]),
  };
  const spawn = () => ({ kind: "spawn", type: futureOf(Void), call: changingCall(scope, place) });
  return byAnotherThread ? block([spawn(), loop]) : loop;
}

export function dependenceSteps(caller) {
  const { program, random } = caller;
  const hasNumbers = (type) =>
    (type.item ?? type).kind !== "actor" && numbersIn(() => ({ type: type.item ?? type })).length > 0;
  const isHolder = (type) => (type.kind === "array" || (type.kind === "class" && type.isFinished)) && hasNumbers(type);
  const types = random.several(
    2,
    2,
    () => (random.chance(0.6) && caller.pickType((type) => type.fields && isHolder(type))) || caller.pickType(isHolder),
  );
  const params = types.map((type) => caller.variable(type));
  const scope = caller.inner({ variables: params, recent: [], isCallFree: true });
  const sum = scope.variable(Int);
  const loops = random.several(2, 3, () => dependentLoop(scope, sum)).filter(Boolean);
  const body = block([{ ...declare(sum, literal(Int, 1n)), isVital: true }, ...loops], read(sum));
  const routine = new Routine({
    name: program.names.fresh("f"),
    params,
    result: Int,
    thread: caller.thread,
    effects: QUIET,
    body,
  });
  program.definitions.push(routine);
  return caught(caller, [
    show(
      caller,
      call(
        routine,
        types.map((type) => newValue(caller, type, 1)),
      ),
    ),
  ]);
}
