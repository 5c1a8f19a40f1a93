import type { Expr, IrFunction, Label, Local, Statement } from "./ir.ts";

// Every pass spends most of its time here, and mostly before V8 has optimised anything. So these loops count
// instead of iterating, and allocate nothing.

export function someExpr(expr: Expr, test: (expr: Expr) => boolean): boolean {
  if (test(expr)) return true;
  const { args } = expr;
  for (let at = 0; at < args.length; at++) if (someExpr(args[at], test)) return true;
  return false;
}

export function eachExpr(expr: Expr, visit: (expr: Expr) => void): void {
  visit(expr);
  const { args } = expr;
  for (let at = 0; at < args.length; at++) eachExpr(args[at], visit);
}

/** Spreading is slow, and gives each copy a shape of its own, so the common nodes are spelled out. */
export function withArgs(expr: Expr, args: readonly Expr[]): Expr {
  switch (expr.kind) {
    case "operator":
      return { kind: "operator", args, operator: expr.operator, operand: expr.operand };
    case "call":
      return { kind: "call", args, fn: expr.fn, site: expr.site };
    case "field":
      return expr.fallback ? { ...expr, args } : { kind: "field", args, field: expr.field };
    default:
      return { ...expr, args };
  }
}

/** The same node with its arguments changed. Expressions are never changed in place, so they can be shared. */
export function mapArgs<Kind extends Expr>(expr: Kind, change: (arg: Expr) => Expr): Kind {
  let args: Expr[] | undefined;
  for (let index = 0; index < expr.args.length; index++) {
    const changed = change(expr.args[index]);
    if (changed === expr.args[index]) continue;
    args ??= expr.args.slice();
    args[index] = changed;
  }
  return args ? (withArgs(expr, args) as Kind) : expr;
}

/** Rewrites a tree from its leaves up. */
export function rewriteExpr(expr: Expr, change: (expr: Expr) => Expr): Expr {
  const old = expr.args;
  let args: Expr[] | undefined;
  for (let at = 0; at < old.length; at++) {
    const changed = rewriteExpr(old[at], change);
    if (changed === old[at]) continue;
    args ??= old.slice();
    args[at] = changed;
  }
  return change(args ? withArgs(expr, args) : expr);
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
  switch (statement.kind) {
    case "if":
      statement.yes = change(statement.yes);
      if (statement.no.length > 0) statement.no = change(statement.no);
      else statement.no = [];
      return;
    case "loop":
      statement.body = change(statement.body);
      statement.step = change(statement.step);
      return;
    case "block":
      statement.body = change(statement.body);
      return;
    case "try":
      statement.body = change(statement.body);
      statement.handler = change(statement.handler);
      return;
    case "finally":
      statement.body = change(statement.body);
      statement.cleanup = change(statement.cleanup);
      return;
    case "switch":
      for (const each of statement.cases) each.body = change(each.body);
  }
}

export function someStatement(list: readonly Statement[], test: (statement: Statement) => unknown): boolean {
  for (let at = 0; at < list.length; at++) {
    const statement = list[at];
    if (test(statement)) return true;
    const { kind } = statement;
    if (kind === "let" || kind === "assign" || kind === "evaluate" || kind === "return") continue;
    if (kind === "if") {
      if (someStatement(statement.yes, test) || someStatement(statement.no, test)) return true;
    } else if (innerLists(statement).some((inner) => someStatement(inner, test))) return true;
  }
  return false;
}

export function eachStatement(list: readonly Statement[], visit: (statement: Statement) => void): void {
  for (let at = 0; at < list.length; at++) {
    const statement = list[at];
    visit(statement);
    const { kind } = statement;
    if (kind === "let" || kind === "assign" || kind === "evaluate" || kind === "return") continue;
    if (kind === "if") {
      eachStatement(statement.yes, visit);
      eachStatement(statement.no, visit);
    } else for (const inner of innerLists(statement)) eachStatement(inner, visit);
  }
}

/** Like `eachStatement`, with the number of loops around each statement, counted on from `depth`. */
export function eachAtLoopDepth(
  list: readonly Statement[],
  depth: number,
  visit: (statement: Statement, depth: number) => void,
): void {
  for (const statement of list) {
    visit(statement, depth);
    for (const inner of innerLists(statement))
      eachAtLoopDepth(inner, statement.kind === "loop" ? depth + 1 : depth, visit);
  }
}

