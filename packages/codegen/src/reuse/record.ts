import { isLibrary } from "@stormc/checker";
import { waits } from "../analyse/call-graph.ts";
import { neverReturns } from "../analyse/effects.ts";
import { frameSize } from "../analyse/stack-depth.ts";
import type { Module } from "../emit/module.ts";
import type { IrFunction } from "../ir/ir.ts";
import { allTaken } from "../ir/nodes.ts";
import { eachCall } from "../ir/walk.ts";
import type { ProgramLowering } from "../lower/program.ts";
import type { Findings } from "../optimize/optimize.ts";
import type { Demands, Ledger, Profile } from "./ledger.ts";

/** The tables that only grow may double, and gain this much more, before the whole program is compiled again. */
const SPARE_ROWS = 20_000;

function rowsOf({ catalogue, traces }: Pick<Ledger, "catalogue" | "traces">): number {
  return catalogue.length + traces.sites.length;
}

export function isWorn(ledger: Ledger): boolean {
  return rowsOf(ledger) > 2 * ledger.rowsWhenWhole + SPARE_ROWS;
}

/** This has to be taken while each call is still a statement of its own. */
export function profileOf(fn: IrFunction, { stages, small, cold, localCells, resumable }: Findings): Profile {
  const calls = new Map<number, number>();
  eachCall(fn, (callee, depth) => calls.set(callee.id, Math.max(depth, calls.get(callee.id) ?? 0)));
  const texts: string[] = [];
  for (const [stage, effects] of stages.entries()) {
    texts.push(effects === stages[stage - 1] ? texts[stage - 1] : effects.ofFunction(fn).text());
  }
  const writes = texts.map((text, stage) => (text === texts[stage - 1] ? "" : text));
  return {
    role: fn.role,
    splitting: fn.splitting,
    convention: fn.convention,
    calls: [...calls.keys()],
    depths: [...calls.values()],
    took: allTaken(fn),
    waits: waits(fn),
    resumable: resumable.has(fn),
    fails: neverReturns(fn),
    frame: frameSize(fn),
    small: small.has(fn),
    cold: cold.has(fn),
    localCells: localCells.has(fn),
    writes: writes.slice(0, writes.findLastIndex((text) => text !== "") + 1),
  };
}

function withoutRepeats(demands: Demands): Demands {
  if (demands.cases.length > 0) return demands;
  return { ...demands, reaches: [...new Set(demands.reaches)], classes: [...new Set(demands.classes)] };
}

export function recordLedger(lowering: ProgramLowering, module: Module, code: Ledger["code"]): Ledger {
  const { catalogue, start, unrecorded } = lowering;
  const demands: Ledger["demands"] = {};
  for (const [id, each] of lowering.demands)
    if (id !== start.id && !unrecorded.has(each)) demands[id] = withoutRepeats(each);
  const facts: Ledger["facts"] = {};
  for (const each of Object.values(code)) for (const fact of each?.reads ?? []) facts[fact] ??= module.valueOf(fact);
  const packages = [...lowering.globals.packages].map(([pkg, record]) => [catalogue.idOf(pkg), record]);
  const validity = lowering.replay?.validity;
  const changing = [
    ...Object.entries(validity?.ledger.changesReceiver ?? {}).filter(([id]) => validity?.sameMeaning(Number(id))),
    ...[...lowering.values.changing].flatMap(([fn, changes]) => (isLibrary(fn) ? [] : [[catalogue.idOf(fn), changes]])),
  ];
  const growing = { catalogue: catalogue.entries, traces: module.sites.table() };
  return {
    ...growing,
    packages: Object.fromEntries(packages),
    demands,
    code,
    changesReceiver: Object.fromEntries(changing),
    surveyors: catalogue.idsOf(lowering.checked.surveyors),
    types: Object.fromEntries(module.types),
    globals: Object.fromEntries(module.globals),
    names: Object.fromEntries(module.topLevel),
    blocks: module.numbers.blocks,
    facts,
    cells: module.program.cells,
    rowsWhenWhole: validity?.ledger.rowsWhenWhole ?? rowsOf(growing),
  };
}
