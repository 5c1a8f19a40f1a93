import { components } from "../analyse/call-graph.ts";
import { Effects } from "../analyse/effects.ts";
import type { IrFunction, IrProgram } from "../ir/ir.ts";
import { borrowInsteadOfCopying } from "./borrow.ts";
import { removeDeadCode } from "./dead-code.ts";
import { joinDeclarations } from "./declarations.ts";
import { Inliner } from "./inline.ts";
import { propagate } from "./propagate.ts";
import { splitValues } from "./split-values.ts";

/** Values nested deeper than this keep their objects. */
const SPLIT_ROUNDS = 4;

function tidy(fn: IrFunction): void {
  propagate(fn);
  removeDeadCode(fn);
}

function simplify(fn: IrFunction): void {
  tidy(fn);
  if (joinDeclarations(fn)) tidy(fn);
  for (let round = 0; round < SPLIT_ROUNDS && splitValues(fn); round++) tidy(fn);
}

/** Optimises callees before their callers, so that what is inlined has been optimised already. */
export function optimize(program: IrProgram): void {
  const effects = new Effects();
  const inliner = new Inliner(effects);
  for (const component of components(program.entry)) {
    if (component.recursive) effects.summarise(component);
    for (const fn of inliner.enter(component)) {
      borrowInsteadOfCopying(fn, effects);
      inliner.inlineCalls(fn);
      simplify(fn);
      if (inliner.unrollRecursion(fn)) simplify(fn);
      inliner.finished(fn);
    }
    effects.summarise(component);
  }
}