/** Replaces each statement of one list by any number of others. Giving nothing keeps the statement. */
export function replaceEach(
  list: readonly Statement[],
  change: (statement: Statement, index: number) => readonly Statement[] | undefined,
): Statement[] {
  const result: Statement[] = [];
  for (let at = 0; at < list.length; at++) {
    const changed = change(list[at], at);
    if (!changed) result.push(list[at]);
    else for (let part = 0; part < changed.length; part++) result.push(changed[part]);
  }
  return result;
}

/** Replaces each statement by any number of others, the inner ones first. */
export function rewriteStatements(
  list: readonly Statement[],
  change: (statement: Statement) => Statement | Statement[],
): Statement[] {
  const visit = (inner: readonly Statement[]): Statement[] =>
    replaceEach(inner, (statement) => {
      changeLists(statement, visit);
      const changed = change(statement);
      return changed === statement ? undefined : Array.isArray(changed) ? changed : [changed];
    });
  return visit(list);
}

export function mainValue(statement: Statement): Expr | undefined {
  return (statement as { value?: Expr }).value;
}

/** Visits the roots of what a statement itself evaluates. Of an assignment's target, that is its arguments. */
export function eachOperand(statement: Statement, visit: (expr: Expr) => void): void {
  if (statement.kind === "assign" && statement.target.args.length > 0)
    statement.target.args.forEach((arg) => void visit(arg));
  const value = mainValue(statement);
  if (value) visit(value);
}

export function changeOperands(statement: Statement, change: (expr: Expr) => Expr): void {
  if (statement.kind === "assign") statement.target = mapArgs(statement.target, change);
  const value = mainValue(statement);
  if (value) (statement as { value: Expr }).value = change(value);
}

/** Visits every expression, the targets of assignments included. */
export function eachExprIn(list: readonly Statement[], visit: (expr: Expr) => void): void {
  eachStatement(list, (statement) => {
    if (statement.kind === "assign") eachExpr(statement.target, visit);
    const value = mainValue(statement);
    if (value) eachExpr(value, visit);
  });
}

export function callees(fn: IrFunction): ReadonlySet<IrFunction> {
  if (fn.kept) return new Set(fn.kept.callees);
  const found = new Set<IrFunction>();
  eachStatement(fn.body, (statement) => {
    const value = mainValue(statement);
    if (value?.kind === "call") found.add(value.fn);
  });
  return found;
}

/** Visits each call with the number of loops around it. */
export function eachCall(fn: IrFunction, visit: (callee: IrFunction, depth: number) => void): void {
  const { kept } = fn;
  if (kept) for (const [at, callee] of kept.callees.entries()) visit(callee, kept.depths[at]);
  eachAtLoopDepth(fn.body, 0, (statement, depth) => {
    const value = mainValue(statement);
    if (value?.kind === "call") visit(value.fn, depth);
  });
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
    const { args } = expr;
    if (args.length > 0) for (let at = 0; at < args.length; at++) count(args[at]);
    else if (expr.kind === "local") usage(expr.local).reads++;
  };
  eachStatement(list, (statement) => {
    if (statement.kind === "assign") {
      if (statement.target.kind === "local") usage(statement.target.local).writes++;
      else count(statement.target);
    }
    const value = mainValue(statement);
    if (value) count(value);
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
      return listCompletes(statement.no) || listCompletes(statement.yes);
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
  for (let at = 0; at < list.length - 1; at++) if (!completes(list[at])) return list.slice(0, at + 1);
  return list;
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
  const count = (expr: Expr): void => {
    if (expr.args.length > 0) size++;
  };
  eachStatement(list, (statement) => {
    size++;
    if (statement.kind === "assign") eachExpr(statement.target, count);
    const value = mainValue(statement);
    if (value) eachExpr(value, count);
  });
  return size;
}

export function assignedLocal(statement: Statement): Local | undefined {
  return statement.kind === "assign" && statement.target.kind === "local" ? statement.target.local : undefined;
}

/** The local that a statement declares or assigns. */
export function definedLocal(statement: Statement): Local | undefined {
  return statement.kind === "let" ? statement.local : assignedLocal(statement);
}

export function substituteLocals(expr: Expr, replacements: ReadonlyMap<Local, Expr>): Expr {
  return rewriteExpr(expr, (node) => (node.kind === "local" && replacements.get(node.local)) || node);
}
