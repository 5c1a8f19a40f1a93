import type * as es from "estree";
import type { Expr, IrFunction, Label, Local, Statement, Stmt } from "../ir/ir.ts";
import { not } from "../ir/nodes.ts";
import { countUsage, listCompletes, type Usage } from "../ir/walk.ts";
import { statement as asStatement, assignment, block, declaration, identifier, literal } from "./estree.ts";
import { ExpressionEmitter } from "./expressions.ts";
import { loopIntegers } from "./loop-integers.ts";
import type { Surroundings } from "./module.ts";
import { Names } from "./names.ts";
import { signed } from "./numbers.ts";
import { located, mapped } from "./print.ts";

/** Something that `break` or `continue` can leave. It gets a name only if a jump needs one. */
interface Target {
  readonly label: Label | undefined;
  /** A `turn` is the block around a loop's body, which `continue` leaves to reach a step that is not an expression. */
  readonly kind: "loop" | "block" | "turn" | "switch";
  name?: string;
}

class FunctionEmitter {
  private readonly module: Surroundings;
  private readonly names: Names;
  private readonly labels = new Names([]);
  private readonly locals = new Map<Local, string>();
  private readonly expressions: ExpressionEmitter;
  private readonly usage: (local: Local) => Usage;
  readonly loopIntegers: ReadonlySet<Local>;
  private readonly targets: Target[] = [];

  constructor(module: Surroundings, fn: IrFunction) {
    this.module = module;
    this.names = new Names(module.names);
    this.expressions = new ExpressionEmitter(module, fn, this.locals);
    this.usage = countUsage(fn.body);
    this.loopIntegers = loopIntegers(fn);
  }

  declare(local: Local): string {
    const name = this.names.take(local.name);
    this.locals.set(local, name);
    return name;
  }

  list(statements: readonly Statement[]): es.Statement[] {
    const result: es.Statement[] = [];
    for (const [index, statement] of statements.entries()) {
      if (
        statement.kind === "assign" &&
        statement.target.kind === "classOf" &&
        !this.module.hasOwnClassSlot(statement.target.type)
      )
        continue;
      result.push(mapped(this.statement(statement), statement.span));
      if (statement.kind === "loop") this.pullInCounter(result, statements, index);
    }
    for (const statement of statements) if (statement.kind === "let") this.release(statement.local);
    return result;
  }

  private release(local: Local): void {
    this.names.release(this.locals.get(local) ?? "");
    this.locals.delete(local);
  }

  /** `let i = 0; for (; ...)` becomes `for (let i = 0; ...)` if nothing else uses `i`. */
  private pullInCounter(result: es.Statement[], statements: readonly Statement[], index: number): void {
    const [declared, loop] = result.slice(-2);
    const before = statements[index - 1];
    if (
      before?.kind !== "let" ||
      declared.type !== "VariableDeclaration" ||
      loop.type !== "ForStatement" ||
      !loop.update
    )
      return;
    const [inside, all] = [countUsage([statements[index]])(before.local), this.usage(before.local)];
    if (inside.writes === 0 || inside.reads !== all.reads || inside.writes !== all.writes) return;
    loop.init = declared;
    result.splice(-2, 1);
    this.release(before.local);
  }

  private statement(statement: Statement): es.Statement {
    const { expressions } = this;
    switch (statement.kind) {
      case "let": {
        const loaded = statement.value && expressions.expression(statement.value);
        const boxed =
          statement.value?.kind === "field" || statement.value?.kind === "call" || statement.value?.kind === "global";
        const value = loaded && boxed && this.loopIntegers.has(statement.local) ? signed(loaded) : loaded;
        return declaration(
          value && this.usage(statement.local).writes === 0 ? "const" : "let",
          this.declare(statement.local),
          value,
        );
      }
      case "assign":
        return asStatement(expressions.assignment(statement.target, statement.value));
      case "evaluate": {
        const { value } = statement;
        // Saying that the call does not come back spares V8 from keeping anything alive across it.
        return this.fails(value)
          ? { type: "ThrowStatement", argument: expressions.expression(value) }
          : asStatement(expressions.expression(value));
      }
      case "if":
        return this.branch(statement);
      case "loop":
        return this.loop(statement);
      case "block":
        return this.within({ label: statement.label, kind: "block" }, () => block(this.list(statement.body)));
      case "break":
      case "continue":
        return this.jump(statement);
      case "return":
        return { type: "ReturnStatement", argument: statement.value && expressions.expression(statement.value) };
      case "throw":
        return { type: "ThrowStatement", argument: expressions.expression(statement.value) };
      case "try": {
        const body = block(this.list(statement.body));
        const param = identifier(this.declare(statement.error));
        const handler: es.CatchClause = { type: "CatchClause", param, body: block(this.list(statement.handler)) };
        this.release(statement.error);
        return { type: "TryStatement", block: body, handler };
      }
      case "finally":
        return {
          type: "TryStatement",
          block: block(this.list(statement.body)),
          finalizer: block(this.list(statement.cleanup)),
        };
      case "switch":
        return this.within({ label: undefined, kind: "switch" }, () => this.dispatch(statement));
    }
  }

