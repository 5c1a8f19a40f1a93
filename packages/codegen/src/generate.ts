import type { Program, StormFunction } from "@stormc/checker";
import { blockingFunctions, components } from "./analyse/call-graph.ts";
import { needsDeepStack } from "./analyse/stack-depth.ts";
import { Module } from "./emit/module.ts";
import { nestTemporaries } from "./emit/nest.ts";
import { print } from "./emit/print.ts";
import type { GeneratedProgram, GenerateOptions } from "./generated.ts";
import { dumpFunction } from "./ir/dump.ts";
import { ProgramLowering } from "./lower/program.ts";
import { optimize } from "./optimize/optimize.ts";

/** Compiles all that `main` can reach. The program must have no load errors. */
export function generate(checked: Program, main: StormFunction, options: GenerateOptions): GeneratedProgram {
  const lowering = new ProgramLowering(checked);
  const program = lowering.lower(main);
  if (options.optimize) optimize(program);
  const order = components(program.entry);
  const functions = order.flatMap((component) => component.functions);
  const blocking = blockingFunctions(order);
  const deepStack = needsDeepStack(order);
  functions.forEach(nestTemporaries);

  const module = new Module(program, functions, blocking);
  const { code, mappings, sourceMap } = print(module.emit(), module.sites);
  return {
    code,
    freeNames: [...module.freeNames],
    entry: module.functionName(program.entry),
    blocking: blocking.has(program.entry),
    deepStack,
    traces: module.sites.table(mappings),
    deferredErrors: [...lowering.deferredErrors],
    sourceMap,
    intermediateForm: () =>
      [...functions.filter((fn) => fn.site), ...functions.filter((fn) => !fn.site)].map(dumpFunction).join("\n"),
  };
}
