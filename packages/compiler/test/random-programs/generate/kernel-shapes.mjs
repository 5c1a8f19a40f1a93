// Statements for kernels, in the shapes that one pass or another looks for.
import {
  assign,
  binary,
  block,
  branch,
  compare,
  convert,
  declare,
  fieldOf,
  implicit,
  leave,
  library,
  literal,
  read,
  test,
} from "../model/nodes.mjs";
import { Double, holdsGuard, Int, isNumber, maybeOf, Nat, Void } from "../model/types.mjs";
import { bump } from "./checksums.mjs";
import { pause } from "./concurrency.mjs";
import { converting, expression } from "./expressions.mjs";
import { callOfHelper } from "./interference.mjs";
import { condition, exit, mixIn, nested, observe, repeated } from "./kernels.mjs";
import { COMPARISONS } from "./operations.mjs";
import { pickPath } from "./paths.mjs";
import { QUIET } from "./scope.mjs";
import { failure, handlersFor } from "./statements.mjs";

/** Tests of one number against constants, some of which come twice. With many arms, the function is cut up. */
export function chainOfTests(scope, arms = scope.random.pick([4, 5, 14])) {
  const { random } = scope;
  const { sum } = scope.kernel;
  const subject = scope.variable(random.pick([Int, Nat]), { fixed: true });
  const inner = scope.inner().add(subject);
  const least = subject.type === Int ? -2 : 0;
  const equals = () => compare("==", read(subject), literal(subject.type, BigInt(random.between(least, arms))));
  const arm = (no) => {
    const body = nested(inner);
    if (random.chance(0.2)) body.statements.push(random.pick([exit, exit, exit, failure])(inner));
    return branch(test(random.chance(0.25) ? binary("|", equals(), equals()) : equals()), body, no);
  };
  const last = random.chance(0.6) ? nested(inner) : undefined;
  const chain = random.chance(0.7)
    ? [Array.from({ length: arms }).reduce(arm, last)]
    : random.several(arms, arms, () => arm());
  const value = binary("%", convert(read(sum), subject.type), literal(subject.type, BigInt(arms + 2)));
  return block([declare(subject, value), ...chain]);
}

export function waiting(scope) {
  if (!scope.program.features.yields) return undefined;
  return scope.random.chance(0.25) ? pause() : branch(condition(scope), block([pause()]));
}

/** The handler and the cleanup see what was assigned before the exception. */
export function interrupted(scope) {
  const { program, random } = scope;
  const body = nested(scope);
  body.statements.splice(
    random.between(0, body.statements.length),
    0,
    branch(condition(scope), block([failure(scope)])),
  );
  const cleanup =
    program.features.flow && random.chance(0.5)
      ? block([observe(scope), random.chance(0.2) && waiting(scope)].filter(Boolean))
      : undefined;
  return { kind: "try", type: Void, body, handlers: handlersFor(scope, (inner) => nested(inner), true), cleanup };
}

/** A call that is not inlined, which takes values and gives one, or a Maybe of one. */
export function valueCall(scope) {
  const { program, random } = scope;
  const paths = random.several(1, 2, () =>
    pickPath(scope, ({ type }) => (type.kind === "maybe" ? type.item : type).kind === "value"),
  );
  const [first] = paths;
  if (!first || paths.includes(undefined)) return undefined;
  const value = first.type.kind === "maybe" ? first.type.item : first.type;
  const result = random.pick([value, maybeOf(value)]);
  program.addTypes(program.types, [result]);
  const write = (outer, [sum]) => {
    const inner = outer.inner({
      isCallFree: true,
      palette: scope.palette,
      result: undefined,
      kernel: { sum, tests: [] },
    });
    const own = inner.variable(value);
    const start = declare(own, converting(inner, value, 1));
    const early = branch(condition(inner), block([leave(converting(inner, result, 1))]));
    const change = bump(inner, () => read(own), "directly");
    const steps = [observe(inner), start, early, random.chance(0.3) && waiting(inner), change];
    return [steps.filter(Boolean), converting(inner.inner({ variables: [own, sum] }), result, 0)];
  };
  const args = [read(scope.kernel.sum), ...paths.map((path) => path.make(scope, 0))];
  const variable = scope.variable(result);
  const made = declare(variable, callOfHelper(scope, result, args, QUIET, write, 0.9));
  scope.add(variable);
  return made;
}

/** A Maybe of a value that is given a local for each member. A loop reads through those, behind a test that may fail. */
export function maybeInLoop(scope) {
  const { program, random } = scope;
  const arraysIn = (make) =>
    make()
      .type.allFields.filter(({ type }) => type.kind === "array")
      .map((field) => () => library("count", Nat, fieldOf(make(), field)));
  const holdsObject = ({ kind, allFields }) =>
    kind === "value" ? allFields.some(({ type }) => holdsObject(type)) : kind === "class" || kind === "array";
  const value = random.pick(
    program.types.filter((type) => type.kind === "value" && type.isFinished && holdsObject(type)),
  );
  if (!value || holdsGuard(value)) return undefined;
  program.addTypes(program.types, [maybeOf(value)]);
  const [maybe, content] = [scope.variable(maybeOf(value)), scope.variable(value)];
  const fill = assign(read(maybe), implicit(expression(scope, value, 1), maybe.type));
  const use = block([mixIn(scope, [() => read(content), ...arraysIn(() => read(content))])]);
  return block([
    declare(maybe, { kind: "null", type: maybe.type }),
    branch(condition(scope), block([fill])),
    repeated(scope, 2, [branch({ value: read(maybe), variable: content }, use)]),
  ]);
}

/** Sums, comparisons and conversions of a member of 64 bits, with numbers that carry from one half to the other. */
export function wideMember(scope) {
  const { random } = scope;
  const path = pickPath(
    scope,
    ({ type, parent, assignable }) =>
      parent && assignable && isNumber(type) && type.bits === 64 && type.kind === "integer",
  );
  if (!path) return undefined;
  const { type } = path;
  const member = () => path.make(scope, 0);
  const edges = [1n, 2n ** 31n, 2n ** 32n - 1n, 2n ** 32n, 2n ** 63n - 1n, type.signed ? -(2n ** 32n) : 2n ** 63n];
  const other = () =>
    random.attempt([
      [2, () => literal(type, random.pick(edges))],
      [2, () => convert(expression(scope, random.pick([Int, Nat]), 1), type)],
      [3, () => expression(scope, type, 0)],
    ]);
  const sum = (operands) => binary(random.pick(["+", "-"]), ...random.shuffled(operands));
  return block([
    assign(member(), sum([member(), random.chance(0.3) ? sum([member(), other()]) : other()])),
    branch(test(compare(random.pick(COMPARISONS), ...random.shuffled([member(), other()]))), block([observe(scope)])),
    branch(test(compare("<", convert(member(), Double), convert(other(), Double))), block([observe(scope)])),
    mixIn(scope, [member, () => convert(member(), Int)]),
  ]);
}
