import { blockingFunctions, type Component, components } from "../analyse/call-graph.ts";
import { Effects } from "../analyse/effects.ts";
import { loopDepths } from "../analyse/loop-depth.ts";
import type { IrFunction, IrProgram } from "../ir/ir.ts";
import { notePass } from "../ir/nodes.ts";
import { ConstantGlobals } from "./constant-globals.ts";
import { flattenMembers, openMembers } from "./flatten-members.ts";
import { flattenStorage } from "./flatten-storage.ts";
import { DEEPEST_VALUE, hasLoop, inlineAndSimplify, optimizeControl, simplify, tidy } from "./function-passes.ts";
import { Inliner } from "./inline.ts";
import { isTooLarge } from "./outline.ts";
import { makeResumable } from "./resumable.ts";
import { passesValues, splitCalls } from "./split-calls.ts";
import { hasWideSignature, passWideValuesInCells } from "./wide-calls.ts";
import { keepWideLocalsInCells } from "./wide-cells.ts";
import { halveWideMembers, isMixedValue } from "./wide-halves.ts";
import { keepWideMembersInCells } from "./wide-members.ts";

/** What the optimiser found out on its way. */
export interface Findings {
  /** What functions write at each stage. */
  readonly stages: Effects[];
  /** The functions that a caller could gain from taking in. */
  readonly small: Set<IrFunction>;
  /** Those that would be optimised further if they were called in a loop. */
  readonly cold: Set<IrFunction>;
  readonly localCells: Set<IrFunction>;
  /** Those that can block and yet are no generators. */
  readonly resumable: Set<IrFunction>;
}

export function noFindings(): Findings {
  return { stages: [], small: new Set(), cold: new Set(), localCells: new Set(), resumable: new Set() };
}

function inlineEverywhere(program: IrProgram, { stages, small }: Findings): void {
  const effects = new Effects(program.catalogue, 0);
  const inliner = new Inliner(effects);
  const globals = new ConstantGlobals(program);
  for (const component of components(program.entry)) {
    if (component.recursive) effects.summarise(component);
    const functions = inliner.enter(component);
    for (const fn of functions) {
      inlineAndSimplify(program, fn, component.recursive, inliner, globals);
      if (globals.learnFrom(fn)) small.add(fn);
    }
    effects.summarise(component);
    for (const fn of functions) if (inliner.isSmall(fn)) small.add(fn);
  }
  stages.push(effects);
}

/** Changes how values are stored. There is always the same number of stages, whether or not they find anything. */
function chooseRepresentations(
  program: IrProgram,
  order: readonly Component[],
  functions: readonly IrFunction[],
  depths: ReadonlyMap<IrFunction, number>,
  stages: Effects[],
): void {
  const endStage = (changed: boolean): void => {
    const stage = stages.length;
    const same = !changed && !program.pins?.writesChangeAt(stage);
    stages.push(same ? stages[stage - 1] : Effects.of(order, program.catalogue, stage));
  };
  const changed = new Set<IrFunction>();
  const open = openMembers(program, functions);
  for (let round = 0; round < DEEPEST_VALUE; round++) {
    const users = flattenMembers(program, open, stages[round]);
    notePass(program, "flatten-members", users);
    for (const fn of users) changed.add(fn);
    endStage(users.length > 0);
  }
  // A value of only Longs, or only Words, has a typed array of its own kind.
  const halved = halveWideMembers(program, functions, (field) => isMixedValue(program, field.owner));
  notePass(program, "wide-halves", halved);
  const packing = flattenStorage(program, functions, stages[DEEPEST_VALUE]);
  notePass(program, "flatten-storage", packing);
  for (const fn of packing) changed.add(fn);
  for (const fn of changed) simplify(program, fn);
  const hasCells = keepWideMembersInCells(program, functions, depths);
  if (hasCells) notePass(program, "wide-members", functions);
  const others = halveWideMembers(program, functions, () => true);
  notePass(program, "wide-halves", others);
  for (const fn of new Set([...halved, ...others])) tidy(program, fn);
  endStage(hasCells || changed.size + halved.length + others.length > 0);
}

export function optimize(program: IrProgram): Findings {
  const findings = noFindings();
  const { stages, cold, localCells, resumable } = findings;
  inlineEverywhere(program, findings);
  let order = components(program.entry);
  const functions = order.flatMap((component) => component.functions).filter((fn) => !fn.kept);
  let depths = loopDepths(order);
  const split = splitCalls(program, order, depths, stages[0]);
  notePass(program, "split-calls", split);
  for (const fn of split) simplify(program, fn);
  chooseRepresentations(program, order, functions, depths, stages);
  const parts = functions.flatMap((fn) => optimizeControl(program, fn, depths.get(fn) ?? 0, stages[stages.length - 1]));
  if (parts.length > 0) {
    for (const part of parts) functions.push(part);
    order = components(program.entry);
    depths = loopDepths(order);
    stages[stages.length - 1] = Effects.of(order, program.catalogue, stages.length - 1);
  }
  passWideValuesInCells(program, functions, depths);
  notePass(program, "wide-calls", functions);
  for (const fn of keepWideLocalsInCells(program, order, stages[stages.length - 1])) localCells.add(fn);
  notePass(program, "wide-cells", localCells);
  const blocking = blockingFunctions(order);
  const gainsInLoop = (fn: IrFunction): boolean =>
    blocking.has(fn) || hasLoop(fn) || hasWideSignature(fn) || passesValues(fn) || isTooLarge(fn);
  for (const fn of functions) if (!depths.get(fn) && gainsInLoop(fn)) cold.add(fn);
  for (const fn of blocking) if (fn.kept?.resumable) resumable.add(fn);
  const waiting = order.flatMap((component) => component.functions).filter((fn) => blocking.has(fn) && !fn.kept);
  makeResumable(program, waiting, { blocking, resumable }, (fn) => (depths.get(fn) ? "may" : "never"));
  return findings;
}
