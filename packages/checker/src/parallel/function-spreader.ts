import { functionName, typeName } from "../model/describe.ts";
import type { StormFunction } from "../model/entities.ts";
import { allFields, inherits, isRecord, type Type } from "../model/type.ts";
import type { Body, Expr, Node } from "../model/typed.ts";
import { freeVariables, mapChildren, nodesIn } from "../model/walk.ts";
import { Builder, PieceClass } from "./builder.ts";
import { callsPiece, turnOf, unlessDone } from "./calls.ts";
import { counterOf } from "./counter.ts";
import { type Group, groupsIn } from "./groups.ts";
import { type LoopPlan, loopPiece, spreadLoop } from "./loops.ts";
import { outputsOf } from "./outputs.ts";
import { Recursion } from "./recursion.ts";
import type { Candidate, Spreader, SpreadingRules } from "./spreader.ts";
import type { Weights } from "./weights.ts";

function summaryOf({ totals, targets }: LoopPlan): string {
  const verbs = {
    appends: "appends to",
    own: "changes its own element of",
    rows: "changes its own row of",
    stores: "assigns elements of",
  };
  const deeds = [
    ...totals.map(({ name }) => `adds to '${name}'`),
    ...targets.map(({ access, name }) => `${verbs[access]} '${name}'`),
  ];
  return deeds.length > 0 ? `each turn ${deeds.join(" and ")}` : "it searches";
}

/** Whether a value of one type can be, or lie inside, a value of another. */
function mayContain(outer: Type, inner: Type): boolean {
  return isRecord(outer) && (inherits(outer, inner) || allFields(outer).some(({ type }) => mayContain(type, inner)));
}

export class FunctionSpreader {
  private readonly weights: Weights;
  private readonly recursion: Recursion;
  /** The calls that have been made part of a job, and what stands for each. */
  private readonly joined = new Map<Expr, (call: Expr) => Expr>();
  private changed = false;
  private loopDepth = 0;

  constructor(
    private readonly spreader: Spreader,
    private readonly fn: StormFunction,
    private readonly body: Body,
    private readonly rules: SpreadingRules,
  ) {
    const { weights } = spreader;
    const isSelfCall = (node: Expr): boolean =>
      node.kind === "call" && node.fn === fn && weights.targetsOf(node).length === 1;
    this.weights = weights;
    this.recursion = new Recursion(
      fn,
      body,
      new Set(nodesIn(body.expr).filter(isSelfCall)),
      `${fn.name} ${spreader.nextNumber()}`,
    );
  }

  rewrite(): Expr {
    const { expr } = this.body;
    const divided = this.divide(expr);
    if (divided && !this.spreader.isTrial) return divided;
    const rewritten = this.statement(expr);
    // Both are tried, since either may be refused. This code is never run.
    if (divided)
      return new Builder(this.fn, expr.span).choose(
        new Builder(this.fn, expr.span).constant("Bool", true),
        divided,
        rewritten,
        expr.type,
      );
    return this.changed ? rewritten : expr;
  }

  /** Makes the piece of a candidate that has not been refused. `write` gives the expression for it. */
  private attempt<Result>(
    candidate: Candidate,
    copied: readonly Type[],
    write: (builder: Builder, piece: PieceClass, site: number) => Result,
  ): Result | undefined {
    const { fn, spreader, rules } = this;
    if (fn.role === "constructor") candidate.refusal ??= "it is in a constructor";
    if (candidate.refusal !== undefined) return undefined;
    const [builder, site] = [new Builder(fn, candidate.span), spreader.nextNumber()];
    const piece = new PieceClass(builder, `Piece${site}`);
    const result = write(builder, piece, site);
    const noticed = [...copied, ...piece.captured].find(
      (type) => rules.copyIsObservable(type) || (isRecord(type) && type.functions("=").length > 0),
    );
    if (noticed) {
      candidate.refusal = `it would copy a ${typeName(noticed)}, which has code of its own for that`;
      return undefined;
    }
    candidate.piece = piece.type;
    this.changed = true;
    return result;
  }

  /** Looks for calls of the function itself that it makes together, at most once. */
  private divide(expr: Expr): Expr | undefined {
    const statements = expr.kind === "block" ? expr.items : [expr];
    const group = groupsIn(statements, this.weights).find((each) => this.isRecursive(each));
    if (group) {
      const candidate = this.spreader.candidate(group.calls[0], "recursion", this.fn);
      candidate.summary = `${functionName(this.fn)} calls itself ${group.calls.length} times`;
      candidate.plain = this.recursion.plain;
      const trial = this.spreader.isTrial ? this.recursion.argumentsAlone(group.calls) : undefined;
      candidate.argumentsAlone = trial?.fn;
      return this.attempt(candidate, [this.fn.result], (builder, piece, site) =>
        this.recursion.divide(builder, site, piece, statements[group.start], group.calls, trial),
      );
    }
    for (const statement of statements) {
      const inner =
        statement.kind === "if"
          ? [...statement.branches.map(({ body }) => body), statement.otherwise]
          : statement === expr || statement.kind !== "block"
            ? []
            : [statement];
      for (const branch of inner) {
        const divided = branch && this.divide(branch);
        if (divided) return divided;
      }
    }
    return undefined;
  }

