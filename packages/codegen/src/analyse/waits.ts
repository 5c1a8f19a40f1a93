// Where a function can wait, and which of its locals it needs afterwards.
import type { Expr, IrFunction, Label, Local, Statement } from "../ir/ir.ts";
import { runsLater } from "../ir/nodes.ts";
import { definedLocal, eachExpr, eachOperand, innerLists, mainValue } from "../ir/walk.ts";

/** Whether running this statement, apart from those inside it, may wait. `among` are the callees that count. */
export function mayWait(statement: Statement, among: (callee: IrFunction) => boolean): boolean {
  const value = mainValue(statement);
  if (value?.kind === "extern") return value.extern.effect === "blocks" || value.extern.effect === "resumes";
  return value?.kind === "call" && !runsLater(value.fn) && among(value.fn);
}

/** Whether some way through a body gets to its end, or to a `return`, and meets no statement that `waits`. */
export function canAvoid(body: readonly Statement[], waits: (statement: Statement) => boolean): boolean {
  const left = new Set<Label>();
  let returns = false;
  const passes = (statement: Statement): boolean => {
    switch (statement.kind) {
      case "break":
        left.add(statement.label);
        return false;
      case "return":
        returns = true;
        return false;
      case "continue":
      case "throw":
        return false;
      case "loop":
      case "block":
        return (statement.body.every(passes) && statement.kind === "block") || left.has(statement.label);
      case "try":
      case "finally":
        return statement.body.every(passes);
      case "if":
      case "switch":
        return innerLists(statement).filter((list) => list.every(passes)).length > 0;
      default:
        return !waits(statement);
    }
  };
  return body.every(passes) || returns;
}

/** Statements are counted in the order of the text. A loop's end comes just after its last. */
interface Position {
  at: number;
}

/** A local that a loop reads but does not declare is needed until that loop ends. */
function lastReads(body: readonly Statement[]): Map<Local, Position> {
  const last = new Map<Local, Position>();
  const depths = new Map<Local, number>();
  const loops: Position[] = [];
  let at = 0;
  const note = (expr: Expr): void => {
    if (expr.kind === "local") last.set(expr.local, loops[depths.get(expr.local) ?? 0] ?? { at });
  };
  const visit = (statement: Statement): void => {
    at++;
    eachOperand(statement, (operand) => eachExpr(operand, note));
    if (statement.kind === "let") depths.set(statement.local, loops.length);
    else if (statement.kind === "try") depths.set(statement.error, loops.length);
    else if (statement.kind === "loop") loops.push({ at });
    for (const list of innerLists(statement)) list.forEach(visit);
    if (statement.kind === "loop") (loops.pop() as Position).at = at + 1 / 2;
  };
  body.forEach(visit);
  return last;
}

/**
 * For each statement that is `chosen`, in the order of the text, the locals from before it that may be read after it.
 * Gives nothing if that comes to more than `most` in all.
 */
export function liveAcross(
  { params, body }: Pick<IrFunction, "params" | "body">,
  chosen: (statement: Statement) => boolean,
  most: number,
): Map<Statement, Local[]> | undefined {
  const last = lastReads(body);
  const found = new Map<Statement, Local[]>();
  const live = new Set(params);
  let [at, total] = [0, 0];
  const visit = (statement: Statement): void => {
    at++;
    if (total <= most && chosen(statement)) {
      for (const local of live) if ((last.get(local)?.at ?? 0) <= at) live.delete(local);
      found.set(statement, [...live]);
      total += live.size;
    }
    const defined = definedLocal(statement);
    if (defined && mainValue(statement)) live.add(defined);
    for (const list of innerLists(statement)) {
      if (statement.kind === "try" && list === statement.handler) live.add(statement.error);
      list.forEach(visit);
    }
  };
  body.forEach(visit);
  return total <= most ? found : undefined;
}
