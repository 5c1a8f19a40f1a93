// Member functions that change their receiver in ways that the compiler has to find out: directly, in turn with
// another, or after handing it to someone else.
import { binary, block, branch, compare, literal, method, read, test } from "../model/nodes.mjs";
import { Int, Nat, Void } from "../model/types.mjs";
import { bump, checksum } from "./checksums.mjs";
import { scopeOf } from "./functions.mjs";
import { callOfHelper } from "./interference.mjs";
import { addMethod } from "./methods.mjs";
import { QUIET } from "./scope.mjs";
import { delay } from "./statements.mjs";

/** Each takes an Int, and changes some number in its receiver. */
export function defineMutators(program, type) {
  const { random, names } = program;
  const group = random.several(1, 3, () =>
    addMethod(program, type, names.fresh("change"), [Int], Void, { effects: QUIET }),
  );
  const changer = random.pick(group);
  for (const [at, routine] of group.entries()) {
    const scope = scopeOf(program, routine);
    const [self, fuel] = [() => read(routine.self), read(routine.params[0])];
    const next = method(group[(at + 1) % group.length], self(), [binary("-", fuel, literal(Int, 1n))]);
    const goOn = group.length > 1 && branch(test(compare(">", fuel, literal(Int, 0n))), block([next]));
    const steps = random.shuffled([
      routine === changer && bump(scope, self, "directly"),
      goOn,
      random.chance(0.3) && delay(scope),
    ]);
    routine.body = block(steps.filter(Boolean));
  }
  type.mutators = group;
}

/** A member function that takes an array of its own type, and changes that while it has `this` out as an argument. */
export function defineLender(program, type, arrayType) {
  const routine = addMethod(program, type, program.names.fresh("lend"), [arrayType], Int, { effects: QUIET });
  const scope = scopeOf(program, routine);
  const lent = callOfHelper(scope, Int, [read(routine.self), read(routine.params[0])], QUIET, (inner, [given, all]) => {
    const element = (index) => () => ({ kind: "library", type, name: "[]", args: [read(all), literal(Nat, index)] });
    return [[bump(inner, element(0n)), bump(inner, element(1n))], checksum(inner, Int, [() => read(given)])];
  });
  routine.body = block([], lent);
  program.methods.push(routine);
}
