import type { Expr, IrFunction, Label, Local, Statement } from "./ir.ts";

export function someExpr(expr: Expr, test: (expr: Expr) => boolean): boolean {
  if (test(expr)) return true;
  for (const arg of expr.args) if (someExpr(arg, test)) return true;
  return false;
}

export function eachExpr(expr: Expr, visit: (expr: Expr) => void): void {
  visit(expr);
  for (const arg of expr.args) eachExpr(arg, visit);
}

/** The same node with its arguments changed. Expressions are never changed in place, so they can be shared. */
export function mapArgs<Kind extends Expr>(expr: Kind, change: (arg: Expr) => Expr): Kind {
  let args: Expr[] | undefined;
  for (let index = 0; index < expr.args.length; index++) {
    const changed = change(expr.args[index]);
    if (changed === expr.args[index]) continue;
    args ??= [...expr.args];
    args[index] = changed;
  }
  return args ? { ...expr, args } : expr;
}

/** Rewrites a tree from its leaves up. */
export function rewriteExpr(expr: Expr, change: (expr: Expr) => Expr): Expr {
  return change(expr.args.length === 0 ? expr : mapArgs(expr, (arg) => rewriteExpr(arg, change)));
}

const NO_LISTS: readonly Statement[][] = [];

/** The lists of statements directly inside a statement. */
export function innerLists(statement: Statement): readonly Statement[][] {
  switch (statement.kind) {
    case "if":
      return [statement.yes, statement.no];
    case "loop":
      return [statement.body, statement.step];
    case "block":
      return [statement.body];
    case "try":
      return [statement.body, statement.handler];
    case "finally":
      return [statement.body, statement.cleanup];
    case "switch":
      return statement.cases.map((each) => each.body);
    default:
      return NO_LISTS;
  }
}

/** Replaces each list directly inside a statement. */
export function changeLists(statement: Statement, change: (list: Statement[]) => Statement[]): void {
  if (statement.kind === "if") {
    statement.yes = change(statement.yes);
    statement.no = change(statement.no);
  } else if (statement.kind === "switch") {
    for (const each of statement.cases) each.body = change(each.body);
  } else if ("body" in statement) {
    statement.body = change(statement.body);
    if (statement.kind === "loop") statement.step = change(statement.step);
    else if (statement.kind === "try") statement.handler = change(statement.handler);
    else if (statement.kind === "finally") statement.cleanup = change(statement.cleanup);
  }
}

export function eachStatement(list: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of list) {
    visit(statement);
    for (const inner of innerLists(statement)) eachStatement(inner, visit);
  }
}

export function someStatement(list: readonly Statement[], test: (statement: Statement) => boolean): boolean {
  return list.some((statement) => test(statement) || innerLists(statement).some((inner) => someStatement(inner, test)));
}

/** Replaces each statement by any number of others, the inner ones first. */
export function rewriteStatements(
  list: readonly Statement[],
  change: (statement: Statement) => Statement | Statement[],
): Statement[] {
  const result: Statement[] = [];
  for (const statement of list) {
    changeLists(statement, (inner) => rewriteStatements(inner, change));
    const changed = change(statement);
    if (Array.isArray(changed)) for (const each of changed) result.push(each);
    else result.push(changed);
  }
  return result;
}

export function mainValue(statement: Statement): Expr | undefined {
  return "value" in statement ? statement.value : undefined;
}

/** Visits the roots of what a statement itself evaluates. Of an assignment's target, that is its arguments. */
export function eachOperand(statement: Statement, visit: (expr: Expr) => void): void {
  if (statement.kind === "assign") for (const arg of statement.target.args) visit(arg);
  const value = mainValue(statement);
  if (value) visit(value);
}

export function changeOperands(statement: Statement, change: (expr: Expr) => Expr): void {
  if (statement.kind === "assign") statement.target = mapArgs(statement.target, change);
  if ("value" in statement && statement.value) statement.value = change(statement.value);
}

/** Visits every expression, the targets of assignments included. */
export function eachExprIn(list: readonly Statement[], visit: (expr: Expr) => void): void {
  eachStatement(list, (statement) => {
    if (statement.kind === "assign") eachExpr(statement.target, visit);
    const value = mainValue(statement);
    if (value) eachExpr(value, visit);
  });
}

export function callees(fn: IrFunction): Set<IrFunction> {
  const found = new Set<IrFunction>();
  eachStatement(fn.body, (statement) => {
    const value = mainValue(statement);
    if (value?.kind === "call") found.add(value.fn);
  });
  return found;
}

export interface Usage {
  reads: number;
  /** Assignments after the declaration. */
  writes: number;
}

export function countUsage(list: readonly Statement[]): (local: Local) => Usage {
  const counts = new Map<Local, Usage>();
  const usage = (local: Local): Usage => {
    let found = counts.get(local);
    if (!found) {
      found = { reads: 0, writes: 0 };
      counts.set(local, found);
    }
    return found;
  };
  const count = (expr: Expr): void => {
    if (expr.kind === "local") usage(expr.local).reads++;
    else for (const arg of expr.args) count(arg);
  };
  eachStatement(list, (statement) => {
    if (statement.kind === "assign" && statement.target.kind === "local") usage(statement.target.local).writes++;
    eachOperand(statement, count);
  });
  return usage;
}

export function jumpsTo(list: readonly Statement[], kind: "break" | "continue", label: Label): boolean {
  return someStatement(list, (statement) => statement.kind === kind && statement.label === label);
}

/** Whether control can reach the statement after this one. The lists inside must have no unreachable statements. */
export function completes(statement: Statement): boolean {
  switch (statement.kind) {
    case "break":
    case "continue":
    case "return":
    case "throw":
      return false;
    case "if":
    case "try":
    case "switch":
      return innerLists(statement).some(listCompletes);
    case "finally":
      return listCompletes(statement.body);
    case "block":
      return listCompletes(statement.body) || jumpsTo(statement.body, "break", statement.label);
    case "loop":
      return innerLists(statement).some((list) => jumpsTo(list, "break", statement.label));
    default:
      return true;
  }
}

export function listCompletes(list: readonly Statement[]): boolean {
  return list.length === 0 || completes(list[list.length - 1]);
}

/** Drops what follows a statement that never completes. */
export function reachablePart(list: Statement[]): Statement[] {
  const end = list.findIndex((statement) => !completes(statement));
  return end < 0 || end === list.length - 1 ? list : list.slice(0, end + 1);
}

/** For each local, the index of the last statement of the list that mentions it, however deeply. */
export function lastMentions(list: readonly Statement[]): Map<Local, number> {
  const last = new Map<Local, number>();
  for (const [index, statement] of list.entries()) {
    eachExprIn([statement], (expr) => expr.kind === "local" && last.set(expr.local, index));
  }
  return last;
}

/** The locals that are assigned, or declared, anywhere in these statements. */
export function changedLocals(list: readonly Statement[]): Set<Local> {
  const changed = new Set<Local>();
  eachStatement(list, (statement) => {
    if (statement.kind === "let") changed.add(statement.local);
    else if (statement.kind === "try") changed.add(statement.error);
    else if (statement.kind === "assign" && statement.target.kind === "local") changed.add(statement.target.local);
  });
  return changed;
}

/** The number of statements and expressions. */
export function sizeOf(list: readonly Statement[]): number {
  let size = 0;
  eachStatement(list, () => size++);
  eachExprIn(list, (expr) => expr.args.length > 0 && size++);
  return size;
}
