import type { Effects } from "../analyse/effects.ts";
import { Cloner } from "../ir/clone.ts";
import type { IrFunction, Label, Statement, Stmt } from "../ir/ir.ts";
import {
  eachExprIn,
  innerLists,
  jumpsTo,
  listCompletes,
  mainValue,
  rewriteStatements,
  sizeOf,
  someStatement,
} from "../ir/walk.ts";

/** The size in nodes that a loop may grow to. */
const LARGEST_LOOP = 140;
const MOST_TURNS = 4;

function turnsFor(loop: Stmt<"loop">, effects: Effects): number {
  // After a call V8 checks everything again anyway.
  const calls = (statement: Statement): boolean => {
    const value = mainValue(statement);
    return (
      statement.kind === "loop" ||
      statement.kind === "try" ||
      (value?.kind === "call" && !effects.fails(value.fn) && value.fn.role !== "slowPath")
    );
  };
  if (innerLists(loop).some((list) => someStatement(list, calls)) || !listCompletes(loop.body)) return 1;
  let usesArrays = false;
  eachExprIn([loop], (expr) => {
    usesArrays ||= expr.kind === "element";
  });
  return usesArrays ? Math.min(MOST_TURNS, Math.floor(LARGEST_LOOP / sizeOf([loop]))) : 1;
}

/** One turn with its step, after which the next follows directly. */
function turnOf(loop: Stmt<"loop">): Statement[] {
  const body = new Cloner().list(loop.body);
  const step = new Cloner().list(loop.step);
  if (!jumpsTo(body, "continue", loop.label)) return [...body, ...step];
  const label: Label = { name: "turn" };
  const leaving = rewriteStatements(body, (each) =>
    each.kind === "continue" && each.label === loop.label ? { kind: "break", label } : each,
  );
  return [{ kind: "block", label, body: leaving }, ...step];
}

/**
 * V8 checks each array's kind, and looks up its length and address, once for every turn of a loop, but not again
 * within a turn. So the short loops over arrays that run inside other loops take several turns at a time
 * (benchmarks: matmul, sieve). Every turn keeps its own test.
 */
export function unrollLoops(fn: IrFunction, outerLoops: number, effects: Effects): void {
  const visit = (list: readonly Statement[], depth: number): void => {
    for (const statement of list) {
      for (const inner of innerLists(statement)) visit(inner, statement.kind === "loop" ? depth + 1 : depth);
      if (statement.kind !== "loop" || depth === 0) continue;
      const extra = Array.from({ length: Math.max(0, turnsFor(statement, effects) - 1) }, () => turnOf(statement));
      statement.body = [...extra.flat(), ...statement.body];
    }
  };
  visit(fn.body, outerLoops);
}
