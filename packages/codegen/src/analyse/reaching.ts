// Which call of the program's is the reason that a piece of the library has been compiled.
import { append } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Expr, IrFunction, Site } from "../ir/ir.ts";
import { eachExprIn } from "../ir/walk.ts";
import type { ProgramLowering } from "../lower/program.ts";

/** A place in the program, or else the library function that the code is in. */
type Cause = Site | IrFunction;

/**
 * For each function, what calls it. An override in the library is also there because an object of its class is made.
 */
function causesOf(lowering: ProgramLowering, functions: readonly IrFunction[]): Map<IrFunction, Cause[]> {
  const causes = new Map<IrFunction, Cause[]>();
  const makers = new Map<number, IrFunction[]>();
  for (const fn of functions) {
    eachExprIn(fn.body, (expr) => expr.kind === "call" && append(causes, expr.fn, expr.site ?? fn));
    for (const id of lowering.demands.get(fn.id)?.classes ?? []) append(makers, id, fn);
  }
  for (const { targets } of lowering.dispatchers.all()) {
    for (const [target, types] of targets) {
      for (const maker of types.flatMap((type) => makers.get(lowering.catalogue.idOf(type)) ?? [])) {
        append(causes, target, maker);
      }
    }
  }
  return causes;
}

export function placeReaching(
  lowering: ProgramLowering,
  functions: readonly IrFunction[],
  isSought: (freeName: string, inFunction: string) => boolean,
): Span | undefined {
  const causes = causesOf(lowering, functions);
  const nearestFirst = new Set<Cause>();
  for (const fn of functions) {
    eachExprIn(fn.body, (expr: Expr) => {
      if (expr.kind !== "extern" || !expr.extern.freeNames.some((name) => isSought(name, fn.name))) return;
      nearestFirst.add(expr.site ?? fn);
    });
  }
  for (const cause of nearestFirst) {
    if ("span" in cause) return cause.span;
    if (cause.site) return cause.site.span;
    for (const outer of causes.get(cause) ?? []) nearestFirst.add(outer);
  }
  return undefined;
}
