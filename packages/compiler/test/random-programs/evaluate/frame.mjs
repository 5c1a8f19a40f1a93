import { holdsGuard, Indent } from "../model/types.mjs";
import { Cell } from "./places.mjs";
import { unwinds } from "./signals.mjs";
import { destroy } from "./values.mjs";

/** One call of a function. `thread` is the one that it is declared on, if any. */
export class Frame {
  /** What ends with each block that is open, and with each statement, the innermost last. */
  #lifetimes = { block: [], statement: [] };

  constructor(machine, thread, places = new Map()) {
    this.machine = machine;
    this.thread = thread;
    this.places = places;
  }

  placeOf(variable) {
    const place = this.places.get(variable);
    if (!place) throw new Error(`'${variable.name}' has not been declared`);
    return place;
  }

  /** A variable lasts to the end of its block. */
  bind(variable, value) {
    this.places.set(variable, this.#hold("block", value, variable.type));
  }

  /** A temporary lasts to the end of its statement. */
  temporary(value, type) {
    return this.#hold("statement", value, type);
  }

  #hold(lifetime, value, type) {
    const cell = new Cell(value);
    if (type === Indent || holdsGuard(type)) this.#lifetimes[lifetime].at(-1).push({ cell, type });
    return cell;
  }

  /** Runs a `block` or a `statement`, and then destroys what ends with it, the newest first. */
  within(lifetime, work) {
    return this.machine.hasGuards ? this.#destroyingAfter(lifetime, work) : work;
  }

  *#destroyingAfter(lifetime, work) {
    const held = [];
    const open = this.#lifetimes[lifetime];
    const close = (signal) => {
      open.pop();
      if (held.length > 1 && this.machine.scheduler.lockWaiters > 1) this.machine.stormDiffers("the oldest ends first");
      if (held.length > 0 && signal) signal.destroyedIn = this;
      for (const { cell, type } of held.toReversed()) destroy(this.machine, cell.get(), type);
    };
    open.push(held);
    try {
      const result = yield* work;
      close();
      return result;
    } catch (signal) {
      if (unwinds(signal)) close(signal);
      throw signal;
    }
  }
}
