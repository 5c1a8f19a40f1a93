import type { Type } from "@stormc/checker";
import type { Expr, IrFunction, Local, Statement } from "../ir/ir.ts";
import { isWide, operandOf } from "../ir/nodes.ts";
import { mainValue, rewriteStatements, someStatement } from "../ir/walk.ts";
import type { Cells } from "./wide-cells.ts";

interface Convention {
  /** For each parameter, its cell if it has one. */
  readonly params: readonly (Expr | undefined)[];
  readonly result: Expr | undefined;
}

function conventionFor(fn: IrFunction, cells: Cells): Convention | undefined {
  const cellFor = (type: Type): Expr | undefined => (isWide(operandOf(type)) ? cells.next(type) : undefined);
  // A cleanup could overwrite the result's cell, and a coroutine reads its parameters only later.
  if (
    fn.role === "coroutine" ||
    ![fn.result, ...fn.params.map(({ type }) => type)].some((type) => isWide(operandOf(type)))
  )
    return undefined;
  if (someStatement(fn.body, ({ kind }) => kind === "finally")) return undefined;
  return { params: fn.params.map(({ type }) => cellFor(type)), result: cellFor(fn.result) };
}

function rewriteCall(statement: Statement, conventions: ReadonlyMap<IrFunction, Convention>): Statement | Statement[] {
  const call = mainValue(statement);
  const convention = call?.kind === "call" ? conventions.get(call.fn) : undefined;
  if (call?.kind !== "call" || !convention || (statement.kind !== "let" && statement.kind !== "evaluate"))
    return statement;
  const { span } = statement;
  const stores = convention.params.flatMap((target, at): Statement[] =>
    target ? [{ kind: "assign", target, value: call.args[at], span }] : [],
  );
  const value: Expr = { ...call, args: call.args.filter((_, at) => !convention.params[at]) };
  if (!convention.result || statement.kind !== "let") return [...stores, { ...statement, value }];
  return [...stores, { kind: "evaluate", value, span }, { ...statement, value: convention.result }];
}

/**
 * A Long or a Word that is passed or returned has to be allocated. So the functions that run often take and give
 * theirs through cells, which are read at once, before any other call can use them.
 */
export function passWideValuesInCells(
  functions: readonly IrFunction[],
  depths: ReadonlyMap<IrFunction, number>,
  cells: Cells,
): void {
  const conventions = new Map<IrFunction, Convention>();
  for (const fn of functions) {
    const convention = depths.get(fn) ? conventionFor(fn, cells) : undefined;
    if (convention) conventions.set(fn, convention);
  }
  if (conventions.size === 0) return;
  for (const fn of functions) {
    const own = conventions.get(fn);
    const body = rewriteStatements(fn.body, (statement) => {
      if (statement.kind !== "return" || !own?.result || !statement.value) return rewriteCall(statement, conventions);
      return [
        { kind: "assign", target: own.result, value: statement.value, span: statement.span },
        { ...statement, value: undefined },
      ];
    });
    const load = (local: Local, at: number): Statement[] =>
      own?.params[at] ? [{ kind: "let", local, value: own.params[at] }] : [];
    fn.body = [...fn.params.flatMap(load), ...body];
    fn.params = fn.params.filter((_, at) => !own?.params[at]);
  }
}
