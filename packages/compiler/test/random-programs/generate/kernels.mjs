// Functions that only compute: a few variables, loops and tests that come back to them, and a checksum of it all.
// This is the code that the optimiser works hardest on.
import {
  assign,
  binary,
  block,
  branch,
  call,
  compare,
  declare,
  leave,
  library,
  literal,
  Routine,
  read,
  step,
  test,
  update,
  Variable,
} from "../model/nodes.mjs";
import { arrayOf, Bool, futureOf, Int, isNumber, Long, maybeOf, Nat, Void, Word } from "../model/types.mjs";
import { bump, checksum, numbersIn } from "./checksums.mjs";
import { crowdedTable, longArray } from "./crowds.mjs";
import { converting, expression } from "./expressions.mjs";
import { scopeOf } from "./functions.mjs";
import { callOfHelper } from "./interference.mjs";
import { chainOfTests, interrupted, maybeInLoop, valueCall, waiting, wideMember } from "./kernel-shapes.mjs";
import { smallLiteral } from "./literals.mjs";
import { COMPARISONS, operatorsOf, rightOperand } from "./operations.mjs";
import { pickPath } from "./paths.mjs";
import { PURE, QUIET } from "./scope.mjs";
import { caught, declaration, delay, show } from "./statements.mjs";

const placesIn = (scope) => scope.variables.map((variable) => () => read(variable));

export function mixIn(scope, places) {
  const { sum } = scope.kernel;
  return assign(
    read(sum),
    binary("+", binary("*", read(sum), literal(sum.type, 31n)), checksum(scope, sum.type, places)),
  );
}

export function observe(scope) {
  const paths = scope.random.several(1, 2, () => pickPath(scope, ({ type }) => isNumber(type) || type.fields));
  return mixIn(
    scope,
    paths.filter(Boolean).map((path) => () => path.make(scope, 0)),
  );
}

/** An earlier test often comes again, since the optimiser remembers outcomes. */
function comparison(scope) {
  const { random, kernel } = scope;
  const earlier = random.pick(
    kernel.tests.filter(({ roots }) => roots.every((root) => scope.variables.includes(root))),
  );
  if (earlier && random.chance(0.5)) return earlier.make();
  const left = random.pick(scope.variables.filter(({ type }) => type.kind === "integer"));
  const right =
    random.chance(0.5) && random.pick(scope.variables.filter((each) => each.type === left.type && each !== left));
  const [operator, bound, divisor] = [
    random.pick(COMPARISONS),
    smallLiteral(scope, left.type, 0, 3),
    random.pick([0n, 2n, 3n]),
  ];
  const subject = () => (right || !divisor ? read(left) : binary("%", read(left), literal(left.type, divisor)));
  const make = () => compare(operator, subject(), right ? read(right) : { ...bound });
  kernel.tests.push({ roots: right ? [left, right] : [left], make });
  return make();
}

export function condition(scope) {
  const { random } = scope;
  return test(
    random.chance(0.4) ? binary(random.pick(["&", "&", "|"]), comparison(scope), comparison(scope)) : comparison(scope),
  );
}

/** A block that ends by looking at what it has declared. */
export function nested(scope, details = {}, opening = []) {
  const inner = scope.inner({ room: scope.room - 1, ...details });
  const known = new Set(scope.variables);
  const steps = [...opening, ...scope.random.several(1, 3, () => kernelStatement(inner))];
  const seen = inner.variables.filter((variable) => !known.has(variable) || scope.random.chance(0.5));
  return block([
    ...steps,
    mixIn(
      inner,
      seen.filter((each) => each !== scope.kernel.sum).map((each) => () => read(each)),
    ),
  ]);
}

function copied(scope) {
  const path = pickPath(scope, ({ type }) => isNumber(type) || type.fields);
  const variable = scope.variable(path.type);
  const made = declare(variable, scope.random.chance(0.7) ? path.make(scope, 0) : expression(scope, path.type, 2));
  scope.add(variable);
  return made;
}

function changed(scope) {
  const { random } = scope;
  const path = pickPath(
    scope,
    ({ type, assignable }) => assignable && (isNumber(type) || type.fields || type.kind === "maybe"),
  );
  if (!path) return undefined;
  const make = () => path.make(scope, 0);
  if (!isNumber(path.type))
    return (random.chance(0.5) && bump(scope, make)) || assign(make(), converting(scope, path.type, 1));
  const operator = random.pick(operatorsOf(path.type));
  return random.chance(0.3)
    ? assign(make(), expression(scope, path.type, 2))
    : update(operator, make(), rightOperand(scope, operator, path.type, 1));
}

