import { isRecord, type Type } from "@stormc/checker";
import type { Component } from "../analyse/call-graph.ts";
import type { Effects } from "../analyse/effects.ts";
import { Cloner } from "../ir/clone.ts";
import type { IrFunction, Label, Local, Node, Statement } from "../ir/ir.ts";
import { isAtom, isWide, operandOf, read, runsLater, take } from "../ir/nodes.ts";
import {
  callees,
  changedLocals,
  changeLists,
  jumpsTo,
  listCompletes,
  mainValue,
  reachablePart,
  replaceEach,
  rewriteStatements,
  sizeOf,
  someStatement,
} from "../ir/walk.ts";

// V8 inlines small functions by itself. We do it where that lets later passes remove a value or a boxed Long, and
// in loops, where V8's budget soon runs out. Sizes are in nodes.
const ALWAYS = 8;
const WHEN_HOT = 48;
const WITH_VALUES = 110;
const INTO_DISPATCH = 60;
const INTO_ITSELF = 48;
/** A function may grow by this much, and by twice its own size. */
const MOST_GROWTH = 2500;
/** And one call may, along with the calls that it brings. */
const MOST_GROWTH_PER_CALL = 400;

function gainsFromInlining(type: Type): boolean {
  return isRecord(type) || isWide(operandOf(type));
}

/** Rewrites jumps to the end of `list` as branches, as far as that can be done without copying code. */
function withoutFinalJumps(list: Statement[], label: Label): Statement[] {
  const at = list.findIndex((statement) => jumpsTo([statement], "break", label));
  if (at < 0) return list;
  const statement = list[at];
  if (statement.kind === "break") return list.slice(0, at);
  const rest = list.slice(at + 1);
  if (statement.kind !== "if" && !(statement.kind === "switch" && rest.length === 0)) return list;
  if (statement.kind === "if" && rest.length > 0) {
    if (!listCompletes(statement.yes)) statement.no = [...statement.no, ...rest];
    else if (!listCompletes(statement.no)) statement.yes = [...statement.yes, ...rest];
    else return list;
  }
  changeLists(statement, (inner) => withoutFinalJumps(inner, label));
  return list.slice(0, at + 1);
}

/** The statements that take the place of a call. */
function expand(call: Node<"call">, callee: Pick<IrFunction, "params" | "body">, statement: Statement): Statement[] {
  const { span } = statement;
  const result: Local | undefined = statement.kind === "let" ? statement.local : undefined;
  const cloner = new Cloner(call.site, span);
  const assigned = changedLocals(callee.body);
  const bindings = callee.params.flatMap((param, at): Statement[] => {
    const value = call.args[at];
    if (isAtom(value) && !assigned.has(param)) {
      cloner.replace(param, value);
      return [];
    }
    const local = cloner.fresh(param, false);
    local.owner = value.kind === "new";
    return [{ kind: "let", local, value, span }];
  });
  const body = cloner.list(callee.body);
  const last = body.at(-1);
  if (last?.kind === "return" && !someStatement(body.slice(0, -1), ({ kind }) => kind === "return")) {
    const end: Statement[] = result ? [{ kind: "let", local: result, value: last.value, span }] : [];
    return [...bindings, ...body.slice(0, -1), ...end];
  }
  const label: Label = { name: "inlined" };
  const jumping = rewriteStatements(body, (each): Statement | Statement[] => {
    if (each.kind !== "return") return each;
    const leave: Statement = { kind: "break", label };
    return result && each.value
      ? [{ kind: "assign", target: read(result), value: each.value, span: each.span }, leave]
      : leave;
  });
  const structured = withoutFinalJumps(jumping, label);
  const whole: Statement[] = jumpsTo(structured, "break", label)
    ? [{ kind: "block", label, body: structured }]
    : structured;
  return [...bindings, ...(result ? [{ kind: "let", local: result, value: undefined, span } as const] : []), ...whole];
}

