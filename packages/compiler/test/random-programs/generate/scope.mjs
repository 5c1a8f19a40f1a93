import { Variable } from "../model/nodes.mjs";
import { holdsGuard } from "../model/types.mjs";

/** How much code tends to do: only to its own variables, also to objects, or also to the output. */
export const [PURE, QUIET, LOUD] = [0, 1, 2];

/** What generated code may use at one place. */
export class Scope {
  variables = [];
  effects = LOUD;
  /** How many more levels of statements may nest. */
  room = 2;
  /** The type that `return` takes, where one is allowed. */
  result = undefined;
  /** What an iterator function gives, where `yield` is allowed. */
  yields = undefined;
  inLoop = false;
  thread = undefined;
  self = undefined;
  /** The types to choose from, if not all of the program's. With few, the same variables keep coming back. */
  palette = undefined;
  /** Whether its expressions call nothing of the program's, unless a type leaves no other way. */
  isCallFree = false;
  /** The paths that were used last. Code that comes back to them makes the order of evaluation show. */
  recent = [];

  constructor(program, details) {
    Object.assign(this, { program, random: program.random }, details);
  }

  inner(details) {
    return new Scope(this.program, { ...this, variables: [...this.variables], ...details });
  }

  /** For the body of a lambda, or of a `finally`: no jump leads out of it. */
  closed(details) {
    return this.inner({ result: undefined, yields: undefined, inLoop: false, ...details });
  }

  withoutGuards() {
    const variables = this.variables.filter(({ type }) => !holdsGuard(type) && type.kind !== "indent");
    return this.inner({ variables, self: variables.includes(this.self) ? this.self : undefined });
  }

  /** A variable that is not yet in scope. */
  variable(type, details) {
    return new Variable({ name: this.program.names.fresh("x"), type, ...details });
  }

  /** Brings variables into scope, hiding any of the same names. */
  add(...variables) {
    this.variables = [
      ...this.variables.filter((old) => !variables.some(({ name }) => name === old.name)),
      ...variables,
    ];
    return this;
  }

  /** Any of the program's types, with a liking for those in use here. */
  pickType(accept = () => true) {
    const preferred = this.palette && this.random.pick(this.palette.filter(accept));
    if (preferred) return preferred;
    const near = this.variables.map(({ type }) => type).filter((type) => this.program.types.includes(type));
    return (
      (this.random.chance(0.3) && this.random.pick(near.filter(accept))) ||
      this.random.pick(this.program.types.filter(accept))
    );
  }
}
