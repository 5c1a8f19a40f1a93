import { numberTypes } from "./numbers.mjs";
import { reaches } from "./types.mjs";

/**
 * What the code being written may use. Programs end because loops are bounded, counters are `fixed`, and a function
 * calls only those made before it. They end soon because each function counts its steps against a limit.
 */
export class Scope {
  /** Each has a `name` and a `type`. A `fixed` one is never assigned, and an `index` is a Nat that stays small. */
  variables = [];
  /** How many times the code here may run in one call of its function. */
  repeats = 1;
  inLoop = false;
  /** How much further statements may nest. */
  room = 3;

  /** `frame` describes the function: its `result`, its `limit` of steps, and whether it is `bound` to a thread. */
  constructor(program, frame) {
    this.program = program;
    this.random = program.random;
    this.portable = program.portable;
    this.types = program.types;
    this.frame = { steps: 1, ...frame };
  }

  inner(changes = {}, variables = []) {
    const scope = Object.assign(new Scope(this.program), this, { room: this.room - 1 }, changes);
    scope.variables = [...this.variables, ...variables];
    return scope;
  }

  loop(rounds, variables) {
    return this.inner({ repeats: this.repeats * rounds, inLoop: true }, variables);
  }

  /** Sees only one variable, counters and the types inside it, so that two places are often the same place. */
  focusedOn(root) {
    const scope = this.inner({ room: Math.min(this.room - 1, 1), focused: true });
    scope.variables = this.variables.filter((variable) => variable === root || variable.index);
    scope.types = this.program.types.filter((type) => reaches(root.type, type));
    return scope;
  }

  affords(steps) {
    return this.frame.steps + steps * this.repeats <= this.frame.limit;
  }

  spend(steps) {
    this.frame.steps += steps * this.repeats;
  }

  variable(type, traits = {}) {
    return { name: this.program.fresh("v"), type, ...traits };
  }

  anyType() {
    return this.random.pick(this.random.chance(0.9) ? this.types : numberTypes);
  }

  /** One of the program's types that passes the test, if there is any. */
  typeWhere(test) {
    return this.random.pick(this.types.filter(test)) ?? this.random.pick(this.program.types.filter(test));
  }

  numberType() {
    return this.random.chance(0.7) ? this.typeWhere(({ kind }) => kind === "number") : this.random.pick(numberTypes);
  }
}
