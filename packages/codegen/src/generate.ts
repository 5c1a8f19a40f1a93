import { Catalogue, type Program, type StormFunction } from "@stormc/checker";
import { blockingFunctions, type Component, components } from "./analyse/call-graph.ts";
import { needsDeepStack } from "./analyse/stack-depth.ts";
import { Module, SHAPE_LIST } from "./emit/module.ts";
import { nestTemporaries } from "./emit/nest.ts";
import { Printer } from "./emit/print.ts";
import { emitFunction } from "./emit/statements.ts";
import type { GeneratedProgram, GenerateOptions } from "./generated.ts";
import { dumpFunction } from "./ir/dump.ts";
import type { IrFunction } from "./ir/ir.ts";
import { ProgramLowering } from "./lower/program.ts";
import { type Findings, noFindings, optimize } from "./optimize/optimize.ts";
import { findConflicts } from "./reuse/conflicts.ts";
import type { Earlier, Fact, Footprint, Ledger } from "./reuse/ledger.ts";
import { isWorn, profileOf, recordLedger } from "./reuse/record.ts";
import { Validity } from "./reuse/validity.ts";

/** After this many, compiling the whole program is likely to be quicker than trying again. */
const MOST_ROUNDS = 4;

/** A program about which everything has been decided. */
interface Plan {
  readonly lowering: ProgramLowering;
  readonly findings: Findings;
  readonly order: readonly Component[];
  readonly module: Module;
}

function plan(lowering: ProgramLowering, main: StormFunction, options: GenerateOptions): Plan {
  const program = lowering.lower(main, options.outermost);
  const findings = options.optimize ? optimize(program) : noFindings();
  const order = components(program.entry);
  const functions = order.flatMap((component) => component.functions);
  const module = new Module(program, functions, blockingFunctions(order), lowering.replay?.validity);
  return { lowering, findings, order, module };
}

function emit({ lowering, findings, order, module }: Plan, options: GenerateOptions): GeneratedProgram {
  const reached = order.flatMap((component) => component.functions);
  const functions = [...reached.filter((fn) => fn.site), ...reached.filter((fn) => !fn.site)];
  const deepStack = needsDeepStack(order);
  // With a single package, any edit affects everything.
  const packages = new Set([...lowering.checked.loadedPackages(), ...lowering.globals.packages.keys()]);
  const records = options.record === true && packages.size > 1;
  const code: Ledger["code"] = {};
  const printer = new Printer(module.sites);
  for (const group of module.declarations()) printer.print(group);
  const emitFresh = (fn: IrFunction): void => {
    const profile = records ? profileOf(fn, findings) : undefined;
    const reads = records ? new Set<Fact>() : undefined;
    nestTemporaries(fn);
    module.enter(fn, reads);
    const chunk = printer.print([emitFunction(module, fn)]);
    if (!profile || !reads) return;
    code[fn.id] = { ...profile, chunk, footprint: module.footprints.get(fn) as Footprint, reads: [...reads] };
  };
  for (const fn of functions) {
    if (fn.kept) {
      printer.add(fn.kept.chunk);
      code[fn.id] = lowering.replay?.validity.ledger.code[fn.id];
    } else emitFresh(fn);
  }
  const printed = printer.finish();
  const { entry } = module.program;
  const freeNames = module.all("freeNames");
  const threaded = freeNames.delete(SHAPE_LIST);
  return {
    code: printed.code,
    freeNames: [...freeNames],
    threaded,
    entry: module.topLevel.get(entry.id) as string,
    blocking: module.blocks(entry),
    deepStack,
    traces: { ...module.sites.table(), mappings: printed.mappings },
    deferredErrors: [...lowering.deferredErrors],
    ledger: records ? recordLedger(lowering, module, code) : undefined,
    blocks: (fn) => module.blocks(lowering.instance(fn)),
    compiled: () => functions.flatMap((fn) => (fn.kept ? [] : (fn.site?.functionName ?? []))),
    sourceMap: printed.sourceMap,
    intermediateForm: () => functions.map(dumpFunction).join("\n"),
  };
}

/** Compiles all that `main` can reach. The program must have no load errors. */
export function generate(checked: Program, main: StormFunction, options: GenerateOptions): GeneratedProgram {
  return emit(plan(new ProgramLowering(checked, new Catalogue(checked)), main, options), options);
}

/**
 * Compiles what an edit has affected, and keeps the rest of an earlier compilation. Kept code that turns out not to go
 * with the fresh code is given up in the next round. Gives nothing where `generate` would do better.
 */
export function regenerate(
  checked: Program,
  main: StormFunction,
  options: GenerateOptions,
  earlier: Earlier,
): GeneratedProgram | undefined {
  if (isWorn(earlier.ledger)) return undefined;
  const catalogue = new Catalogue(checked, earlier.ledger.catalogue);
  const validity = new Validity(earlier, catalogue);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const planned = plan(new ProgramLowering(checked, catalogue, validity), main, options);
    const conflicts = findConflicts(planned.order, planned.module, planned.findings, earlier.ledger);
    if (conflicts.size === 0) return emit(planned, options);
    for (const { id } of conflicts) validity.outdate(id);
  }
  return undefined;
}
