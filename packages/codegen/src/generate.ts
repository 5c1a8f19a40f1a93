import { Catalogue, type Program, Spreader, type StormFunction } from "@stormc/checker";
import { blockingFunctions, type Component, components } from "./analyse/call-graph.ts";
import { placeReaching } from "./analyse/reaching.ts";
import { needsDeepStack } from "./analyse/stack-depth.ts";
import { arrangeSlots } from "./emit/arrange.ts";
import { Module, SHAPE_LIST } from "./emit/module.ts";
import { nestTemporaries } from "./emit/nest.ts";
import { type Group, partition } from "./emit/partition.ts";
import { Printer } from "./emit/print.ts";
import { hostsOf } from "./emit/source-map.ts";
import { emitFunction } from "./emit/statements.ts";
import type { GeneratedProgram, GenerateOptions, PieceCode } from "./generated.ts";
import { dumpFunction } from "./ir/dump.ts";
import type { IrFunction, IrProgram } from "./ir/ir.ts";
import { notePass } from "./ir/nodes.ts";
import { ProgramLowering } from "./lower/program.ts";
import { type Findings, noFindings, optimize } from "./optimize/optimize.ts";
import { hasPieces, Pieces } from "./parallel/pieces.ts";
import { explanation, judge } from "./parallel/verdicts.ts";
import { findConflicts, hasNewMutators } from "./reuse/conflicts.ts";
import type { Chunk, Earlier, Fact, Footprint, Ledger } from "./reuse/ledger.ts";
import { isWorn, profileOf, recordLedger } from "./reuse/record.ts";
import { Validity } from "./reuse/validity.ts";

/** After this many, compiling the whole program is likely to be quicker than trying again. */
const MOST_ROUNDS = 4;
/** So it is if less than this share of the functions can be kept. */
const LEAST_KEPT = 1 / 4;

/** A program about which everything has been decided. */
interface Plan {
  readonly lowering: ProgramLowering;
  readonly findings: Findings;
  readonly order: readonly Component[];
  readonly module: Module;
  readonly pieces: Pieces | undefined;
}

function plan(lowering: ProgramLowering, program: IrProgram, options: GenerateOptions): Plan {
  const pieces = Pieces.of(lowering, program);
  pieces?.complete();
  program.observer = options.observer;
  if (program.observer) for (const { functions } of components(program.entry)) notePass(program, "lower", functions);
  const findings = options.optimize ? optimize(program) : noFindings();
  const order = components(program.entry);
  const functions = order.flatMap((component) => component.functions);
  // The script for the pool's workers is made of the same code, in one piece.
  const settings = pieces ? { ...options, moduleSize: undefined } : options;
  const validity = lowering.replay?.validity;
  const module = new Module(program, functions, blockingFunctions(order), findings.resumable, validity, settings);
  return { lowering, findings, order, module, pieces };
}

/** The part of the output that a worker of the pool needs. */
function pieceCode(
  runner: IrFunction,
  functions: readonly IrFunction[],
  module: Module,
  declarations: readonly Group[],
  chunks: ReadonlyMap<IrFunction, Chunk>,
): PieceCode {
  const names = functions
    .flatMap((fn) => module.footprints.get(fn)?.freeNames ?? [])
    .filter((name) => name !== SHAPE_LIST);
  return {
    code: [...declarations.flatMap((group) => group.chunks), ...functions.map((fn) => chunks.get(fn))]
      .map((chunk) => chunk?.code)
      .join("\n"),
    freeNames: [...new Set(names)],
    runner: module.topLevel.get(runner.id) as string,
    shapes: SHAPE_LIST,
  };
}

