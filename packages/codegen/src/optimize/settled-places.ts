import type { Effects } from "../analyse/effects.ts";
import type { Expr, IrFunction, Local, Statement } from "../ir/ir.ts";
import { sameExpr } from "../ir/nodes.ts";
import { changedLocals, changeLists, someExpr, someStatement } from "../ir/walk.ts";

/** Longer lives are not examined, which keeps the pass linear. */
const LONGEST_LIFE = 200;

/** The load and the temporary in `if (load != temporary) ...`. */
function recheckIn(statement: Statement): [load: Expr, earlier: Local] | undefined {
  if (statement.kind !== "if" || statement.no.length > 0) return undefined;
  const test = statement.value;
  if (test.kind !== "operator" || test.operator !== "!=" || (test.operand !== "reference" && test.operand !== "Nat"))
    return undefined;
  const [load, earlier] = test.args;
  const isLoad = load.kind === "field" || load.kind === "element";
  return isLoad && earlier.kind === "local" && !earlier.local.named ? [load, earlier.local] : undefined;
}

/**
 * Lowering looks for an element again after any call. This drops that where nothing called can move it:
 *
 *     let item = a.items[i]; f(); if (a.items[i] != item) item = ...;   becomes   let item = a.items[i]; f();
 */
export function settlePlaces(fn: IrFunction, effects: Effects): void {
  if (!someStatement(fn.body, recheckIn)) return;
  const isSettled = (load: Expr, earlier: Local, [declaration, ...between]: readonly Statement[]): boolean => {
    if (declaration.kind !== "let" || !declaration.value || !sameExpr(declaration.value, load)) return false;
    const [locals, writes] = [changedLocals(between), effects.of(between)];
    const changes = (part: Expr): boolean =>
      part.kind === "local" ? locals.has(part.local) : part === load ? writes.moves(part) : writes.affects(part);
    return !locals.has(earlier) && !someExpr(load, changes);
  };
  const visit = (list: readonly Statement[]): Statement[] => {
    const kept: Statement[] = [];
    const declaredAt = new Map<Local, number>();
    for (const statement of list) {
      const recheck = recheckIn(statement);
      const start = recheck && declaredAt.get(recheck[1]);
      if (
        recheck &&
        start !== undefined &&
        kept.length - start <= LONGEST_LIFE &&
        isSettled(...recheck, kept.slice(start))
      )
        continue;
      changeLists(statement, visit);
      if (statement.kind === "let") declaredAt.set(statement.local, kept.length);
      kept.push(statement);
    }
    return kept;
  };
  fn.body = visit(fn.body);
}