  private isRecursive({ calls }: Group): boolean {
    return calls.every((call) => this.recursion.isSelfCall(call));
  }

  private expression(root: Expr): Expr {
    return this.recursion.plainly(root, (expr, again) => {
      const join = this.joined.get(expr);
      if (join && this.joined.delete(expr)) return join(again(expr));
      if (expr.kind === "block" && expr.scoped) return { ...expr, items: this.statements(expr.items) };
      if (expr.kind === "loop")
        return this.inLoop(() =>
          mapChildren(expr, (child) => (child === expr.second ? this.statement(child) : again(child))),
        );
      if (expr.kind !== "if") return undefined;
      const tests = expr.branches.map(({ condition }) => condition.value);
      return mapChildren(expr, (child) => (tests.includes(child) ? again(child) : this.statement(child)));
    });
  }

  private inLoop(rewrite: () => Expr): Expr {
    this.loopDepth++;
    const result = rewrite();
    this.loopDepth--;
    return result;
  }

  /** A statement that stands alone gets a block if it needs one. */
  private statement(expr: Expr): Expr {
    if (expr.kind === "block" && expr.scoped) return this.expression(expr);
    const items = this.statements([expr]);
    return items.length === 1 ? items[0] : { kind: "block", span: expr.span, type: expr.type, items, scoped: true };
  }

  private statements(items: readonly Expr[]): Expr[] {
    const groups = groupsIn(items, this.weights).filter((group) => !this.isRecursive(group));
    return items.flatMap((item, at) => {
      const group = groups.find(({ start }) => start === at);
      const isFor = item.kind === "loop" && item.update !== undefined && at === items.length - 1;
      return [
        ...(group ? this.join(group) : []),
        (isFor && this.loop(items.slice(0, -1), item)) || this.expression(item),
      ];
    });
  }

  /** Gives the statements that begin the job. */
  private join({ calls }: Group): Expr[] {
    const candidate = this.spreader.candidate(calls[0], "calls", this.fn);
    candidate.summary = calls.map(({ fn }) => functionName(fn)).join(" and ");
    const steps: Expr[] = [];
    const begun = this.attempt(
      candidate,
      calls.map(({ type }) => type),
      (builder, piece, site) => {
        const made = callsPiece(builder, piece, calls);
        const job = builder.beginJob(steps, site, builder.constant("Double", calls.length), (timed) => [
          builder.call("prepare", [timed, made, builder.constant("Bool", true)]),
        ]);
        return { builder, job };
      },
    );
    if (!begun) return [];
    for (const [at, call] of calls.entries())
      this.joined.set(call, (here) => unlessDone(begun.builder, begun.job, turnOf(begun.builder, at), here));
    return steps;
  }

  private loop(setup: readonly Expr[], loop: Node<"loop">): Expr | undefined {
    const candidate = this.spreader.candidate(loop, "loop", this.fn);
    const counter = counterOf(loop);
    const outputs = typeof counter === "string" ? counter : outputsOf(setup, loop, counter);
    if (typeof counter === "string" || typeof outputs === "string") {
      candidate.refusal = outputs as string;
      return undefined;
    }
    const plan = { ...outputs, loop, counter };
    const second = loop.second as Expr;
    candidate.summary = summaryOf(plan);
    const isShort = !this.weights.takesLong(nodesIn(second));
    candidate.callsObjects = isShort && this.weights.callsObjects(nodesIn(second));
    candidate.isLight = isShort && !candidate.callsObjects;
    if (candidate.isLight && (plan.targets.length > 0 || plan.totals.length === 0 || this.loopDepth > 0)) {
      candidate.refusal = "a turn is too little work to repay the copying";
    }
    const elements = plan.targets.map(
      ({ path, access }) => (access === "rows" ? path.type.typeArgs[0] : path.type).typeArgs[0],
    );
    // A worker would get a copy of a value's `this`, and not see what the turns do to it.
    const aliases = [...freeVariables(nodesIn(loop))].filter(({ reference }) => reference);
    const overlapping = plan.targets.find(
      ({ access }, at) => access !== "appends" && aliases.some(({ type }) => mayContain(elements[at], type)),
    );
    if (overlapping) candidate.refusal ??= `'this' may lie in '${overlapping.name}', which the loop changes`;
    const made = this.attempt(candidate, elements, (builder, piece, site) => ({
      builder,
      site,
      piece: loopPiece(builder, piece, plan, this.spreader.isTrial),
    }));
    return (
      made &&
      spreadLoop(
        made.builder,
        made.site,
        plan,
        made.piece,
        this.inLoop(() => this.statement(second)),
      )
    );
  }
}
