import { type Component, components } from "../analyse/call-graph.ts";
import { Effects } from "../analyse/effects.ts";
import { loopDepths } from "../analyse/loop-depth.ts";
import type { IrFunction, IrProgram } from "../ir/ir.ts";
import { notePass } from "../ir/nodes.ts";
import { someStatement } from "../ir/walk.ts";
import { borrowInsteadOfCopying } from "./borrow.ts";
import { ConstantGlobals } from "./constant-globals.ts";
import { removeDeadCode } from "./dead-code.ts";
import { joinDeclarations } from "./declarations.ts";
import { flattenMembers, openMembers } from "./flatten-members.ts";
import { flattenStorage } from "./flatten-storage.ts";
import { hoistLoads } from "./hoist.ts";
import { Inliner } from "./inline.ts";
import { isTooLarge, outline } from "./outline.ts";
import { propagate } from "./propagate.ts";
import { removeRedundantChecks } from "./redundant-checks.ts";
import { makeResumable } from "./resumable.ts";
import { settlePlaces } from "./settled-places.ts";
import { passesValues, splitCalls } from "./split-calls.ts";
import { splitValues } from "./split-values.ts";
import { makeSwitches } from "./switches.ts";
import { loopTailCalls } from "./tail-calls.ts";
import { unrollLoops } from "./unroll.ts";
import { hasWideSignature, passWideValuesInCells } from "./wide-calls.ts";
import { keepWideLocalsInCells } from "./wide-cells.ts";
import { halveWideMembers, isMixedValue } from "./wide-halves.ts";
import { keepWideMembersInCells } from "./wide-members.ts";

/** Values nested deeper than this keep their objects. */
const DEEPEST_VALUE = 4;

/** Runs a pass on one function. */
function run<Result>(program: IrProgram, name: string, fn: IrFunction, pass: (fn: IrFunction) => Result): Result {
  const result = pass(fn);
  program.observer?.passed(name, fn, program);
  return result;
}

function tidy(program: IrProgram, fn: IrFunction, globals?: ConstantGlobals): void {
  run(program, "propagate", fn, () => propagate(fn, globals));
  run(program, "dead-code", fn, removeDeadCode);
}

function simplify(program: IrProgram, fn: IrFunction, globals?: ConstantGlobals): void {
  tidy(program, fn, globals);
  if (run(program, "declarations", fn, joinDeclarations)) tidy(program, fn);
  const split = (): boolean => run(program, "split-values", fn, () => splitValues(program, fn));
  for (let round = 0; round < DEEPEST_VALUE && split(); round++) tidy(program, fn);
}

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

/** Callees go before their callers, so that what is inlined has been optimised already. */
function inlineAndSimplify(program: IrProgram, { stages, small }: Findings): void {
  const effects = new Effects(program.catalogue, 0);
  const inliner = new Inliner(effects);
  const globals = new ConstantGlobals(program);
  for (const component of components(program.entry)) {
    if (component.recursive) effects.summarise(component);
    const functions = inliner.enter(component);
    for (const fn of functions) {
      run(program, "settled-places", fn, () => settlePlaces(fn, effects));
      run(program, "borrow", fn, () => borrowInsteadOfCopying(fn, effects));
      run(program, "inline", fn, () => inliner.inlineCalls(fn));
      simplify(program, fn, globals);
      if (component.recursive) {
        run(program, "tail-calls", fn, () => loopTailCalls(program, fn));
        run(program, "inline", fn, () => inliner.unrollRecursion(fn));
        simplify(program, fn);
      }
      inliner.finished(fn);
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

function optimizeLoops(program: IrProgram, fn: IrFunction, depth: number, effects: Effects): void {
  run(program, "hoist", fn, () => hoistLoads(program, fn, effects));
  // A load that has just been shared may make two tests the same.
  const decide = (): boolean => run(program, "redundant-checks", fn, () => removeRedundantChecks(fn, effects));
  for (let round = 0; round < 2 && decide(); round++) tidy(program, fn);
  run(program, "unroll", fn, () => unrollLoops(fn, depth, effects));
}

export function optimize(program: IrProgram): Findings {
  const findings = noFindings();
  const { stages, cold, localCells } = findings;
  inlineAndSimplify(program, findings);
  let order = components(program.entry);
  const functions = order.flatMap((component) => component.functions).filter((fn) => !fn.kept);
  let depths = loopDepths(order);
  const split = splitCalls(program, order, depths, stages[0]);
  notePass(program, "split-calls", split);
  for (const fn of split) simplify(program, fn);
  chooseRepresentations(program, order, functions, depths, stages);
  const parts: IrFunction[] = [];
  for (const fn of functions) {
    const depth = depths.get(fn) ?? 0;
    const loops = someStatement(fn.body, ({ kind }) => kind === "loop");
    if (loops) optimizeLoops(program, fn, depth, stages[stages.length - 1]);
    run(program, "switches", fn, makeSwitches);
    if (depth === 0 && (loops || hasWideSignature(fn) || passesValues(fn) || isTooLarge(fn))) cold.add(fn);
    if ((loops || depth > 0) && isTooLarge(fn)) {
      const made = outline(program, fn);
      notePass(program, "outline", [fn, ...made]);
      for (const part of made) parts.push(part);
    }
  }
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
  makeResumable(program, order, depths, findings);
  return findings;
}
