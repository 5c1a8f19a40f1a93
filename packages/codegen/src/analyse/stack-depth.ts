import type { IrFunction } from "../ir/ir.ts";
import { callees, eachStatement } from "../ir/walk.ts";
import type { Component } from "./call-graph.ts";

/** In words. Node's own stack holds about 120,000. */
const SAFE_DEPTH = 30_000;
const FRAME_OVERHEAD = 40;

function frameSize(fn: IrFunction): number {
  let size = FRAME_OVERHEAD + fn.params.length;
  eachStatement(fn.body, (statement) => {
    if (statement.kind === "let") size++;
  });
  return size;
}

/** Whether the program could overflow Node's default stack. `order` has callees first. */
export function needsDeepStack(order: readonly Component[]): boolean {
  const depths = new Map<IrFunction, number>();
  for (const { functions, recursive } of order) {
    if (recursive) return true;
    let deepest = 0;
    for (const callee of callees(functions[0])) deepest = Math.max(deepest, depths.get(callee) ?? 0);
    depths.set(functions[0], deepest + frameSize(functions[0]));
    if (deepest + frameSize(functions[0]) > SAFE_DEPTH) return true;
  }
  return false;
}
