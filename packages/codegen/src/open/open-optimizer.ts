import { componentsFrom } from "../analyse/call-graph.ts";
import { Effects } from "../analyse/effects.ts";
import { Cloner } from "../ir/clone.ts";
import type { IrFunction, IrProgram } from "../ir/ir.ts";
import { inlineAndSimplify, optimizeControl } from "../optimize/function-passes.ts";
import { Inliner } from "../optimize/inline.ts";
import { makeResumable } from "../optimize/resumable.ts";
import { keepWideLocalsInCells } from "../optimize/wide-cells.ts";
import { addInterruptChecks } from "./interrupts.ts";
import type { OpenLowering } from "./open-lowering.ts";
import type { OpenModule } from "./open-module.ts";

/**
 * The passes that hold in a program that grows: those that leave the layout of objects, and the way in which a function
 * is called, to what has been decided. A function that is changeable may do anything, and is never inlined. Any function
 * may come to be called in a loop.
 */
export class OpenOptimizer {
  private readonly lowering: OpenLowering;
  private readonly module: OpenModule;
  private readonly effects: Effects;
  private readonly inliner: Inliner;

  constructor(lowering: OpenLowering, module: OpenModule) {
    this.lowering = lowering;
    this.module = module;
    this.effects = new Effects(lowering.catalogue, 0);
    this.inliner = new Inliner(this.effects);
  }

  /** The `entries` are called from outside. `emit` may do what it likes to the bodies. */
  optimize(
    program: IrProgram,
    lowered: readonly IrFunction[],
    entries: ReadonlySet<IrFunction>,
    emit: (functions: readonly IrFunction[]) => void,
  ): void {
    const { effects, module } = this;
    const { changeable } = this.lowering;
    const open = lowered.filter((fn) => changeable.has(fn));
    for (const fn of open) effects.assumeAnything(fn);
    const settled = this.inline(
      program,
      lowered.filter((fn) => !changeable.has(fn)),
    );
    // Later steps inline these as they are now.
    const small = settled
      .filter((fn) => this.inliner.isSmall(fn))
      .map((fn) => ({ fn, params: fn.params, body: fn.body }));
    for (const { fn } of small) {
      const cloner = new Cloner();
      fn.params = fn.params.map((param) => cloner.fresh(param));
      fn.body = cloner.list(fn.body);
    }

    const functions = settled.flatMap((fn) => [...optimizeControl(program, fn, entries.has(fn) ? 0 : 1, effects), fn]);
    const isNew = new Set(functions);
    const order = componentsFrom(functions, (fn) => isNew.has(fn));
    for (const component of order) if (component.functions.some(({ parent }) => parent)) effects.summarise(component);
    keepWideLocalsInCells(program, order, effects);

    const all = [...open, ...functions];
    for (const fn of all) addInterruptChecks(fn, changeable);
    module.findBlocking(all, changeable);
    const waiting = all.filter((fn) => module.blocks(fn));
    const resumers = makeResumable(program, waiting, module, (fn) => this.staysPlain(fn, entries));
    emit([...all, ...resumers]);
    for (const { fn, ...before } of small) Object.assign(fn, before);
  }

  /** Gives the functions with their callees first. */
  private inline(program: IrProgram, functions: readonly IrFunction[]): IrFunction[] {
    const { effects, inliner } = this;
    const isNew = new Set(functions);
    return componentsFrom(functions, (fn) => isNew.has(fn)).flatMap((component) => {
      if (component.recursive) effects.summarise(component);
      for (const fn of inliner.enter(component)) inlineAndSimplify(program, fn, component.recursive, inliner);
      effects.summarise(component);
      return component.functions;
    });
  }

  /** What has been emitted counts on the answer for a changeable function, whatever its next body is. */
  private staysPlain(fn: IrFunction, entries: ReadonlySet<IrFunction>): "never" | "may" | "always" {
    const { kind } = this.lowering.catalogue.entry(fn.id);
    if (this.lowering.changeable.has(fn)) return kind === "dispatcher" ? "always" : "never";
    return entries.has(fn) || kind === "ensure" ? "never" : "may";
  }
}
