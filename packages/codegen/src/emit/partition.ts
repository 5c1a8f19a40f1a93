// Cuts the top level of a large program into modules, so that a run loads only those that it comes to need.
import type { Component } from "../analyse/call-graph.ts";
import type { ProgramModule } from "../generated.ts";
import type { IrFunction } from "../ir/ir.ts";
import type { Chunk } from "../reuse/ledger.ts";
import type { Module } from "./module.ts";

/** Declarations that stay in one module: a class, the globals, or functions that can all reach one another. */
export interface Group {
  readonly declares: readonly string[];
  /** The top-level names that it refers to. */
  readonly mentions: readonly string[];
  readonly freeNames: readonly string[];
  readonly chunks: readonly Chunk[];
}

function groupOf({ functions, callees }: Component, module: Module, chunks: ReadonlyMap<IrFunction, Chunk>): Group {
  const nameOf = (fn: IrFunction): string => module.topLevel.get(fn.id) as string;
  return {
    declares: functions.map(nameOf),
    mentions: [...callees].map(nameOf).concat(module.dataNames(functions)),
    freeNames: functions.flatMap((fn) => module.footprints.get(fn)?.freeNames ?? []),
    chunks: functions.map((fn) => chunks.get(fn) as Chunk),
  };
}

function runsOf(groups: readonly Group[], moduleSize: number): Group[][] {
  const runs: Group[][] = [];
  let size = Infinity;
  for (const group of groups) {
    if (size >= moduleSize) {
      runs.push([]);
      size = 0;
    }
    runs[runs.length - 1].push(group);
    size += group.chunks.length;
  }
  return runs;
}

function parametersIn({ code }: Chunk): string {
  return code.slice(code.indexOf("(") + 1, code.indexOf(")"));
}

/**
 * All must have been printed in the order given. Functions come in the order of a search from the entry, callees
 * first, which keeps what runs together in few modules. Classes and globals get modules of their own, because they are
 * needed as soon as their users are loaded, and must not drag functions along.
 */
export function partition(
  top: Module,
  data: readonly Group[],
  order: readonly Component[],
  printed: ReadonlyMap<IrFunction, Chunk>,
): ProgramModule[] {
  const { moduleSize } = top;
  if (moduleSize === undefined) return [];
  const functions = order.map((component) => groupOf(component, top, printed));
  const dataRuns = runsOf(data, moduleSize);
  const runs = [...dataRuns, ...runsOf(functions, moduleSize)];
  const homes = new Map<string, ProgramModule["imports"][number]>();
  for (const [module, run] of runs.entries()) {
    for (const { declares, chunks } of run)
      for (const [at, name] of declares.entries())
        homes.set(name, { name, module, parameters: module < dataRuns.length ? undefined : parametersIn(chunks[at]) });
  }
  let line = 1;
  return runs.map((run, module) => {
    const chunks = run.flatMap((group) => group.chunks);
    const firstLine = line;
    for (const { lines } of chunks) line += lines;
    const mentioned = [...new Set(run.flatMap((group) => group.mentions))].flatMap((name) => homes.get(name) ?? []);
    return {
      code: chunks.map((chunk) => chunk.code).join("\n"),
      firstLine,
      freeNames: [...new Set(run.flatMap((group) => group.freeNames))],
      imports: mentioned.filter((home) => home.module !== module),
    };
  });
}
