import type { IrFunction } from "../ir/ir.ts";
import { eachStatement } from "../ir/walk.ts";
import type { Component } from "./call-graph.ts";

/** In words. Node's own stack holds about 120,000. */
const SAFE_DEPTH = 30_000;
const FRAME_OVERHEAD = 40;

export function frameSize(fn: IrFunction): number {
  if (fn.kept) return fn.kept.frame;
  let size = FRAME_OVERHEAD + fn.params.length;
  eachStatement(fn.body, (statement) => {
    if (statement.kind === "let") size++;
  });
  return size;
}

/** Whether the program could overflow Node's default stack. `order` has callees first. */
export function needsDeepStack(order: readonly Component[]): boolean {
  const depths = new Map<IrFunction, number>();
  for (const { functions, recursive, callees } of order) {
    if (recursive) return true;
    let deepest = 0;
    for (const callee of callees) deepest = Math.max(deepest, depths.get(callee) ?? 0);
    const depth = deepest + frameSize(functions[0]);
    if (depth > SAFE_DEPTH) return true;
    depths.set(functions[0], depth);
  }
  return false;
}
