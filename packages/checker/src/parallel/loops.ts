// Rewrites a loop so that workers can do some of its turns:
//
//     job = beginJob(...);
//     do {
//         left = turnsHere(job);
//         if (left == 0) { APPLY WHAT A WORKER HAS DONE; i += turnsAway(job); }
//         else { for (; left != 0 && i < n; i++, left--) BODY; if (left != 0) break; }
//     }
import type { Variable } from "../model/entities.ts";
import { assign, block, constant, declare } from "../model/nodes.ts";
import { neverType, type Type, voidType } from "../model/type.ts";
import type { Expr, Node } from "../model/typed.ts";
import { freeVariables, mapChildren, nodesIn, replaceIn } from "../model/walk.ts";
import type { Builder, PieceClass } from "./builder.ts";
import type { Counter } from "./counter.ts";
import type { Outputs, Target } from "./outputs.ts";

export interface LoopPlan extends Outputs {
  readonly loop: Node<"loop">;
  readonly counter: Counter;
}

/** A target as a worker has it: a log or a twin, and for a twin its marks. */
interface Stand {
  readonly target: Target;
  readonly array: Expr;
  readonly changes: Expr | undefined;
}

function elementOf({ path }: Target): Type {
  return path.type.typeArgs[0];
}

/** The library's functions for rows go by the type of their elements. */
function forAccess(builder: Builder, verb: string, target: Target, args: readonly Expr[]): Expr {
  const element = elementOf(target);
  return target.access === "rows"
    ? builder.call(`${verb}Rows`, args, element.typeArgs[0])
    : builder.call(`${verb}Elements`, args, element);
}

function stepOf(builder: Builder, { step, variable: { type } }: Counter): Expr {
  return step ?? constant(builder.span, type, type.primitive === "Long" || type.primitive === "Word" ? 1n : 1);
}

function advanced(builder: Builder, counter: Counter, start: Expr, step: Expr, turns: Expr): Expr {
  return builder.call(counter.downwards ? "backward" : "forward", [start, step, turns], counter.variable.type);
}

class PieceWriter {
  private readonly steps: Expr[] = [];
  private readonly stands: Stand[];
  private readonly outer: ReadonlySet<Variable>;

  constructor(
    private readonly builder: Builder,
    private readonly piece: PieceClass,
    private readonly plan: LoopPlan,
    isTrial: boolean,
  ) {
    const outer = freeVariables(nodesIn(plan.loop));
    for (const own of [plan.counter.variable, ...plan.totals]) outer.delete(own);
    this.outer = outer;
    const twins = plan.targets.filter(({ access }) => access !== "appends");
    this.stands = plan.targets.map((target): Stand => {
      const keep = (value: Expr): Expr => builder.keep(this.steps, target.name, value);
      if (target.access === "appends")
        return { target, array: keep(builder.call("newLog", [], elementOf(target))), changes: undefined };
      const twin = builder.call(
        "twinAt",
        [piece.twins, builder.constant("Nat", twins.indexOf(target))],
        target.path.type,
      );
      const array = keep(isTrial ? forAccess(builder, "own", target, [twin]) : twin);
      return { target, array, changes: keep(builder.call("newChanges", [], elementOf(target))) };
    });
  }

  /** The body of `run`. */
  write(): Expr {
    const { builder, piece, steps } = this;
    const { loop, counter, totals } = this.plan;
    const { span } = builder;
    const step = this.translate(stepOf(builder, counter));
    steps.push(
      declare(span, counter.variable, advanced(builder, counter, piece.capture(counter.variable), step, piece.from)),
    );
    for (const total of totals) steps.push(declare(span, total, builder.call("zero", [], total.type)));
    const turn = builder.keep(steps, "turn", piece.from);
    const goesOn = builder.choose(
      this.translate(loop.condition?.value as Expr),
      builder.statements([]),
      this.failure(),
    );
    steps.push({
      ...loop,
      condition: { kind: "test", value: builder.call("isBefore", [turn, piece.to]) },
      second: builder.statements([goesOn, ...this.ownMarks(), this.translate(loop.second as Expr)]),
      update: builder.statements([
        this.translate(loop.update as Expr),
        assign(span, turn, builder.call("more", [turn])),
      ]),
    });
    const parts = builder.keep(steps, "parts", builder.call("newParts", []));
    const gathered = this.stands.map(({ target, array, changes }) =>
      changes ? forAccess(builder, "gather", target, [changes, array]) : array,
    );
    for (const part of [...totals.map((total) => builder.read(total)), ...gathered])
      steps.push(builder.call("addPart", [parts, part], part.type));
    return block(span, [...steps, parts]);
  }

  private failure(): Expr {
    return this.builder.give(this.builder.call("noParts", []));
  }

  private mark({ target, array, changes }: Stand, index: Expr): Expr {
    return this.builder.call("mark", [changes as Expr, array, index], elementOf(target));
  }

