// The passes that need only one function, and what is known of its callees.
import type { Effects } from "../analyse/effects.ts";
import type { IrFunction, IrProgram } from "../ir/ir.ts";
import { notePass } from "../ir/nodes.ts";
import { someStatement } from "../ir/walk.ts";
import { borrowInsteadOfCopying } from "./borrow.ts";
import type { ConstantGlobals } from "./constant-globals.ts";
import { removeDeadCode } from "./dead-code.ts";
import { joinDeclarations } from "./declarations.ts";
import { hoistLoads } from "./hoist.ts";
import type { Inliner } from "./inline.ts";
import { isTooLarge, outline } from "./outline.ts";
import { propagate } from "./propagate.ts";
import { removeRedundantChecks } from "./redundant-checks.ts";
import { settlePlaces } from "./settled-places.ts";
import { splitValues } from "./split-values.ts";
import { makeSwitches } from "./switches.ts";
import { loopTailCalls } from "./tail-calls.ts";
import { unrollLoops } from "./unroll.ts";

/** Values nested deeper than this keep their objects. */
export const DEEPEST_VALUE = 4;

/** Runs a pass on one function. */
function run<Result>(program: IrProgram, name: string, fn: IrFunction, pass: (fn: IrFunction) => Result): Result {
  const result = pass(fn);
  program.observer?.passed(name, fn, program);
  return result;
}

export function tidy(program: IrProgram, fn: IrFunction, globals?: ConstantGlobals): void {
  run(program, "propagate", fn, () => propagate(fn, globals));
  run(program, "dead-code", fn, removeDeadCode);
}

export function simplify(program: IrProgram, fn: IrFunction, globals?: ConstantGlobals): void {
  tidy(program, fn, globals);
  if (run(program, "declarations", fn, joinDeclarations)) tidy(program, fn);
  const split = (): boolean => run(program, "split-values", fn, () => splitValues(program, fn));
  for (let round = 0; round < DEEPEST_VALUE && split(); round++) tidy(program, fn);
}

/** Its callees outside a recursion must have been through this, so that what is inlined has been optimised already. */
export function inlineAndSimplify(
  program: IrProgram,
  fn: IrFunction,
  isRecursive: boolean,
  inliner: Inliner,
  globals?: ConstantGlobals,
): void {
  const { effects } = inliner;
  run(program, "settled-places", fn, () => settlePlaces(fn, effects));
  run(program, "borrow", fn, () => borrowInsteadOfCopying(fn, effects));
  run(program, "inline", fn, () => inliner.inlineCalls(fn));
  simplify(program, fn, globals);
  if (isRecursive) {
    run(program, "tail-calls", fn, () => loopTailCalls(program, fn));
    run(program, "inline", fn, () => inliner.unrollRecursion(fn));
    simplify(program, fn);
  }
  inliner.finished(fn);
}

export function hasLoop(fn: IrFunction): boolean {
  return someStatement(fn.body, ({ kind }) => kind === "loop");
}

function optimizeLoops(program: IrProgram, fn: IrFunction, depth: number, effects: Effects): void {
  run(program, "hoist", fn, () => hoistLoads(program, fn, effects));
  // A load that has just been shared may make two tests the same.
  const decide = (): boolean => run(program, "redundant-checks", fn, () => removeRedundantChecks(fn, effects));
  for (let round = 0; round < 2 && decide(); round++) tidy(program, fn);
  run(program, "unroll", fn, () => unrollLoops(fn, depth, effects));
}

/** `depth` is the number of loops around its calls. Gives the functions that have been cut out of it. */
export function optimizeControl(program: IrProgram, fn: IrFunction, depth: number, effects: Effects): IrFunction[] {
  const loops = hasLoop(fn);
  if (loops) optimizeLoops(program, fn, depth, effects);
  run(program, "switches", fn, makeSwitches);
  if (!(loops || depth > 0) || !isTooLarge(fn)) return [];
  const parts = outline(program, fn);
  notePass(program, "outline", [fn, ...parts]);
  return parts;
}