function emit({ lowering, findings, order, module, pieces }: Plan, options: GenerateOptions): GeneratedProgram {
  const reached = order.flatMap((component) => component.functions);
  const functions = module.isCut ? reached : [...reached.filter((fn) => fn.site), ...reached.filter((fn) => !fn.site)];
  const deepStack = needsDeepStack(order);
  const records = options.record === true && !pieces && !lowering.spreader;
  const code: Ledger["code"] = {};
  const printer = new Printer(module.sites, options.marks);
  const declarations = [...module.declarations()].map(
    ({ statements, ...names }): Group => ({ ...names, freeNames: [], chunks: [printer.print(statements)] }),
  );
  // Calls cannot be followed once they have been nested.
  const onWorkers = pieces ? components(pieces.runner).flatMap((component) => component.functions) : [];
  const chunks = new Map<IrFunction, Chunk>();
  const facts = new Map<IrFunction, Set<Fact>>();
  const factsOf = (fn: IrFunction): Set<Fact> => facts.get(fn) ?? (facts.set(fn, new Set()).get(fn) as Set<Fact>);
  const emitFresh = (fn: IrFunction): void => {
    const profile = records ? profileOf(fn, findings) : undefined;
    const reads = records ? factsOf(fn.parent ?? fn) : undefined;
    module.enter(fn, reads);
    arrangeSlots(module, fn);
    nestTemporaries(fn);
    notePass(module.program, "nest", [fn]);
    const chunk = printer.print([emitFunction(module, fn)]);
    chunks.set(fn, chunk);
    if (profile) code[fn.id] = { ...profile, chunk, footprint: module.footprints.get(fn) as Footprint, reads: [] };
  };
  for (const fn of functions) {
    if (fn.kept) {
      chunks.set(fn, printer.add(fn.kept.chunk));
      code[fn.id] = lowering.replay?.validity.ledger.code[fn.id];
    } else emitFresh(fn);
  }
  for (const [{ id }, reads] of facts) for (const fact of reads) code[id]?.reads.push(fact);
  const printed = printer.finish();
  const { entry } = module.program;
  const freeNames = module.all("freeNames");
  freeNames.delete(SHAPE_LIST);
  return {
    code: printed.code,
    modules: partition(module, declarations, order, chunks),
    freeNames: [...freeNames],
    threaded: freeNames.has("joinThreads"),
    pieces: pieces && pieceCode(pieces.runner, onWorkers, module, declarations, chunks),
    explanation: () => (lowering.spreader ? explanation(lowering.spreader, lowering, pieces) : ""),
    entry: module.topLevel.get(entry.id) as string,
    blocking: module.blocks(entry),
    deepStack,
    traces: { ...module.sites.table(), mappings: printed.mappings },
    deferredErrors: [...lowering.deferredErrors],
    ledger: records ? recordLedger(lowering, module, code) : undefined,
    blocks: (fn) => module.blocks(lowering.instance(fn)),
    nameOf: (fn) => module.topLevel.get(lowering.instance(fn).id) as string,
    hosts: () => hostsOf(lowering.functions, functions, module),
    placeReaching: (isSought) => placeReaching(lowering, functions, isSought),
    compiled: () => functions.flatMap((fn) => (fn.kept || fn.parent ? [] : (fn.site?.functionName ?? []))),
    marks: printed.marks,
    intermediateForm: () => functions.map(dumpFunction).join("\n"),
  };
}

/** Compiles all that `main` can reach. The program must have no load errors. */
export function generate(checked: Program, main: StormFunction, options: GenerateOptions): GeneratedProgram {
  const lower = (spreader: Spreader | undefined): [ProgramLowering, IrProgram] => {
    const lowering = new ProgramLowering(checked, new Catalogue(checked));
    lowering.spreader = spreader;
    lowering.globals.lazy = options.lazyGlobals;
    return [lowering, lowering.lower(main, options.outermost)];
  };
  const spreader = options.parallel ? new Spreader(checked) : undefined;
  if (spreader) {
    const trial = lower(spreader);
    const pieces = Pieces.of(...trial);
    if (pieces) judge(spreader, ...trial, pieces);
    spreader.isTrial = false;
  }
  return emit(plan(...lower(spreader), options), options);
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
  if (options.parallel || isWorn(earlier.ledger)) return undefined;
  const catalogue = new Catalogue(checked, earlier.ledger.catalogue);
  // A generated entry cannot be found by its name.
  catalogue.idOf(main);
  const validity = new Validity(earlier, catalogue);
  const recorded = Object.keys(earlier.ledger.code);
  if (recorded.filter((id) => validity.code(Number(id))).length < recorded.length * LEAST_KEPT) return undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const lowering = new ProgramLowering(checked, catalogue, validity);
    if (hasNewMutators(lowering, validity)) return undefined;
    lowering.globals.lazy = options.lazyGlobals;
    const program = lowering.lower(main, options.outermost);
    if (options.marks) lowering.locateFunctions();
    // What a piece does is judged from the bodies of all that it calls.
    if (hasPieces(lowering, program)) return undefined;
    const planned = plan(lowering, program, options);
    const conflicts = findConflicts(planned.order, planned.module, planned.findings, earlier.ledger);
    if (conflicts.size === 0) return emit(planned, options);
    for (const { id } of conflicts) validity.outdate(id);
  }
  return undefined;
}
