import type { Component } from "../analyse/call-graph.ts";
import type { Effects } from "../analyse/effects.ts";
import { newCell } from "../ir/cells.ts";
import { letsOthersRun } from "../ir/extern.ts";
import type { Expr, IrFunction, IrProgram, Local, Statement, Stmt } from "../ir/ir.ts";
import { isWide, newLocal, operandOf, read, sameExpr } from "../ir/nodes.ts";
import {
  assignedLocal,
  changeLists,
  changeOperands,
  countUsage,
  innerLists,
  lastMentions,
  mainValue,
  replaceEach,
  rewriteStatements,
  someStatement,
  substituteLocals,
} from "../ir/walk.ts";

/** The assignments that end the branches of a list. */
function finalAssignments(list: readonly Statement[]): Stmt<"assign">[] {
  const last = list.at(-1);
  if (last?.kind === "if") return [...finalAssignments(last.yes), ...finalAssignments(last.no)];
  return last?.kind === "assign" ? [last] : [];
}

/**
 * The result of a branch may be needed long after, beyond a recursive call. It can still pass through a cell, if it is
 * taken out as soon as the branches meet. Gives the locals that hold such a result for that moment.
 */
function isolateMerges(fn: IrFunction): Set<Local> {
  const momentary = new Set<Local>();
  const usage = countUsage(fn.body);
  const visit = (list: readonly Statement[]): Statement[] => {
    const waiting = new Map<Local, Stmt<"let">>();
    return replaceEach(list, (statement) => {
      changeLists(statement, visit);
      if (statement.kind === "let" && !statement.value && isWide(operandOf(statement.local.type)))
        waiting.set(statement.local, statement);
      const ends = statement.kind === "if" && waiting.size > 0 ? finalAssignments([statement]) : [];
      const target = ends[0]?.target;
      const declaration = target?.kind === "local" ? waiting.get(target.local) : undefined;
      if (
        !declaration ||
        !ends.every((end) => sameExpr(end.target, target)) ||
        usage(declaration.local).writes !== ends.length
      )
        return undefined;
      const { local } = declaration;
      declaration.local = newLocal(local.name, local.type);
      momentary.add(declaration.local);
      for (const end of ends) end.target = read(declaration.local);
      return [statement, { kind: "let", local, value: read(declaration.local) }];
    });
  };
  fn.body = visit(fn.body);
  return momentary;
}

/** The Longs and Words that are assigned in a branch or a loop, and whose lives have nothing that `interrupts` them. */
function mergedLocals(
  fn: IrFunction,
  interrupts: (statement: Statement) => boolean,
  momentary: ReadonlySet<Local>,
): Set<Local> {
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
      const target = assignedLocal(statement);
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
    if (!momentary.has(local) && someStatement(list.slice(index + 1, (last.get(local) ?? index) + 1), interrupts))
      merged.delete(local);
  }
  return merged;
}

/**
 * V8 allocates a bigint wherever control flow merges, but keeps one that goes through a typed array in a register
 * (benchmark: hash64). Each such local gets a cell of its own, unless recursion, a callback or another user thread
 * could run the same function while it is live. Gives the functions that it changed.
 */
export function keepWideLocalsInCells(program: IrProgram, order: readonly Component[], effects: Effects): IrFunction[] {
  const changed: IrFunction[] = [];
  for (const { functions, recursive } of order) {
    const component = new Set(functions);
    const interrupts = (statement: Statement): boolean => {
      const value = mainValue(statement);
      if (value?.kind === "extern") return letsOthersRun(value.extern);
      return value?.kind === "call" && (component.has(value.fn) || effects.ofFunction(value.fn).runsOthers);
    };
    for (const fn of functions) {
      const momentary = recursive ? isolateMerges(fn) : new Set<Local>();
      const merged = [...mergedLocals(fn, interrupts, momentary)];
      if (merged.length === 0) continue;
      moveToCells(fn, new Map(merged.map((local) => [local, newCell(program, local.type)])));
      changed.push(fn);
    }
  }
  return changed;
}

function moveToCells(fn: IrFunction, cells: ReadonlyMap<Local, Expr>): void {
  const substitute = (expr: Expr): Expr => substituteLocals(expr, cells);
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
