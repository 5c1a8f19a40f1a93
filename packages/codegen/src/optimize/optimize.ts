import type { Field } from "@stormc/checker";
import { type Component, components } from "../analyse/call-graph.ts";
import { Effects } from "../analyse/effects.ts";
import { loopDepths } from "../analyse/loop-depth.ts";
import type { IrFunction, IrProgram } from "../ir/ir.ts";
import { someStatement } from "../ir/walk.ts";
import { borrowInsteadOfCopying } from "./borrow.ts";
import { ConstantGlobals } from "./constant-globals.ts";
import { removeDeadCode } from "./dead-code.ts";
import { joinDeclarations } from "./declarations.ts";
import { flattenMembers } from "./flatten-members.ts";
import { flattenStorage } from "./flatten-storage.ts";
import { hoistLoads } from "./hoist.ts";
import { Inliner } from "./inline.ts";
import { propagate } from "./propagate.ts";
import { removeRedundantChecks } from "./redundant-checks.ts";
import { splitValues } from "./split-values.ts";
import { loopTailCalls } from "./tail-calls.ts";
import { unrollLoops } from "./unroll.ts";
import { passWideValuesInCells } from "./wide-calls.ts";
import { Cells, keepWideLocalsInCells } from "./wide-cells.ts";
import { keepWideMembersInCells } from "./wide-members.ts";

/** Values nested deeper than this keep their objects. */
const DEEPEST_VALUE = 4;

function tidy(fn: IrFunction, globals?: ConstantGlobals): void {
  propagate(fn, globals?.values);
  removeDeadCode(fn);
}

function simplify(program: IrProgram, fn: IrFunction, globals?: ConstantGlobals): void {
  tidy(fn, globals);
  if (joinDeclarations(fn)) tidy(fn);
  for (let round = 0; round < DEEPEST_VALUE && splitValues(program, fn); round++) tidy(fn);
}

/** Callees go before their callers, so that what is inlined has been optimised already. */
function inlineAndSimplify(program: IrProgram): Effects {
  const order = components(program.entry);
  const effects = new Effects();
  const inliner = new Inliner(effects);
  const globals = new ConstantGlobals(order.flatMap((component) => component.functions));
  for (const component of order) {
    if (component.recursive) effects.summarise(component);
    for (const fn of inliner.enter(component)) {
      borrowInsteadOfCopying(fn, effects);
      inliner.inlineCalls(fn);
      simplify(program, fn, globals);
      if (component.recursive) {
        loopTailCalls(program, fn);
        inliner.unrollRecursion(fn);
        simplify(program, fn);
      }
      inliner.finished(fn);
      globals.learnFrom(fn);
    }
    effects.summarise(component);
  }
  return effects;
}

/** Gives what functions write afterwards. */
function flattenValues(program: IrProgram, order: readonly Component[], before: Effects): Effects {
  const functions = order.flatMap((component) => component.functions);
  const settled = new Set<Field>();
  const changed = new Set<IrFunction>();
  let effects = before;
  let stale = false;
  const analyse = (): Effects => {
    if (stale) effects = Effects.of(order);
    stale = false;
    return effects;
  };
  const note = (users: readonly IrFunction[]): readonly IrFunction[] => {
    for (const fn of users) changed.add(fn);
    stale ||= users.length > 0;
    return users;
  };
  let users: readonly IrFunction[] = functions;
  for (let round = 0; round < DEEPEST_VALUE && users.length > 0; round++)
    users = note(flattenMembers(program, users, settled, analyse));
  note(flattenStorage(program, functions, analyse));
  for (const fn of changed) simplify(program, fn);
  return analyse();
}

function optimizeLoops(program: IrProgram, depths: ReadonlyMap<IrFunction, number>, effects: Effects): void {
  for (const [fn, depth] of depths) {
    if (!someStatement(fn.body, ({ kind }) => kind === "loop")) continue;
    hoistLoads(program, fn, effects);
    // A load that has just been shared may make two tests the same.
    for (let round = 0; round < 2 && removeRedundantChecks(fn, effects); round++) tidy(fn);
    unrollLoops(fn, depth, effects);
  }
}

export function optimize(program: IrProgram): void {
  const effects = inlineAndSimplify(program);
  const order = components(program.entry);
  const functions = order.flatMap((component) => component.functions);
  const flattened = flattenValues(program, order, effects);
  const depths = loopDepths(order);
  optimizeLoops(program, depths, keepWideMembersInCells(program, functions, depths) ? Effects.of(order) : flattened);
  const cells = new Cells();
  passWideValuesInCells(functions, depths, cells);
  keepWideLocalsInCells(order, cells);
}
