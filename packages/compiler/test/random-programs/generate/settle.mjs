// The generator does not keep clear of what the language leaves open. The evaluator finds that, and it is taken out.
import { expectedResult } from "../evaluate/machine.mjs";
import { Unspecified } from "../evaluate/signals.mjs";
import { simplest } from "../model/nodes.mjs";

const MOST_EDITS = 200;

/** Takes out what led to something unspecified: a statement, or the value of a declaration. */
function avoid({ statements: running, isCumulative, global, reason }) {
  const simplify = (holder, type) => {
    const plain = !holder.isPlain && simplest(type);
    return plain && Object.assign(holder, { value: plain, isPlain: true });
  };
  if (global && simplify(global, global.type)) return;
  // Where the sum is too much, no inner statement is to blame.
  for (const { statement: node, list } of isCumulative ? running.slice(-4) : running) {
    const declared = node.kind === "unless" ? node.condition.variable : node.variable;
    if (node.kind === "declare" && simplify(node, declared.type)) return;
    if ((!declared || node.kind === "variable") && !node.isVital) return void list.splice(list.indexOf(node), 1);
  }
  throw new Unspecified(reason);
}

/** Gives the program with its `expected` result. Throws `Unspecified` if it cannot be brought to have one. */
export function settled(program) {
  for (let tries = 0; tries < MOST_EDITS; tries++) {
    try {
      return Object.assign(program, { expected: expectedResult(program) });
    } catch (signal) {
      if (!(signal instanceof Unspecified)) throw signal;
      avoid(signal);
    }
  }
  throw new Unspecified("too much of it is");
}
