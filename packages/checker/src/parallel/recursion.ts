// Divide and conquer. The top levels of the tree of calls are numbered: the root stands for all turns, and each call
// for an equal share of its caller's. Caller and workers each walk down from the root to their own turns. So a function
// gets three more forms:
//
// `plain` is the function as it was written. `split` asks the job at each of its calls. `explore` is the workers': it
// stops after the calls, whose results it reports.
import { functionName } from "../model/describe.ts";
import { newVariable, type StormFunction, type Variable } from "../model/entities.ts";
import { block, call, local, sequence } from "../model/nodes.ts";
import { isRecord, neverType, type Type, voidType } from "../model/type.ts";
import type { Body, Expr, Node } from "../model/typed.ts";
import { freeVariables, mapChildren, nodesIn, replaceIn } from "../model/walk.ts";
import type { Builder, PieceClass } from "./builder.ts";
import { unlessDone } from "./calls.ts";

/** Enough leaves to even out a lopsided tree. */
const MOST_TURNS = 4096;

/** A function like `fn`, which shows in traces as `fn`. */
function variantOf(
  fn: StormFunction,
  name: string,
  params: readonly Variable[],
  result: Type,
  write: () => Expr,
): StormFunction {
  const build = (): Body => ({ params, selves: [], expr: write(), errors: [] });
  return {
    ...fn,
    name,
    label: functionName(fn),
    standsAlone: true,
    params: params.map(({ type }) => type),
    paramNames: params.map(({ name: text, span }) => ({ text, span })),
    result,
    overrides: [],
    implementation: { kind: "generated", build },
  };
}

function redirected(original: Node<"call">, fn: StormFunction, args: readonly Expr[]): Expr {
  return { ...original, fn, args, direct: true, type: fn.result };
}

/** A function that calls itself. Only its outermost call looks for work to spread. */
export class Recursion {
  readonly plain: StormFunction;
  private readonly fn: StormFunction;
  private readonly body: Body;
  private readonly selfCalls: ReadonlySet<Expr>;

  /** `name` must be the only one of its kind. */
  constructor(fn: StormFunction, body: Body, selfCalls: ReadonlySet<Expr>, name: string) {
    this.fn = fn;
    this.body = body;
    this.selfCalls = selfCalls;
    this.plain = variantOf(fn, name, body.params, fn.result, () => this.plainly(body.expr));
  }

  isSelfCall(expr: Expr): boolean {
    return this.selfCalls.has(expr);
  }

  /** Sends the calls of the function itself to its plain form, wherever `first` gives nothing. */
  plainly(root: Expr, first?: (expr: Expr, again: (inner: Expr) => Expr) => Expr | undefined): Expr {
    return replaceIn(root, (expr, again) => {
      const replaced = first?.(expr, again);
      if (replaced || expr.kind !== "call" || !this.selfCalls.has(expr)) return replaced;
      return redirected(expr, this.plain, expr.args.map(again));
    });
  }

  /**
   * Whoever skips a call skips its arguments, so those must have no effects, even on the function's own variables.
   * This gives a call of a function that evaluates them, and to which those variables come from outside.
   */
  argumentsAlone(calls: readonly Node<"call">[]): Node<"call"> {
    const { span } = calls[0];
    const args = calls.flatMap((each) => each.args);
    const outer = [...freeVariables(args.flatMap(nodesIn))];
    const params = outer.map(({ name, type }) => newVariable(name, span, type, isRecord(type)));
    const rebind = (expr: Expr): Expr | undefined =>
      expr.kind === "local" && outer.includes(expr.variable)
        ? local(expr.span, params[outer.indexOf(expr.variable)])
        : undefined;
    const write = (): Expr => this.plainly(block(span, args, voidType), rebind);
    const fn = {
      ...variantOf(this.fn, `${this.plain.name} arguments`, params, voidType, write),
      role: "free",
    } as const;
    return call(
      span,
      fn,
      outer.map((variable) => local(span, variable)),
      true,
    ) as Node<"call">;
  }