function isDispatcher(fn: IrFunction): boolean {
  return fn.body.length === 1 && fn.body[0].kind === "switch";
}

export class Inliner {
  readonly effects: Effects;
  private readonly sizes = new Map<IrFunction, number>();
  private readonly looping = new Set<IrFunction>();
  private readonly recursive = new Set<IrFunction>();

  constructor(effects: Effects) {
    this.effects = effects;
  }

  /** The order in which to optimise a component: its virtual calls last, so that they can take in their targets. */
  enter(component: Component): IrFunction[] {
    if (component.recursive) for (const fn of component.functions) this.recursive.add(fn);
    const functions = component.functions.filter((fn) => !fn.kept);
    return [...functions.filter((fn) => !isDispatcher(fn)), ...functions.filter(isDispatcher)];
  }

  /** Makes a function that has been optimised available to its callers. */
  finished(fn: IrFunction): void {
    this.sizes.set(fn, sizeOf(fn.body));
    if (someStatement(fn.body, ({ kind }) => kind === "loop")) this.looping.add(fn);
  }

  inlineCalls(fn: IrFunction): void {
    const dispatches = isDispatcher(fn);
    this.replaceCalls(fn, (callee, hot) =>
      this.fits(callee, dispatches ? INTO_DISPATCH : hot ? WHEN_HOT : ALWAYS) ? callee : undefined,
    );
  }

  /** Whether any call of this function would be inlined. */
  isSmall(fn: IrFunction): boolean {
    return this.fits(fn, Math.max(INTO_DISPATCH, WHEN_HOT));
  }

  private fits(callee: IrFunction, limit: number): boolean {
    const size = this.sizes.get(callee);
    if (size === undefined || runsLater(callee) || callee.role === "slowPath" || this.effects.fails(callee))
      return false;
    if (this.recursive.has(callee) && callees(callee).has(callee)) return false;
    // A loop gains nothing from it, and V8 compiles one that it enters midway less well.
    if (this.looping.has(callee)) return false;
    const values = gainsFromInlining(callee.result) || callee.params.some(({ type }) => gainsFromInlining(type));
    return size <= (values ? WITH_VALUES : limit);
  }

  /** V8 never inlines a function into itself, and doing so once halves the number of calls (benchmark: calls). */
  unrollRecursion(fn: IrFunction): void {
    if (isDispatcher(fn) || sizeOf(fn.body) > INTO_ITSELF || !callees(fn).has(fn)) return;
    const original = { params: fn.params, body: new Cloner().list(fn.body) };
    this.replaceCalls(fn, (callee) => (callee === fn ? original : undefined));
  }

  private replaceCalls(
    fn: IrFunction,
    choose: (callee: IrFunction, hot: boolean) => Pick<IrFunction, "params" | "body"> | undefined,
  ): void {
    let room: number | undefined;
    /** `floor` is how much room the call that has brought these statements must leave. */
    const visit = (list: readonly Statement[], hot: boolean, floor?: number): Statement[] =>
      reachablePart(
        replaceEach(list, (statement) => {
          changeLists(statement, (inner) => visit(inner, hot || statement.kind === "loop", floor));
          const call = mainValue(statement);
          const callee = call?.kind === "call" ? choose(call.fn, hot) : undefined;
          if (call?.kind !== "call" || !callee) return undefined;
          room ??= MOST_GROWTH + 2 * sizeOf(fn.body);
          const least = floor ?? Math.max(0, room - MOST_GROWTH_PER_CALL);
          const growth = this.sizes.get(call.fn) ?? INTO_ITSELF;
          if (growth > 2 && room - growth < least) return undefined;
          room -= growth;
          take(fn, call.fn);
          const expanded = expand(call, callee, statement);
          // What the callee did not think worth inlining may be so in a loop.
          return hot && !this.recursive.has(call.fn) ? visit(expanded, hot, least) : expanded;
        }),
      );
    fn.body = visit(fn.body, this.recursive.has(fn));
  }
}
