import { voidType } from "@stormc/checker";
import type { Expr, IrFunction, IrProgram, Label, Node, Statement } from "../ir/ir.ts";
import { constant, holdsRecord, javascript, newLocal, operandOf, operate, read, readsMemory } from "../ir/nodes.ts";
import { changeLists, listCompletes, mainValue, someExpr, someStatement } from "../ir/walk.ts";

/** About as many calls as the stack holds, so that endless recursion is still reported. */
const MOST_TURNS = 4_000_000;

interface TailCall {
  readonly call: Node<"call">;
  /** What is added to its result before that is returned. */
  readonly addend: Expr | undefined;
}

function tailCallAt(fn: IrFunction, first: Statement | undefined, second: Statement): TailCall | undefined {
  const call = first && mainValue(first);
  if (call?.kind !== "call" || call.fn !== fn || second.kind !== "return") return undefined;
  const { value } = second;
  if (first?.kind !== "let" || !value) return value ? undefined : { call, addend: undefined };
  const isResult = (expr: Expr): boolean => expr.kind === "local" && expr.local === first.local;
  if (isResult(value)) return { call, addend: undefined };
  // Sums that wrap can be regrouped.
  const sums =
    value.kind === "operator" && value.operator === "+" && (value.operand === "Int" || value.operand === "Nat");
  const addend = sums && value.args.some(isResult) ? value.args.find((arg) => !isResult(arg)) : undefined;
  return addend && !someExpr(addend, (part) => isResult(part) || readsMemory(part)) ? { call, addend } : undefined;
}

/** A trace lists every frame, so this is only for a function in which nothing can throw or take one. */
function isSilent(fn: IrFunction): boolean {
  return !someStatement(fn.body, (statement) => {
    const value = mainValue(statement);
    if (statement.kind === "throw" || statement.kind === "try" || statement.kind === "finally") return true;
    return value?.kind === "call" ? value.fn !== fn : value?.kind === "extern" && value.extern.effect !== "pure";
  });
}

/** Turns `return f(x)` and `return a + f(x)` inside f into a loop (benchmark: calls). */
export function loopTailCalls(program: IrProgram, fn: IrFunction): void {
  if (!isSilent(fn) || fn.params.some(({ type }) => holdsRecord(type))) return;
  const label: Label = { name: "again" };
  const operand = operandOf(fn.result);
  const sum = newLocal("sum", fn.result, false, true);
  const turns = newLocal("turns", program.types.Int, false, true);
  const found: TailCall[] = [];
  const returns: (Statement & { kind: "return" })[] = [];

  const repeat = ({ call, addend }: TailCall, { span }: Statement): Statement[] => {
    const next = fn.params.map(({ name, type }) => newLocal(name, type));
    const added: Statement[] = addend
      ? [{ kind: "assign", target: read(sum), value: operate("+", operand, read(sum), addend), span }]
      : [];
    return [
      ...added,
      ...next.map((local, at): Statement => ({ kind: "let", local, value: call.args[at], span })),
      ...next.map(
        (local, at): Statement => ({ kind: "assign", target: read(fn.params[at]), value: read(local), span }),
      ),
      { kind: "continue", label },
    ];
  };
  const visit = (list: readonly Statement[]): Statement[] => {
    const result: Statement[] = [];
    for (const statement of list) {
      changeLists(statement, visit);
      const tail = tailCallAt(fn, result.at(-1), statement);
      if (tail) {
        found.push(tail);
        result.splice(-1, 1, ...repeat(tail, statement));
      } else {
        if (statement.kind === "return") returns.push(statement);
        result.push(statement);
      }
    }
    return result;
  };
  const ending: Statement[] =
    fn.result === voidType && listCompletes(fn.body) ? [{ kind: "return", value: undefined }] : [];
  const body = visit([...fn.body, ...ending]);
  if (found.length === 0) return;

  const sums = found.some(({ addend }) => addend);
  for (const each of sums ? returns : []) each.value = each.value && operate("+", operand, read(sum), each.value);
  const overflow: Statement = {
    kind: "throw",
    value: javascript('new RangeError("Maximum call stack size exceeded")', "pure"),
  };
  const step: Statement[] = [
    { kind: "assign", target: read(turns), value: operate("+", "Int", read(turns), constant(1, "Int")) },
  ];
  const check: Statement = {
    kind: "if",
    value: operate("==", "Int", read(turns), constant(MOST_TURNS, "Int")),
    yes: [overflow],
    no: [],
  };
  fn.body = [
    ...(sums ? [{ kind: "let", local: sum, value: constant(0, operand) } as const] : []),
    { kind: "let", local: turns, value: constant(0, "Int") },
    { kind: "loop", label, body: [check, ...body], step },
  ];
}
