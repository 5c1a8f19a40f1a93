import type { IrFunction, Local, Statement } from "../ir/ir.ts";
import { assignedLocal, changeLists, countUsage, someStatement } from "../ir/walk.ts";

/** `let x; ...; x = a;` becomes `...; let x = a;` where that is the only assignment, so that `x` counts as constant. */
export function joinDeclarations(fn: IrFunction): boolean {
  if (!someStatement(fn.body, (statement) => statement.kind === "let" && !statement.value)) return false;
  let joined = false;
  const usage = countUsage(fn.body);
  const visit = (list: readonly Statement[]): Statement[] => {
    const result: (Statement | undefined)[] = [];
    const waiting = new Map<Local, number>();
    for (const statement of list) {
      changeLists(statement, visit);
      const local = assignedLocal(statement);
      const declaredAt = local && waiting.get(local);
      if (statement.kind === "assign" && local && declaredAt !== undefined) {
        joined = true;
        result[declaredAt] = undefined;
        result.push({ kind: "let", local, value: statement.value, span: statement.span });
        continue;
      }
      if (statement.kind === "let" && !statement.value && usage(statement.local).writes === 1)
        waiting.set(statement.local, result.length);
      result.push(statement);
    }
    return result.filter((statement) => statement !== undefined);
  };
  fn.body = visit(fn.body);
  return joined;
}
