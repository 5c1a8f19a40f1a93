// Works out what a generated program must print, by the rules in docs/language.md and nothing else. It is slow and
// plain on purpose: it copies a value whenever it reads one, and keeps every variable in a cell.
import { link } from "../model/link.mjs";
import { invoke } from "./calls.mjs";
import { evaluate } from "./expressions.mjs";
import { Frame } from "./frame.mjs";
import { Cell } from "./places.mjs";
import { Scheduler } from "./scheduler.mjs";
import { Unspecified } from "./signals.mjs";

const MOST_STEPS = 60_000;
const MOST_OUTPUT = 40_000;

class Machine {
  scheduler = new Scheduler();
  globals = new Map();
  output = "";
  /** The kinds of node that have run. */
  kinds = new Set();
  /** Whether a user thread can still run when a global has been initialized. */
  leavesThreads = false;
  #steps = 0;

  /** A `portable` program must give the same on Storm. */
  constructor({ portable, features }) {
    this.portable = portable;
    this.hasGuards = features.guards;
  }

  spend() {
    if (++this.#steps > MOST_STEPS) throw new Unspecified("it runs too long", true);
  }

  write(text) {
    this.output += text;
    if (this.output.length > MOST_OUTPUT) throw new Unspecified("it prints too much", true);
  }

  /** Marks what Storm gets wrong or leaves open, and we do not. */
  stormDiffers(reason) {
    if (this.portable) throw new Unspecified(`on Storm, ${reason}`);
  }
}

function* start(machine, { main, globals }) {
  for (const global of globals) {
    const frame = new Frame(machine, global.thread);
    try {
      machine.globals.set(
        global,
        new Cell(yield* frame.within("block", frame.within("statement", evaluate(global.value, frame)))),
      );
    } catch (signal) {
      if (signal instanceof Error) throw signal;
      throw Object.assign(new Unspecified("the initializer of a global fails"), { global });
    }
    if (machine.scheduler.ready.length > 0) machine.leavesThreads = true;
  }
  return yield* invoke(machine, main, undefined, []);
}

/** Gives the `output` and the `exitCode`. Throws `Unspecified` if there is no one answer, and an Error for nonsense. */
export function expectedResult(program) {
  const machine = new Machine(program);
  const { scheduler } = machine;
  const ending = scheduler.spawn(start(machine, link(program)), "Compiler");
  const { value, thrown } = scheduler.runUntil(ending);
  scheduler.unread.delete(ending);
  if (scheduler.unread.size > 0) machine.stormDiffers("a failed future is reported when it is collected");
  if (scheduler.ready.length > 0) throw new Unspecified("a user thread could still run at the end");
  const { output, kinds, leavesThreads } = machine;
  return { output, exitCode: thrown ? 1 : Number(value), kinds, leavesThreads };
}
