import type { IrFunction, Statement } from "../ir/ir.ts";
import { eachAtLoopDepth, mainValue } from "../ir/walk.ts";
import type { Component } from "./call-graph.ts";

/**
 * For each function, the most loops that a call of it can be inside, counting recursion as one. It stands in for how
 * often the function runs. `order` has callees first.
 */
export function loopDepths(order: readonly Component[]): Map<IrFunction, number> {
  const depths = new Map<IrFunction, number>();
  const noteCall = (statement: Statement, depth: number): void => {
    const value = mainValue(statement);
    if (value?.kind === "call" && depth > (depths.get(value.fn) ?? 0)) depths.set(value.fn, depth);
  };
  for (const { functions, recursive } of order.toReversed()) {
    const depth = functions.reduce((deepest, fn) => Math.max(deepest, depths.get(fn) ?? 0), 0) + (recursive ? 1 : 0);
    for (const fn of functions) eachAtLoopDepth(fn.body, depth, noteCall);
    for (const fn of functions) depths.set(fn, depth);
  }
  return depths;
}