  private branch({ value, yes, no }: Stmt<"if">): es.Statement {
    if (yes.length === 0 && no.length > 0) return this.branch({ kind: "if", value: not(value), yes: no, no: yes });
    const test = this.expressions.expression(value);
    const [consequent, rest] = [this.list(yes), this.list(no)];
    const alternate =
      rest.length === 0 ? undefined : rest.length === 1 && rest[0].type === "IfStatement" ? rest[0] : block(rest);
    const short =
      !alternate &&
      consequent.length === 1 &&
      yes.length === 1 &&
      !("body" in yes[0]) &&
      !["if", "let", "switch"].includes(yes[0].kind);
    return { type: "IfStatement", test, consequent: short ? consequent[0] : block(consequent), alternate };
  }

  private loop({ label, body, step }: Stmt<"loop">): es.Statement {
    const [first] = body;
    const leaves =
      first?.kind === "if" &&
      first.no.length === 0 &&
      first.yes.length === 1 &&
      first.yes[0].kind === "break" &&
      first.yes[0].label === label;
    const test = leaves ? this.expressions.expression(not(first.value)) : undefined;
    const rest = leaves ? body.slice(1) : body;
    return this.within({ label, kind: "loop" }, () => {
      if (step.length > 0 && step.every((each) => this.isExpression(each))) {
        const expressions = this.list(step).map((each) => (each as es.ExpressionStatement).expression);
        const update: es.Expression =
          expressions.length === 1 ? expressions[0] : { type: "SequenceExpression", expressions };
        return { type: "ForStatement", test, update, body: block(this.list(rest)) };
      }
      const turn =
        step.length === 0 ? block(this.list(rest)) : this.within({ label, kind: "turn" }, () => block(this.list(rest)));
      const whole = step.length === 0 ? turn : block([turn, ...this.list(step)]);
      return { type: "WhileStatement", test: test ?? literal(true), body: whole };
    });
  }

  private isExpression(statement: Statement): boolean {
    if (statement.kind !== "evaluate") return statement.kind === "assign";
    return !this.fails(statement.value);
  }

  /** A call that waits before it throws does come back to a resumable function. */
  private fails(value: Expr): boolean {
    const { module } = this;
    return (
      value.kind === "call" &&
      module.fails(value.fn) &&
      !(this.expressions.waiting === "suspend" && module.blocks(value.fn))
    );
  }

  private within(target: Target, build: () => es.Statement): es.Statement {
    this.targets.push(target);
    const body = build();
    this.targets.pop();
    if (target.name === undefined) return body;
    return { type: "LabeledStatement", label: identifier(target.name), body };
  }

  private jump({ kind, label }: Stmt<"break" | "continue"> & { label: Label }): es.Statement {
    const target = this.targets.findLast(
      (each) => each.label === label && (kind === "continue" || each.kind !== "turn"),
    );
    if (!target) throw new Error("a jump has no target");
    const type = kind === "continue" && target.kind === "loop" ? "ContinueStatement" : "BreakStatement";
    const innermost = this.targets.findLast(
      (each) => each.kind === "loop" || (each.kind === "switch" && kind === "break"),
    );
    if (target === innermost) return { type };
    target.name ??= this.labels.take(target.kind === "turn" ? "turn" : label.name);
    return { type, label: identifier(target.name) };
  }

  private dispatch({ value, cases }: Stmt<"switch">): es.Statement {
    const discriminant = this.expressions.expression(value);
    const fallback = cases[cases.length - 1];
    const emitted = cases.flatMap((each): es.SwitchCase[] => {
      const body = this.list(each.body);
      if (each !== fallback && listCompletes(each.body)) body.push({ type: "BreakStatement" });
      const consequent = each.body.some(({ kind }) => kind === "let") ? [block(body)] : body;
      const tests = each === fallback ? [null] : each.labels.map((label) => this.expressions.expression(label));
      return tests.map((test, at) => ({
        type: "SwitchCase",
        test,
        consequent: at === tests.length - 1 ? consequent : [],
      }));
    });
    return { type: "SwitchStatement", discriminant, cases: emitted };
  }
}

export function emitFunction(module: Surroundings, fn: IrFunction): es.FunctionDeclaration {
  const emitter = new FunctionEmitter(module, fn);
  const params = fn.params.map((param) => identifier(emitter.declare(param)));
  const unboxed = params
    .filter((_, at) => emitter.loopIntegers.has(fn.params[at]))
    .map((name) => asStatement(assignment(name, signed(name))));
  const generator = module.isGenerator(fn);
  const id = identifier(module.functionName(fn));
  return located(
    { type: "FunctionDeclaration", id, params, generator, body: block([...unboxed, ...emitter.list(fn.body)]) },
    fn.site,
  );
}
