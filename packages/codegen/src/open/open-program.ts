import { Catalogue, type Global, type InputProgram, type Step, type StormFunction } from "@stormc/checker";
import { arrangeSlots } from "../emit/arrange.ts";
import { nestTemporaries } from "../emit/nest.ts";
import { Printer } from "../emit/print.ts";
import { emitFunction } from "../emit/statements.ts";
import type { TraceTable } from "../generated.ts";
import type { IrFunction } from "../ir/ir.ts";
import { OpenLowering } from "./open-lowering.ts";
import { OpenModule } from "./open-module.ts";
import { OpenOptimizer } from "./open-optimizer.ts";

/** A function in the generated code. */
export interface Entry {
  readonly name: string;
  readonly blocking: boolean;
}

/** What one step adds to the program. */
export interface Increment {
  /** Declarations for the scope that all increments share. A function replaces any earlier one of its name. */
  readonly code: string;
  /** How many lines the earlier increments have, which is where the trace table has this one begin. */
  readonly lineOffset: number;
  /** Those of all increments so far. */
  readonly freeNames: ReadonlySet<string>;
  /** To be called in order. They initialize the step's globals, and those of the packages that it first reaches. */
  readonly starters: readonly Entry[];
  readonly body: Entry | undefined;
  /** Prints the exception that it is given. */
  readonly reporter: Entry;
  /** Gives the user thread that makes the call in a message, and answers it. */
  readonly deliverer: Entry;
}

/**
 * Compiles the steps of a top loop. Objects and paused user threads of earlier steps work with the code of later ones.
 */
export class OpenProgram {
  private readonly checked: InputProgram;
  private readonly lowering: OpenLowering;
  private readonly module: OpenModule;
  private readonly optimizer: OpenOptimizer;
  private readonly mappings: number[] = [];
  private lines = 0;

  constructor(checked: InputProgram) {
    const catalogue = new Catalogue(checked);
    this.checked = checked;
    this.lowering = new OpenLowering(checked, catalogue);
    this.module = new OpenModule(catalogue);
    this.optimizer = new OpenOptimizer(this.lowering, this.module);
  }

  compile(step: Pick<Step, "globals" | "body">): Increment {
    const { lowering, module } = this;
    const reporter = lowering.instance(this.checked.coreFunction("reportUncaught"));
    const deliverer = lowering.instance(this.checked.coreFunction("runDelivered"));
    const body = step.body && lowering.instance(step.body);
    const own = step.globals.map((global) => lowering.starterOf(global));
    const lowered = lowering.takeFunctions();
    const starters = [...lowering.takeStarters(), ...own];
    const program = lowering.programOf(lowering.start, new Map());
    const entries = new Set([reporter, deliverer, ...starters, ...(body ? [body] : [])]);
    const printer = new Printer(module.sites);
    this.optimizer.optimize(program, lowered, entries, (functions) => {
      printer.print(module.add(functions, program.cells));
      for (const fn of functions) {
        arrangeSlots(module, fn);
        nestTemporaries(fn);
        printer.print([emitFunction(module, fn)]);
      }
    });
    printer.print(module.takeLineages());
    const { code, mappings } = printer.finish();
    const lineOffset = this.lines;
    for (const [at, number] of mappings.entries()) this.mappings.push(at % 3 === 0 ? number + lineOffset : number);
    this.lines += code.split("\n").length;
    const entry = (fn: IrFunction): Entry => ({ name: module.functionName(fn), blocking: module.blocks(fn) });
    return {
      code,
      lineOffset,
      freeNames: module.freeNames,
      starters: starters.map(entry),
      body: body && entry(body),
      reporter: entry(reporter),
      deliverer: entry(deliverer),
    };
  }

  /** Says that a step has been kept, so that its globals are ready. */
  keep(globals: readonly Global[]): void {
    for (const global of globals) this.lowering.noteReady(global);
  }

  /** Says that the program's types have changed. */
  refreshTypes(): void {
    this.lowering.refreshLateFunctions((fn: StormFunction) => this.checked.forgetBody(fn));
  }

  traces(): TraceTable {
    return { ...this.module.sites.table(), mappings: this.mappings };
  }
}
