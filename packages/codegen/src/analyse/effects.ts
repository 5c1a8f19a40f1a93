import type { Catalogue } from "@stormc/checker";
import { letsOthersRun } from "../ir/extern.ts";
import type { IrFunction, Statement } from "../ir/ir.ts";
import { runsLater } from "../ir/nodes.ts";
import { completes, eachStatement, listCompletes, mainValue, someStatement } from "../ir/walk.ts";
import { writesAt } from "../reuse/ledger.ts";
import type { Component } from "./call-graph.ts";
import { Writes } from "./writes.ts";

/** A call of a function that runs later always returns. */
export function neverReturns(fn: IrFunction): boolean {
  if (fn.kept) return fn.kept.fails;
  return !runsLater(fn) && !listCompletes(fn.body) && !someStatement(fn.body, ({ kind }) => kind === "return");
}

/** What each function writes, directly or through its callees. */
export class Effects {
  private readonly summaries = new Map<IrFunction, Writes>();
  private readonly failing = new Set<IrFunction>();

  private readonly catalogue: Catalogue;
  private readonly stage: number;

  /** The passes rename what is written, so for kept code it matters how many have run. */
  constructor(catalogue: Catalogue, stage: number) {
    this.catalogue = catalogue;
    this.stage = stage;
  }

  static of(order: readonly Component[], catalogue: Catalogue, stage: number): Effects {
    const effects = new Effects(catalogue, stage);
    for (const component of order) effects.summarise(component);
    return effects;
  }

  /** Summarises functions whose callees in other components have been summarised. */
  summarise(component: Component): void {
    const functions = component.functions.filter((fn) => !fn.kept);
    if (functions.length === 0) return;
    const writes = new Writes(this.catalogue);
    for (const fn of functions) this.summaries.set(fn, writes);
    // Together, since one of them may catch what another throws.
    this.collect(functions.length === 1 ? functions[0].body : functions.flatMap((fn) => fn.body), writes);
    for (const fn of functions) if (neverReturns(fn)) this.failing.add(fn);
  }

  /** For a function whose body may be replaced. */
  assumeAnything(fn: IrFunction): void {
    this.summaries.set(fn, Object.assign(new Writes(this.catalogue), { everything: true, runsOthers: true }));
  }

  /** Whether a call always ends in an exception. */
  fails(fn: IrFunction): boolean {
    return fn.kept?.fails ?? this.failing.has(fn);
  }

  /** Whether control never gets past this statement, because it jumps or calls a function that fails. */
  stops(statement: Statement | undefined): boolean {
    const value = statement && mainValue(statement);
    return statement !== undefined && (!completes(statement) || (value?.kind === "call" && this.fails(value.fn)));
  }

  ofFunction(fn: IrFunction): Writes {
    let writes = this.summaries.get(fn);
    if (!writes) {
      writes = fn.kept ? Writes.parse(this.catalogue, writesAt(fn.kept, this.stage)) : new Writes(this.catalogue);
      writes.everything ||= !fn.kept;
      this.summaries.set(fn, writes);
    }
    return writes;
  }

  of(statements: readonly Statement[]): Writes {
    const writes = new Writes(this.catalogue);
    this.collect(statements, writes);
    return writes;
  }

  private collect(statements: readonly Statement[], writes: Writes): void {
    let catches = false;
    eachStatement(statements, (statement) => {
      if (statement.kind === "assign") writes.add(statement.target);
      catches ||= statement.kind === "try" || statement.kind === "finally";
      const value = mainValue(statement);
      if (value?.kind === "extern") {
        writes.runsOthers ||= letsOthersRun(value.extern);
        writes.everything ||= writes.runsOthers;
        writes.external ||= value.extern.effect === "writes";
      } else if (value?.kind === "call") {
        const called = this.ofFunction(value.fn);
        if (called === writes) return;
        if (this.fails(value.fn) && !value.fn.site) writes.includeFailing(called);
        else writes.include(called);
      }
    });
    if (catches) writes.catchFailures();
  }
}
