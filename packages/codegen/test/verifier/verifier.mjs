// Checks the intermediate form after every pass. It is an `Observer`, and shares no code with the passes.
import { checkOrder, outlineOf } from "./order.mjs";
import { checkScopes } from "./scopes.mjs";
import { checkTypes } from "./types.mjs";

export class Verifier {
  /** For each function, what it did and in which order after the last pass. */
  #outlines = new Map();

  passed(pass, fn, program) {
    try {
      const outline = outlineOf(fn);
      checkScopes(fn, pass === "nest");
      checkTypes(fn, program, pass === "lower");
      const before = pass !== "lower" && this.#outlines.get(fn);
      if (before) checkOrder(pass, fn, before, outline, (callee) => this.#outlines.get(callee));
      this.#outlines.set(fn, pass === "nest" ? before : outline);
    } catch (error) {
      throw new Error(`after '${pass}', in ${fn.name}: ${error.message}`, { cause: error });
    }
  }
}