function loop(scope) {
  const { random } = scope;
  const counter = scope.variable(Nat, { fixed: true, counts: true });
  const array = random.chance(0.6) && pickPath(scope, ({ type }) => type.kind === "array");
  const bound = array ? library("count", Nat, array.make(scope, 0)) : smallLiteral(scope, Nat, 0, 5);
  const inner = scope.inner({ inLoop: true }).add(counter);
  const element = () => library("[]", array.type.item, array.make(inner, 0), read(counter));
  const skip = () =>
    branch(condition(inner), block([{ kind: random.pick(["continue", "continue", "break"]), type: Void }]));
  const opening = random.shuffled([
    random.chance(0.45) && skip(),
    array && ((random.chance(0.4) && bump(inner, element)) || mixIn(inner, [element])),
  ]);
  // JavaScript's `for` takes only an expression there.
  const tally = () => branch(condition(scope), block([step("+", read(scope.kernel.sum))]));
  const next = random.attempt([
    [7, () => step("+", read(counter))],
    [1, () => update("+", read(counter), literal(Nat, 2n))],
    [2, () => block([tally(), step("+", read(counter))])],
  ]);
  const isShort = random.chance(0.3);
  return {
    kind: "for",
    type: Void,
    start: { ...declare(counter, literal(Nat, 0n)), isVital: true },
    condition: compare("<", read(counter), bound),
    next,
    body: isShort ? block(opening.filter(Boolean)) : nested(inner, {}, opening.filter(Boolean)),
  };
}

function twoLoops(scope) {
  const outer = loop(scope.inner({ room: 0 }));
  const inner = scope.inner({ room: 0, inLoop: true }).add(outer.start.variable);
  outer.body.statements.push(loop(inner));
  return outer;
}

/** What is loaded through a Maybe or after a cast is there only once the test has passed. */
function narrowing(scope) {
  const { program, random } = scope;
  const path = pickPath(
    scope,
    ({ type }) => (type.kind === "maybe" && type.item.kind !== "maybe") || type.kind === "class",
  );
  const from = path && (path.type.kind === "maybe" ? path.type.item : path.type);
  const to =
    from &&
    random.pick(
      program.types.filter((type) =>
        type === from ? path.type !== from : from.kind === "class" && type.inherits(from),
      ),
    );
  if (!to) return undefined;
  const variable = scope.variable(to);
  const inner = scope.inner().add(variable);
  const body = nested(
    inner,
    {},
    [random.chance(0.3) && bump(inner, () => read(variable)), mixIn(inner, [() => read(variable)])].filter(Boolean),
  );
  return branch({ value: path.make(scope, 0), variable, target: to === from ? undefined : to }, body);
}

function recursion(scope) {
  const { routine, sum, fuel } = scope.kernel;
  if (!fuel || scope.inLoop) return undefined;
  const rest = routine.params.slice(1).map(({ type }) => expression(scope, type, 1));
  const again = call(routine, [binary("-", read(fuel), literal(Int, 1n)), ...rest]);
  return branch(test(compare(">", read(fuel), literal(Int, 0n))), block([update("+", read(sum), again)]));
}

export function exit(scope) {
  const jump = scope.inLoop && scope.random.pick(["break", "continue", undefined]);
  return jump ? { kind: jump, type: Void } : leave(read(scope.kernel.sum));
}

/** Each branch is one plain statement, or a jump, which the compiler likes to write in other ways. */
function terseBranch(scope) {
  const { random } = scope;
  const assignment = () => {
    const variable = random.pick(scope.variables.filter(({ type, fixed }) => isNumber(type) && !fixed));
    return assign(read(variable), expression(scope, variable.type, 1));
  };
  const [yes, no] = random.shuffled([assignment, random.pick([assignment, assignment, () => exit(scope)])]);
  return branch(condition(scope), block([yes()]), block([no()]));
}

/** It has no test of its own. */
function endlessLoop(scope) {
  const fuel = scope.variable(Int, { fixed: true });
  const inner = scope.inner({ inLoop: true, room: 0 }).add(fuel);
  const stop = {
    ...branch(
      test(compare("<=", read(fuel), literal(Int, 0n))),
      block([{ kind: "break", type: Void }]),
      block([step("-", read(fuel)), observe(inner)]),
    ),
    isVital: true,
  };
  const first = block([stop, kernelStatement(inner), step("-", read(fuel))]);
  const turns = { kind: "do", type: Void, first, condition: test(literal(Bool, true)), body: block([]) };
  return block([declare(fuel, smallLiteral(scope, Int, 1, 5)), turns]);
}

/** A function that is small enough to be inlined, with several ways out. */
function smallCall(scope) {
  const { sum } = scope.kernel;
  const args = [read(sum), expression(scope, Int, 1)];
  const made = callOfHelper(
    scope,
    sum.type,
    args,
    PURE,
    (outer, [own]) => {
      const inner = outer.inner({ isCallFree: true, palette: [Int], kernel: { sum: own, tests: [] } });
      const early = () =>
        branch(condition(inner), ...inner.random.shuffled([block([observe(inner)]), block([exit(inner)])]));
      return [[inner.random.pick([early, early, terseBranch])(inner), observe(inner)], read(own)];
    },
    0,
  );
  return assign(read(sum), made);
}

