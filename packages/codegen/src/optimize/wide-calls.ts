import type { Type } from "@stormc/checker";
import type { Convention, Expr, IrFunction, IrProgram, Local, Statement } from "../ir/ir.ts";
import { isWide, operandOf, runsLater } from "../ir/nodes.ts";
import { mainValue, rewriteStatements, someStatement } from "../ir/walk.ts";
import { newCell } from "./wide-cells.ts";

export function hasWideSignature({ result, params }: IrFunction): boolean {
  return isWide(operandOf(result)) || params.some(({ type }) => isWide(operandOf(type)));
}

function conventionFor(program: IrProgram, fn: IrFunction, hot: boolean): Convention | null {
  // A cleanup could overwrite the result's cell, and a coroutine reads its parameters only later.
  if (runsLater(fn) || !hasWideSignature(fn) || someStatement(fn.body, ({ kind }) => kind === "finally")) return null;
  const pinned = program.pins?.convention(fn);
  if (pinned || !hot) return pinned ?? null;
  const cellFor = (type: Type): Expr | null => (isWide(operandOf(type)) ? newCell(program, type) : null);
  return { params: fn.params.map(({ type }) => cellFor(type)), result: cellFor(fn.result) };
}

function rewriteCall(statement: Statement): Statement | Statement[] {
  const call = mainValue(statement);
  const convention = call?.kind === "call" ? call.fn.convention : undefined;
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
  program: IrProgram,
  functions: readonly IrFunction[],
  depths: ReadonlyMap<IrFunction, number>,
): void {
  for (const fn of functions) fn.convention = conventionFor(program, fn, (depths.get(fn) ?? 0) > 0);
  if (program.cells.Long + program.cells.Word === 0) return;
  for (const fn of functions) {
    const own = fn.convention;
    const body = rewriteStatements(fn.body, (statement) => {
      if (statement.kind !== "return" || !own?.result || !statement.value) return rewriteCall(statement);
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
