import type { Expr, IrFunction, Local, Statement, Stmt } from "../ir/ir.ts";
import { acts, needsAtoms, readsMemory } from "../ir/nodes.ts";
import { changeLists, countUsage, type Usage, withArgs } from "../ir/walk.ts";

/** Deeper expressions are hard to read, and in the end overflow a parser's stack. */
const DEEPEST = 24;
const NEAREST_DECLARATION = 12;

interface Shape {
  readonly depth: number;
  readonly acts: boolean;
}

function shapeOf(expr: Expr): Shape {
  let depth = 0;
  let effects = acts(expr);
  for (const arg of expr.args) {
    const inner = shapeOf(arg);
    depth = Math.max(depth, inner.depth);
    effects ||= inner.acts;
  }
  return { depth: depth + 1, acts: effects };
}

/** Whether JavaScript may skip this argument. */
function isConditional(expr: Expr, index: number): boolean {
  const shortCircuits =
    expr.kind === "operator" && expr.operand === "Bool" && (expr.operator === "&" || expr.operator === "|");
  return index > 0 && (shortCircuits || expr.kind === "choice");
}

/** The uses of locals at which a call could be made: those always evaluated, with no memory read before them. */
function earlyUses(roots: readonly Expr[]): Set<Local> {
  const early = new Set<Local>();
  let open = true;
  const visit = (expr: Expr, certain: boolean): void => {
    if (expr.kind === "local" && certain) early.add(expr.local);
    for (let index = 0; open && index < expr.args.length; index++)
      visit(expr.args[index], certain && !isConditional(expr, index));
    if (readsMemory(expr) || acts(expr)) open = false;
  };
  for (const root of roots) if (open) visit(root, true);
  return early;
}

/**
 * Puts each temporary that is used once back where it is used, if that keeps the order of evaluation:
 *
 *     let a = f(x); let b = g(y); return a + b;   becomes   return f(x) + g(y);
 */
class Nesting {
  private readonly usage: (local: Local) => Usage;

  constructor(usage: (local: Local) => Usage) {
    this.usage = usage;
  }

  list(statements: readonly Statement[]): Statement[] {
    const done: Statement[] = [];
    for (const original of statements) {
      changeLists(original, (inner) => this.list(inner));
      const statement = this.asChoice(original, done) ?? this.withoutUnusedResult(original);
      if (!statement) continue;
      this.absorb(statement, done);
      done.push(statement);
    }
    return done;
  }

  /** `let x; if (c) x = a; else x = b;` becomes `let x = c ? a : b;`. */
  private asChoice(statement: Statement, done: Statement[]): Statement | undefined {
    if (statement.kind !== "if" || statement.yes.length !== 1 || statement.no.length !== 1) return undefined;
    const [[yes], [no]] = [statement.yes, statement.no];
    if (yes.kind !== "assign" || no.kind !== "assign" || yes.target.kind !== "local" || no.target.kind !== "local")
      return undefined;
    const { local } = yes.target;
    const value: Expr = { kind: "choice", args: [statement.value, yes.value, no.value] };
    if (no.target.local !== local || shapeOf(value).depth > DEEPEST) return undefined;
    const recent = done.slice(-NEAREST_DECLARATION);
    const at = recent.findIndex((each) => each.kind === "let" && each.local === local && !each.value);
    const usage = this.usage(local);
    const declares = at >= 0 && (at === recent.length - 1 || usage.writes === 2);
    usage.writes -= declares ? 2 : 1;
    if (!declares) return { kind: "assign", target: yes.target, value, span: statement.span };
    done.splice(at - recent.length, 1);
    return { kind: "let", local, value, span: statement.span };
  }

  /** `let result = f();` becomes `f();` if the result is not used. */
  private withoutUnusedResult(statement: Statement): Statement | undefined {
    if (statement.kind !== "let" || statement.local.named) return statement;
    const { reads, writes } = this.usage(statement.local);
    if (reads + writes > 0) return statement;
    return statement.value && acts(statement.value)
      ? { kind: "evaluate", value: statement.value, span: statement.span }
      : undefined;
  }

  private absorb(statement: Statement, done: Statement[]): void {
    if (!("value" in statement) || !statement.value || !this.candidate(done)) return;
    const targetArgs = statement.kind === "assign" ? statement.target.args : [];
    const early = earlyUses([...targetArgs, statement.value]);
    let passedEffect = false;
    // The last temporary has to come last, so the operands are visited from the right.
    const visit = (expr: Expr, depth: number): Expr => {
      if (expr.kind !== "local") return needsAtoms(expr) ? expr : visitArgs(expr, depth);
      const last = this.candidate(done);
      if (last?.local !== expr.local || !last.value) return expr;
      const shape = shapeOf(last.value);
      if (depth + shape.depth > DEEPEST || ((shape.acts || passedEffect) && !early.has(expr.local))) return expr;
      done.pop();
      return last.value;
    };
    const visitArgs = (expr: Expr, depth: number): Expr => {
      if (expr.args.length === 0) return expr;
      const args = [...expr.args];
      for (let index = args.length - 1; index >= 0; index--) args[index] = visit(args[index], depth + 1);
      return withArgs(expr, args);
    };
    // A choice made above may already have calls in its branches.
    passedEffect = statement.value.args.some((arg) => shapeOf(arg).acts);
    statement.value = visit(statement.value, 0);
    if (statement.kind === "assign") statement.target = visitArgs(statement.target, 0);
  }

  private candidate(done: readonly Statement[]): Stmt<"let"> | undefined {
    const last = done.at(-1);
    if (last?.kind !== "let" || last.local.named) return undefined;
    const { reads, writes } = this.usage(last.local);
    return reads === 1 && writes === 0 ? last : undefined;
  }
}

export function nestTemporaries(fn: IrFunction): void {
  fn.body = new Nesting(countUsage(fn.body)).list(fn.body);
}