  /** Gives the function's new body. `start` is the statement that the calls begin in, and `trial` goes before them. */
  divide(
    builder: Builder,
    site: number,
    piece: PieceClass,
    start: Expr,
    calls: readonly Node<"call">[],
    trial?: Expr,
  ): Expr {
    const { fn, body, plain } = this;
    const all = calls.length ** Math.max(1, Math.floor(Math.log(MOST_TURNS + 1) / Math.log(calls.length)));
    const root = [builder.constant("Nat", 0), builder.constant("Nat", all)];
    const [job, first, turns] = [
      builder.variable("job", "Js"),
      builder.variable("first", "Nat"),
      builder.variable("turns", "Nat"),
    ];
    const own = [builder.read(first), builder.read(turns)];
    const split: StormFunction = variantOf(
      fn,
      `${plain.name} split`,
      [...body.params, job, first, turns],
      fn.result,
      () => this.splitting(builder, calls, split, builder.read(job), own),
    );

    const wanted = [builder.variable("parts", "Js"), builder.variable("from", "Nat"), builder.variable("to", "Nat")];
    const explore: StormFunction = variantOf(
      fn,
      `${plain.name} explore`,
      [...body.params, ...wanted, first, turns],
      voidType,
      () =>
        this.exploring(
          builder,
          start,
          calls,
          explore,
          wanted.map((each) => builder.read(each)),
          own,
          trial,
        ),
    );
    const run: Expr[] = [];
    const parts = builder.keep(run, "parts", builder.call("newParts", []));
    run.push(
      call(
        builder.span,
        explore,
        [...body.params.map((param) => piece.capture(param)), parts, piece.from, piece.to, ...root],
        true,
      ),
    );
    const made = piece.finish(block(builder.span, [...run, parts]));

    const steps: Expr[] = [];
    const begun = builder.beginJob(steps, site, builder.constant("Double", all), (timed) => [
      builder.call("prepare", [timed, made, builder.constant("Bool", false)]),
    ]);
    return block(builder.span, [...steps, this.splitting(builder, calls, split, begun, root)]);
  }

  private shareOf(
    builder: Builder,
    steps: Expr[],
    [first, turns]: readonly Expr[],
    calls: readonly Expr[],
    one: Expr,
  ): Expr[] {
    const share = builder.keep(steps, "share", builder.call("shareOf", [turns, builder.constant("Nat", calls.length)]));
    return [
      builder.keep(
        steps,
        "start",
        builder.call("firstTurn", [first, share, builder.constant("Nat", calls.indexOf(one))]),
      ),
      share,
    ];
  }

  private splitting(
    builder: Builder,
    calls: readonly Node<"call">[],
    split: StormFunction,
    job: Expr,
    turns: readonly Expr[],
  ): Expr {
    return this.plainly(this.body.expr, (expr, again) => {
      if (expr.kind !== "call" || !calls.includes(expr)) return undefined;
      const steps: Expr[] = [];
      const share = this.shareOf(builder, steps, turns, calls, expr);
      const args = expr.args.map(again);
      const here = builder.choose(
        builder.call("isPlain", [job, ...share]),
        redirected(expr, this.plain, args),
        redirected(expr, split, [...args, job, ...share]),
      );
      return sequence(expr.span, [...steps, unlessDone(builder, job, share, here)]);
    });
  }

  private exploring(
    builder: Builder,
    start: Expr,
    calls: readonly Node<"call">[],
    explore: StormFunction,
    [parts, ...stretch]: readonly Expr[],
    turns: readonly Expr[],
    trial: Expr | undefined,
  ): Expr {
    const visit = (one: Node<"call">): Expr => {
      const steps: Expr[] = [];
      const share = this.shareOf(builder, steps, turns, calls, one);
      const args = one.args.map((arg) => this.plainly(arg));
      const whole = builder.call("addReply", [parts, ...share, redirected(one, this.plain, args)], one.type);
      const partly = builder.choose(
        builder.call("overlaps", [...share, ...stretch]),
        redirected(one, explore, [...args, parts, ...stretch, ...share]),
      );
      return builder.statements([
        ...steps,
        builder.choose(builder.call("liesWithin", [...share, ...stretch]), whole, partly),
      ]);
    };
    const leaving = (steps: readonly Expr[]): Expr =>
      block(builder.span, [...steps, builder.give(undefined)], neverType);
    return this.plainly(this.body.expr, (expr, again) => {
      if (expr === start) return leaving([...(trial ? [trial] : []), ...calls.map(visit)]);
      if (expr.kind === "return") return leaving(expr.result.value ? [again(expr.result.value)] : []);
      if (expr.kind !== "block" || !expr.items.includes(start)) return undefined;
      return mapChildren(
        { ...expr, type: neverType, items: expr.items.slice(0, expr.items.indexOf(start) + 1) },
        again,
      );
    });
  }
}
