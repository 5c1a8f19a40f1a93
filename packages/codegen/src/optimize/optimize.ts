import type { Field } from "@stormc/checker";
import { type Component, components } from "../analyse/call-graph.ts";
import { Effects } from "../analyse/effects.ts";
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
import { keepWideLocalsInCells } from "./wide-cells.ts";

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
function inlineAndSimplify(program: IrProgram): void {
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
      if (inliner.unrollRecursion(fn)) simplify(program, fn);
      inliner.finished(fn);
      globals.learnFrom(fn);
    }
    effects.summarise(component);
  }
}

function flattenValues(program: IrProgram, order: readonly Component[]): void {
  const functions = order.flatMap((component) => component.functions);
  const analyse = (): Effects => Effects.of(order);
  const settled = new Set<Field>();
  const changed = new Set<IrFunction>();
  for (let round = 0; round < DEEPEST_VALUE; round++) {
    const users = flattenMembers(program, functions, settled, analyse);
    if (!users) break;
    for (const fn of users) changed.add(fn);
  }
  for (const fn of flattenStorage(program, functions, analyse)) changed.add(fn);
  for (const fn of changed) simplify(program, fn);
}

function optimizeLoops(program: IrProgram, order: readonly Component[]): void {
  const effects = Effects.of(order);
  for (const fn of order.flatMap((component) => component.functions)) {
    if (!someStatement(fn.body, ({ kind }) => kind === "loop")) continue;
    hoistLoads(program, fn, effects);
    removeRedundantChecks(fn, effects);
    propagate(fn);
    // A load that has just been shared may have made two tests the same.
    removeRedundantChecks(fn, effects);
    tidy(fn);
  }
}

export function optimize(program: IrProgram): void {
  inlineAndSimplify(program);
  const order = components(program.entry);
  flattenValues(program, order);
  optimizeLoops(program, order);
  keepWideLocalsInCells(order);
}
