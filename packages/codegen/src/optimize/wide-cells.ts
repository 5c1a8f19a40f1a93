import { blockingFunctions, type Component } from "../analyse/call-graph.ts";
import type { Expr, IrFunction, Local, Statement } from "../ir/ir.ts";
import { isWide, operandOf, read } from "../ir/nodes.ts";
import {
  changeOperands,
  innerLists,
  lastMentions,
  mainValue,
  rewriteExpr,
  rewriteStatements,
  someStatement,
} from "../ir/walk.ts";

/** The Longs and Words that are assigned in a branch or a loop, and whose lives have nothing that `interrupts` them. */
function mergedLocals(fn: IrFunction, interrupts: (statement: Statement) => boolean): Set<Local> {
  const assignsWide = (statement: Statement): boolean =>
    statement.kind === "assign" && statement.target.kind === "local" && isWide(operandOf(statement.target.local.type));
  if (!someStatement(fn.body, assignsWide)) return new Set();
  const homes = new Map<Local, { list: readonly Statement[]; index: number }>();
  const merged = new Set<Local>();
  const note = (local: Local, list: readonly Statement[], index: number): unknown =>
    isWide(operandOf(local.type)) && homes.set(local, { list, index });
  const visit = (list: readonly Statement[]): void => {
    for (const [index, statement] of list.entries()) {
      if (statement.kind === "let") note(statement.local, list, index);
      const target =
        statement.kind === "assign" && statement.target.kind === "local" ? statement.target.local : undefined;
      if (target && homes.has(target) && homes.get(target)?.list !== list) merged.add(target);
      for (const inner of innerLists(statement)) visit(inner);
    }
  };
  for (const param of fn.params) note(param, fn.body, -1);
  visit(fn.body);
  if (merged.size === 0 || !someStatement(fn.body, interrupts)) return merged;

  const mentions = new Map<readonly Statement[], Map<Local, number>>();
  for (const [local, { list, index }] of homes) {
    if (!merged.has(local)) continue;
    const last = mentions.get(list) ?? lastMentions(list);
    mentions.set(list, last);
    if (someStatement(list.slice(index + 1, (last.get(local) ?? index) + 1), interrupts)) merged.delete(local);
  }
  return merged;
}

/**
 * V8 allocates a bigint wherever control flow merges, but keeps one that goes through a typed array in a register
 * (benchmark: hash64). Each such local gets a cell of its own, unless recursion or another user thread could run
 * the same function while it is live.
 */
export function keepWideLocalsInCells(order: readonly Component[]): void {
  const blocking = blockingFunctions(order);
  const counts = { Long: 0, Word: 0 };
  for (const { functions } of order) {
    const component = new Set(functions);
    const interrupts = (statement: Statement): boolean => {
      const value = mainValue(statement);
      if (value?.kind === "extern") return value.extern.effect === "blocks";
      return value?.kind === "call" && (component.has(value.fn) || blocking.has(value.fn));
    };
    for (const fn of functions) {
      const cells = new Map<Local, Expr>();
      for (const local of mergedLocals(fn, interrupts)) {
        const operand = operandOf(local.type) === "Long" ? "Long" : "Word";
        cells.set(local, { kind: "cell", args: [], index: counts[operand]++, operand });
      }
      if (cells.size > 0) moveToCells(fn, cells);
    }
  }
}

function moveToCells(fn: IrFunction, cells: ReadonlyMap<Local, Expr>): void {
  const substitute = (expr: Expr): Expr =>
    rewriteExpr(expr, (node) => (node.kind === "local" && cells.get(node.local)) || node);
  const body = rewriteStatements(fn.body, (statement): Statement | Statement[] => {
    changeOperands(statement, substitute);
    if (statement.kind === "assign") statement.target = substitute(statement.target);
    const cell = statement.kind === "let" ? cells.get(statement.local) : undefined;
    if (statement.kind !== "let" || !cell) return statement;
    const { local, value, span } = statement;
    const first = { ...local, named: false };
    return value
      ? [
          { kind: "let", local: first, value, span },
          { kind: "assign", target: cell, value: read(first), span },
        ]
      : [];
  });
  const entry = fn.params.flatMap((param): Statement[] => {
    const target = cells.get(param);
    return target ? [{ kind: "assign", target, value: read(param) }] : [];
  });
  fn.body = [...entry, ...body];
}
