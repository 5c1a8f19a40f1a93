import { letsOthersRun } from "../ir/extern.ts";
import type { Expr, IrFunction, Local, Statement } from "../ir/ir.ts";
import { acts, runsLater } from "../ir/nodes.ts";
import { changeLists, countUsage, eachExpr, eachOperand, jumpsTo, mainValue, someStatement } from "../ir/walk.ts";

function canThrow(statement: Statement): boolean {
  const value = mainValue(statement);
  if (value?.kind === "call") return statement.kind === "throw" || !runsLater(value.fn);
  return statement.kind === "throw" || (value?.kind === "extern" && letsOthersRun(value.extern));
}

function matters(value: Expr): boolean {
  return acts(value) && value.kind !== "slots" && !(value.kind === "call" && value.fn.role === "copy");
}

/** Removes what computes an unused result, and structure that has been left with nothing to do. */
export function removeDeadCode(fn: IrFunction): void {
  const usage = countUsage(fn.body);
  const uncount = (expr: Expr): void => eachExpr(expr, (part) => part.kind === "local" && usage(part.local).reads--);
  const drop = (statement: Statement): Statement[] => {
    eachOperand(statement, uncount);
    return [];
  };
  const unused = (local: Local): boolean => usage(local).reads === 0;

  const simplify = (statement: Statement): Statement[] | undefined => {
    switch (statement.kind) {
      case "let": {
        const { local, value, span } = statement;
        if (!unused(local) || usage(local).writes > 0) return undefined;
        return value && matters(value) ? [{ kind: "evaluate", value, span }] : drop(statement);
      }
      case "assign": {
        const { target, value } = statement;
        const toItself = value.kind === "local" && target.kind === "local" && value.local === target.local;
        if (target.kind !== "local" || !(unused(target.local) || toItself)) return undefined;
        usage(target.local).writes--;
        return drop(statement);
      }
      case "evaluate":
        return matters(statement.value) ? undefined : drop(statement);
      case "if":
        return statement.yes.length + statement.no.length === 0 ? drop(statement) : undefined;
      case "block":
        return jumpsTo(statement.body, "break", statement.label) ? undefined : statement.body;
      case "try":
        return someStatement(statement.body, canThrow) ? undefined : statement.body;
      default:
        return undefined;
    }
  };

  // Going backwards, a removal can make the statements before it dead in the same pass.
  const visit = (list: readonly Statement[]): Statement[] => {
    const kept: Statement[] = [];
    for (let index = list.length - 1; index >= 0; index--) {
      const statement = list[index];
      changeLists(statement, visit);
      const replacement = simplify(statement);
      if (!replacement) kept.push(statement);
      else for (let at = replacement.length - 1; at >= 0; at--) kept.push(replacement[at]);
    }
    return kept.reverse();
  };
  fn.body = visit(fn.body);
}
