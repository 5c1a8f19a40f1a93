import { type Type, voidType } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Expr, Local, Statement, Stmt } from "../ir/ir.ts";
import { acts, holdsRecord, NULL, newLocal, read, readsMemory } from "../ir/nodes.ts";
import { reachablePart, someExpr } from "../ir/walk.ts";

/** The value of an operand, and how to keep it if later operands could change it. */
export interface Evaluated {
  readonly value: Expr;
  readonly type: Type;
  /** For a value that is only borrowed, which an effect could change in place. */
  readonly snapshot?: () => Expr;
}

/** Collects the statements of one function, in order of evaluation. */
export class Builder {
  /** The place that new statements are credited to in the source map. */
  span: Span | undefined;
  private statements: Statement[] = [];
  private readonly mutable = new Set<Local>();
  private readonly assignedAt = new Map<Local, number>();
  private readonly openGuards = new Set<Statement>();
  /** What ends the temporaries that are alive, the newest last. */
  private readonly endings: (() => void)[] = [];
  private clock = 0;
  private lastEffect = 0;
  private lastCall = 0;

  get now(): number {
    return this.clock;
  }

  calledSince(time: number): boolean {
    return this.lastCall > time;
  }

  emit(statement: Statement): void {
    statement.span = this.span;
    this.statements.push(statement);
    this.clock++;
    if (statement.kind === "assign" && statement.target.kind === "local")
      this.assignedAt.set(statement.target.local, this.clock);
    else if (statement.kind === "assign" || statement.kind === "finally") this.lastEffect = this.clock;
    else if ((statement.kind === "let" || statement.kind === "evaluate") && statement.value && acts(statement.value)) {
      if (statement.value.kind === "call" && statement.value.fn.role === "copy") return;
      this.lastEffect = this.clock;
      this.lastCall = this.clock;
    }
  }

  declare(local: Local, value: Expr | undefined, mutable = false): Expr {
    if (mutable) this.mutable.add(local);
    this.emit({ kind: "let", local, value });
    return read(local);
  }

  markMutable(local: Local): void {
    this.mutable.add(local);
  }

  /** Gives an expression that has this value from now on. */
  pin(value: Expr, type: Type, name = "value", owner = false): Expr {
    const fixed = value.kind === "constant" || (value.kind === "local" && !this.mutable.has(value.local));
    return fixed ? value : this.declare(newLocal(name, type, owner || value.kind === "new"), value);
  }

  /** Runs a call or an extern now, and gives its result. */
  perform(value: Expr, type: Type, name = "result"): Expr {
    if (type !== voidType) return this.declare(newLocal(name, type, holdsRecord(type)), value);
    this.emit({ kind: "evaluate", value });
    return NULL;
  }

  /** The statements that `build` emits, as a scope of their own. */
  nested(build: () => void): Statement[] {
    const outer = this.statements;
    this.statements = [];
    this.scoped(build);
    const inner = this.statements;
    this.statements = outer;
    return reachablePart(inner);
  }

  /** Makes `cleanup` run on every way out of the rest of the current scope. */
  guard(cleanup: Statement[]): void {
    const statement: Statement = { kind: "finally", body: [], cleanup };
    this.openGuards.add(statement);
    this.emit(statement);
  }

  scoped(build: () => void): void {
    const [start, alive] = [this.statements.length, this.endings.length];
    build();
    this.closeScope(start, alive);
  }

  /** For a temporary with a guard. `end` does what the guard would, where the scope has to go on. */
  atEndOfStatement(end: () => void): void {
    this.endings.push(end);
  }

  /** Ends the temporaries of a statement with it. It is a scope of its own, unless it declares a variable. */
  statement(build: () => void): void {
    const [start, alive, guards] = [this.statements.length, this.endings.length, this.openGuards.size];
    build();
    if (this.openGuards.size === guards) return;
    const declares = this.statements.slice(start).some((each) => each.kind === "let" && each.local.named);
    if (declares) this.endTemporaries(alive);
    else this.closeScope(start, alive);
  }

  /** The same for a statement whose locals are needed later. `keep` gets its result before the temporaries end. */
  openStatement<Result>(build: () => Result, keep = (result: Result): Result => result): Result {
    const alive = this.endings.length;
    const result = build();
    if (this.endings.length === alive) return result;
    const kept = keep(result);
    this.endTemporaries(alive);
    return kept;
  }

  private endTemporaries(alive: number): void {
    for (const end of this.endings.splice(alive).reverse()) end();
  }

  private closeScope(start: number, alive: number): void {
    this.endings.length = alive;
    for (let index = this.statements.length - 1; this.openGuards.size > 0 && index >= start; index--) {
      const statement = this.statements[index];
      if (!this.openGuards.delete(statement)) continue;
      (statement as Stmt<"finally">).body = reachablePart(this.statements.splice(index + 1));
    }
  }

  /** Evaluates operands from left to right, keeping in a temporary each one that a later one could change. */
  inOrder<Item>(items: readonly Item[], evaluate: (item: Item, index: number) => Evaluated): Expr[] {
    if (items.length === 1) return [evaluate(items[0], 0).value];
    const marks = items.map((item, index) => ({
      operand: evaluate(item, index),
      time: this.clock,
      end: this.statements.length,
    }));
    const stale = marks.map((mark) => mark.time < this.clock && this.isStale(mark.operand, mark.time));
    const first = stale.indexOf(true);
    if (first < 0) return marks.map((mark) => mark.operand.value);

    const base = marks[first].end;
    const later = this.statements.splice(base);
    return marks.map((mark, index) => {
      const value = stale[index] ? this.keep(mark.operand) : mark.operand.value;
      const next = index + 1 < marks.length ? marks[index + 1].end - base : later.length;
      if (index >= first) for (let at = mark.end - base; at < next; at++) this.statements.push(later[at]);
      return value;
    });
  }

  private keep({ value, type, snapshot }: Evaluated): Expr {
    return snapshot
      ? this.pin(snapshot(), type, "argument", true)
      : this.declare(newLocal("operand", type, value.kind === "new"), value);
  }

  private isStale({ value, snapshot }: Evaluated, time: number): boolean {
    const effects = this.lastEffect > time;
    if (snapshot && effects) return true;
    return someExpr(value, (part) =>
      part.kind === "local" ? (this.assignedAt.get(part.local) ?? 0) > time : effects && readsMemory(part),
    );
  }
}