function kernelStatement(scope) {
  const { sum } = scope.kernel;
  const nests = (make) => () => scope.room > 0 && make();
  return scope.random.attempt([
    [3, () => copied(scope)],
    [5, () => changed(scope)],
    [2, () => observe(scope)],
    [3, nests(() => branch(condition(scope), nested(scope), scope.random.chance(0.6) ? nested(scope) : undefined))],
    [scope.inLoop ? 1.5 : 4, nests(() => loop(scope))],
    [1, nests(() => !scope.inLoop && twoLoops(scope))],
    [scope.inLoop ? 4 : 1, nests(() => narrowing(scope))],
    [0.3, () => branch(condition(scope), block([leave(read(sum))]))],
    [3, () => recursion(scope)],
    [2.5, () => terseBranch(scope)],
    [1, nests(() => endlessLoop(scope))],
    [scope.inLoop ? 2 : 0.5, () => smallCall(scope)],
    [0.7, nests(() => chainOfTests(scope.inner({ room: 1 })))],
    [1, nests(() => interrupted(scope))],
    [5, () => waiting(scope)],
    [2, () => valueCall(scope)],
    [2, () => maybeInLoop(scope)],
    [scope.inLoop ? 0 : 1, () => crowdedTable(scope)],
    [scope.inLoop ? 0 : 1, () => longArray(scope)],
    [3, () => wideMember(scope)],
  ]);
}

/** More than V8 optimises in one function: a long list, or a long chain in a loop. */
function largeBody(scope) {
  const { random } = scope;
  const isList = random.chance(0.4);
  const inner = scope.inner({ inLoop: true, room: 1 });
  const large = isList ? random.several(130, 130, () => kernelStatement(inner)) : [chainOfTests(inner, 45)];
  const guarded = random.chance(0.4) ? [{ ...interrupted(scope.inner({ room: 1 })), body: block(large) }] : large;
  return [{ ...repeated(scope, isList ? 2 : 12, guarded), isVital: true }, kernelStatement(scope)];
}

export function repeated(scope, turns, body) {
  const { start, next } = delay(scope);
  const condition = compare("<", read(start.variable), literal(Int, BigInt(turns)));
  return { kind: "for", type: Void, start, condition, next, body: block(body) };
}

function parameterTypes({ program, random }, number) {
  const own = random.pick(
    program.types.filter((type) => type.isFinished && type.kind !== "actor" && numbersIn(() => ({ type })).length > 0),
  );
  const holders = own ? [own, arrayOf(own), maybeOf(own)].filter(() => random.chance(0.5)) : [];
  const types = [number, random.pick([number, Int]), ...holders, ...(random.chance(0.6) ? [arrayOf(number)] : [])];
  program.addTypes(program.types, types);
  return types;
}

/** Gives statements that call a new kernel on some variables, and print those. */
export function kernelCalls(caller) {
  const { program, random } = caller;
  const number = random.pick([Int, Int, Long, caller.pickType(isNumber)]);
  const result = random.pick([Int, Int, Long, Word]);
  program.addTypes(program.types, [result]);
  const types = parameterTypes(caller, number);
  const fuel = random.chance(0.25) ? caller.variable(Int, { fixed: true }) : undefined;
  const params = [...(fuel ? [fuel] : []), ...types.map((type) => caller.variable(type))];
  const routine = new Routine({ name: program.names.fresh("kernel"), params, result, effects: QUIET });
  const sum = new Variable({ name: program.names.plain("sum"), type: result, fixed: true });
  const palette = [...new Set([...types, Int, Nat, Bool, result])];
  const scope = scopeOf(program, routine)
    .inner({ palette, isCallFree: true, room: 2, result: undefined, kernel: { routine, sum, fuel, tests: [] } })
    .add(sum);
  const steps = random.chance(0.12) ? largeBody(scope) : random.several(3, 5, () => kernelStatement(scope));
  routine.body = block(
    [{ ...declare(sum, literal(result, 7n)), isVital: true }, ...steps, mixIn(scope, placesIn(scope))],
    read(sum),
  );
  program.definitions.push(routine);

  const outer = caller.inner({ palette });
  const shared = types.filter((type) => !isNumber(type)).map((type) => declaration(outer, type));
  const argument = (type) =>
    shared.map(({ variable }) => read(variable)).find((each) => each.type === type && random.chance(0.8)) ??
    converting(outer, type, 0);
  const made = () => call(routine, [...(fuel ? [literal(Int, 2n)] : []), ...types.map(argument)]);
  const once = () => caught(outer, [show(outer, made(), ...shared.map(({ variable }) => read(variable)))]);
  // What is called in a loop is optimised further.
  const calls = random.chance(0.6) ? [once(), repeated(outer, 2, [once()])] : [once(), once(), once()];
  if (!program.features.yields || program.portable) return block([...shared, ...calls]);
  // Another user thread is in the same function meanwhile.
  const rival = declare(caller.variable(futureOf(result)), { kind: "spawn", type: futureOf(result), call: made() });
  const answer = caught(outer, [show(outer, library("result", result, read(rival.variable)))]);
  return block([...shared, rival, ...calls, answer]);
}
