import type { IrFunction } from "../ir/ir.ts";
import { eachCall } from "../ir/walk.ts";
import type { Component } from "./call-graph.ts";

function runsOften({ role }: IrFunction): boolean {
  return role === "callback";
}

/**
 * For each function, the most loops that a call of it can be inside, counting recursion and a call from JavaScript as
 * one. It stands in for how often the function runs. `order` has callees first.
 */
export function loopDepths(order: readonly Component[]): Map<IrFunction, number> {
  const depths = new Map<IrFunction, number>();
  for (const { functions, recursive } of order.toReversed()) {
    const depth =
      functions.reduce((deepest, fn) => Math.max(deepest, depths.get(fn) ?? 0), 0) +
      (recursive || functions.some(runsOften) ? 1 : 0);
    const noteCall = (callee: IrFunction, loops: number): void => {
      if (depth + loops > (depths.get(callee) ?? 0)) depths.set(callee, depth + loops);
    };
    for (const fn of functions) eachCall(fn, noteCall);
    for (const fn of functions) depths.set(fn, depth);
  }
  return depths;
}