  private ownMarks(): Expr[] {
    const { builder } = this;
    const { variable } = this.plan.counter;
    const owned = this.stands.filter(({ target }) => target.access === "own" || target.access === "rows");
    return owned.map((stand) => this.mark(stand, builder.call("indexOf", [builder.read(variable)], variable.type)));
  }

  private translate(root: Expr, inInnerLoop = false): Expr {
    return replaceIn(root, (expr, again) => {
      const stand = this.stands.find(
        ({ target }) => target.mentions.has(expr) || (target.access === "stores" && target.stores.has(expr)),
      );
      if (stand) return expr.kind === "assign" ? this.store(stand, expr, again) : stand.array;
      if (expr.kind === "local" && this.outer.has(expr.variable)) return this.piece.capture(expr.variable);
      if (expr.kind === "return" || (expr.kind === "break" && !inInnerLoop)) return this.failure();
      if (expr.kind !== "loop" || inInnerLoop) return undefined;
      // A jump in the condition of a plain `while` belongs to the loop around it.
      const isOuter = (child: Expr): boolean => !expr.first && !expr.update && child === expr.condition?.value;
      return mapChildren(expr, (child) => this.translate(child, !isOuter(child)));
    });
  }

  /** An element is marked only once it has been assigned. */
  private store(stand: Stand, store: Node<"assign">, again: (expr: Expr) => Expr): Expr {
    const access = store.target as Node<"call">;
    const steps: Expr[] = [];
    const index = this.builder.keep(steps, "index", again(access.args[1]));
    steps.push({ ...store, target: { ...access, args: [stand.array, index] }, value: again(store.value) });
    return this.builder.statements([...steps, this.mark(stand, index)]);
  }
}

/** Gives the expression that makes the loop's piece. In a trial it is only there to be analysed. */
export function loopPiece(builder: Builder, piece: PieceClass, plan: LoopPlan, isTrial: boolean): Expr {
  return piece.finish(new PieceWriter(builder, piece, plan, isTrial).write());
}

function applying(builder: Builder, job: Expr, { totals, targets }: LoopPlan): Expr[] {
  const part = (at: number, type: Type): Expr => builder.call("partOf", [job, builder.constant("Nat", at)], type);
  const sums = totals.map((total, at) =>
    assign(
      builder.span,
      builder.read(total),
      builder.call("sum", [builder.read(total), part(at, total.type)], total.type),
    ),
  );
  const arrays = targets.map((target, at) => {
    const { path, access } = target;
    if (access === "appends")
      return builder.call("appendLog", [path, part(totals.length + at, path.type)], elementOf(target));
    const changes = part(totals.length + at, builder.call("newChanges", [], elementOf(target)).type);
    return forAccess(builder, "scatter", target, [path, changes]);
  });
  return [...sums, ...arrays];
}

function guard(builder: Builder, job: Expr, target: Target): Expr {
  const args = [job, target.path];
  if (target.access === "appends") return builder.call("guardAppended", args, elementOf(target));
  if (target.access === "stores") return builder.call("guardStored", args, elementOf(target));
  return forAccess(builder, "guard", target, args);
}

/** `body` is that of the loop, with whatever has been made of the loops in it. */
export function spreadLoop(builder: Builder, site: number, plan: LoopPlan, piece: Expr, body: Expr): Expr {
  const { loop, counter, targets } = plan;
  const { span } = builder;
  const [index, step] = [builder.read(counter.variable), stepOf(builder, counter)];
  const ends = counter.downwards ? [counter.bound, index] : [index, counter.bound];
  const turns = builder.call("turnsUpTo", [...ends, step, builder.constant("Bool", counter.inclusive)], index.type);
  const steps: Expr[] = [];
  const job = builder.beginJob(steps, site, turns, (timed) => [
    builder.call("prepare", [timed, piece, builder.constant("Bool", false)]),
    ...targets.map((target) => guard(builder, timed, target)),
  ]);

  const round: Expr[] = [];
  const left = builder.keep(round, "left", builder.call("turnsHere", [job]));
  const isOver = builder.call("isNone", [left]);
  const inPlace: Expr = {
    ...loop,
    condition: { kind: "test", value: builder.choose(isOver, builder.constant("Bool", false), loop.condition?.value) },
    second: body,
    update: builder.statements([loop.update as Expr, assign(span, left, builder.call("fewer", [left]))]),
  };
  const skip = assign(span, index, advanced(builder, counter, index, step, builder.call("turnsAway", [job])));
  const leave = builder.choose(isOver, builder.statements([]), { kind: "break", span, type: neverType });
  round.push(
    builder.choose(
      isOver,
      builder.statements([...applying(builder, job, plan), skip]),
      builder.statements([inPlace, leave]),
    ),
  );
  return builder.statements([...steps, { kind: "loop", span, type: voidType, first: builder.statements(round) }]);
}
