import type { Effects } from "../analyse/effects.ts";
import type { Expr, IrFunction, Local, Statement } from "../ir/ir.ts";
import { holdsRecord } from "../ir/nodes.ts";
import { eachOperand, eachStatement, innerLists, lastMentions, mainValue, someStatement } from "../ir/walk.ts";

/** Longer lives are not examined, which keeps the pass linear. */
const LONGEST_LIFE = 40;

function isCopy(statement: Statement): boolean {
  const value = mainValue(statement);
  return value?.kind === "call" && value.fn.role === "copy";
}

/** The locals whose value, or a value inside it, is stored or given another name, rather than looked at or lent. */
function escaping(fn: IrFunction): Set<Local> {
  const found = new Set<Local>();
  const visit = (expr: Expr, kept: boolean): void => {
    if (expr.kind === "local" && kept) found.add(expr.local);
    else if (expr.kind === "field") visit(expr.args[0], kept && holdsRecord(expr.field.type));
    else for (const arg of expr.args) visit(arg, expr.kind !== "call" && expr.kind !== "operator");
  };
  eachStatement(fn.body, (statement) => {
    if (statement.kind === "assign" && statement.target.kind === "local") found.add(statement.target.local);
    eachOperand(statement, (operand) => visit(operand, true));
  });
  return found;
}

/**
 * Uses the original instead of a copy, where nothing changes a value of that type while the copy would live:
 *
 *     let p = copy(a[i]); f(p); g(p.x);   becomes   let p = a[i]; f(p); g(p.x);
 */
export function borrowInsteadOfCopying(fn: IrFunction, effects: Effects): void {
  if (!someStatement(fn.body, isCopy)) return;
  const escapes = escaping(fn);
  const visit = (list: readonly Statement[]): void => {
    const last = list.some(isCopy) ? lastMentions(list) : undefined;
    for (const [index, statement] of list.entries()) {
      for (const inner of innerLists(statement)) visit(inner);
      if (statement.kind !== "let" || !isCopy(statement) || escapes.has(statement.local)) continue;
      const end = last?.get(statement.local) ?? index;
      if (end - index > LONGEST_LIFE || effects.of(list.slice(index + 1, end + 1)).changesValue(statement.local.type))
        continue;
      statement.value = statement.value?.args[0];
      statement.local.owner = false;
    }
  };
  visit(fn.body);
}
