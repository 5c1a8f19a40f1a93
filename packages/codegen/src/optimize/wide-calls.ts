import type { Type } from "@stormc/checker";
import { newCell } from "../ir/cells.ts";
import type { Convention, Expr, IrFunction, IrProgram, Local, Statement } from "../ir/ir.ts";
import { isWide, operandOf, runsLater } from "../ir/nodes.ts";
import { callees, mainValue, rewriteStatements, sizeOf, someStatement } from "../ir/walk.ts";

/** V8 inlines no larger function than this, in nodes, and so has to box the Doubles that it takes and gives. */
const INLINED_BY_V8 = 90;

function allocatedIn(fn: IrFunction): (type: Type) => boolean {
  let isCalled: boolean | undefined;
  return (type) => {
    const operand = operandOf(type);
    if (operand !== "Double" && operand !== "Float") return isWide(operand);
    isCalled ??= callees(fn).has(fn) || sizeOf(fn.body) > INLINED_BY_V8;
    return isCalled;
  };
}

export function hasWideSignature(fn: IrFunction): boolean {
  return [fn.result, ...fn.params.map(({ type }) => type)].some(allocatedIn(fn));
}

function conventionFor(program: IrProgram, fn: IrFunction, hot: boolean): Convention | null {
  // A coroutine reads its parameters only later.
  if (runsLater(fn) || !hasWideSignature(fn)) return null;
  const isAllocated = allocatedIn(fn);
  // A cleanup could overwrite the result's cell.
  const gives = !someStatement(fn.body, ({ kind }) => kind === "finally");
  const wanted = [...fn.params.map(({ type }) => isAllocated(type)), gives && isAllocated(fn.result)];
  const pinned = program.pins?.convention(fn);
  const fits = pinned && `${[...pinned.params, pinned.result].map((cell) => cell !== null)}` === `${wanted}`;
  if (fits) return pinned;
  if (!hot || !wanted.includes(true)) return null;
  const params = fn.params.map(({ type }, at) => (wanted[at] ? newCell(program, type) : null));
  return { params, result: wanted.at(-1) ? newCell(program, fn.result) : null };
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
 * A Long, a Word or a Double that is passed or returned has to be allocated. So the functions that run often take and give
 * theirs through cells, which are read at once, before any other call can use them.
 */
export function passWideValuesInCells(
  program: IrProgram,
  functions: readonly IrFunction[],
  depths: ReadonlyMap<IrFunction, number>,
): void {
  for (const fn of functions) fn.convention = conventionFor(program, fn, (depths.get(fn) ?? 0) > 0);
  if (program.cells.Long + program.cells.Word + program.cells.Double === 0) return;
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
