import { append, type Catalogue } from "@stormc/checker";
import type { Component } from "../analyse/call-graph.ts";
import { loopDepths } from "../analyse/loop-depth.ts";
import { Writes } from "../analyse/writes.ts";
import type { Module } from "../emit/module.ts";
import type { IrFunction } from "../ir/ir.ts";
import type { ProgramLowering } from "../lower/program.ts";
import type { Findings } from "../optimize/optimize.ts";
import { type Fact, type Ledger, type Profile, writesAt } from "./ledger.ts";
import type { Validity } from "./validity.ts";

/** The kept functions that lead to fresh code which writes more than they were told. */
function surprisedByWrites(
  functions: readonly IrFunction[],
  { stages }: Findings,
  ledger: Ledger,
  catalogue: Catalogue,
): Set<IrFunction> {
  const callers = new Map<IrFunction, IrFunction[]>();
  for (const fn of functions) for (const callee of fn.kept?.callees ?? []) append(callers, callee, fn);
  const surprised = new Set<IrFunction>();
  for (const fresh of [...callers.keys()].filter((fn) => !fn.kept)) {
    const expects = (told: Profile | undefined): boolean =>
      told !== undefined &&
      stages.every((effects, stage) =>
        Writes.parse(catalogue, writesAt(told, stage)).covers(effects.ofFunction(fresh)),
      );
    // Their callers would be found one level at a time otherwise.
    const growing = new Set(expects(ledger.code[fresh.id]) ? [] : [fresh]);
    for (const callee of growing) {
      for (const caller of callers.get(callee) ?? []) {
        surprised.add(caller);
        if (!growing.has(caller) && !expects(caller.kept)) growing.add(caller);
      }
    }
  }
  return surprised;
}

/** A caller copies less if a member function leaves its value alone. The ledger does not say which callers those are. */
export function hasNewMutators({ catalogue, values }: ProgramLowering, validity: Validity): boolean {
  return Object.entries(validity.ledger.changesReceiver).some(([key, changed]) => {
    const id = Number(key);
    return !changed && validity.sameMeaning(id) && !validity.sameText(id) && values.changesReceiver(catalogue.find(id));
  });
}

/** The kept functions whose code does not go with the fresh code. */
export function findConflicts(
  order: readonly Component[],
  module: Module,
  findings: Findings,
  ledger: Ledger,
): Set<IrFunction> {
  const functions = order.flatMap((component) => component.functions);
  const conflicts = surprisedByWrites(functions, findings, ledger, module.program.catalogue);
  const standing = new Map<Fact, boolean>();
  const stands = (fact: Fact): boolean => {
    if (!standing.has(fact)) standing.set(fact, module.valueOf(fact) === ledger.facts[fact]);
    return standing.get(fact) as boolean;
  };
  const depths = loopDepths(order);
  for (const component of order) {
    const mayHaveGrown = component.recursive && component.functions.some((fn) => !fn.kept);
    for (const fn of component.functions) {
      if (!fn.kept) continue;
      const { reads, localCells, cold } = fn.kept;
      if (!reads.every(stands) || (localCells && mayHaveGrown) || (cold && depths.get(fn))) conflicts.add(fn);
    }
  }
  return conflicts;
}
