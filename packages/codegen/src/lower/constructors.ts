import { allFields, type Field, isObject, type StormFunction, type Type, type typed } from "@stormc/checker";
import type { Expr } from "../ir/ir.ts";
import { blank, fieldOf, newLocal } from "../ir/nodes.ts";
import { lowerArguments } from "./calls.ts";
import type { Context } from "./context.ts";
import { lowerInto } from "./control.ts";
import { lowerOwned } from "./expressions.ts";
import { bindParameter } from "./functions.ts";

/**
 * The object that a constructor is making. Where no base constructor looks at it, the values of the member
 * variables are collected first and the object is made whole. Otherwise it is made blank and filled in.
 */
export interface Construction {
  readonly type: Type;
  readonly body: typed.Body;
  /** `part` is a base constructor that is lowered inside the derived one, and only adds to `values`. */
  readonly mode: "whole" | "part" | "fill";
  readonly values: Map<Field, Expr>;
  self: Expr | undefined;
}

function delegation(body: typed.Body): typed.Node<"delegate"> | undefined {
  return body.expr.kind === "block" ? body.expr.items.find((item) => item.kind === "delegate") : undefined;
}

/** Whether neither this constructor nor any that it delegates to uses `this`. */
function ignoresObject(context: Context, start: StormFunction): boolean {
  const seen = new Set<StormFunction>();
  for (let fn: StormFunction | undefined = start; fn; ) {
    const body = context.program.consult(fn);
    if (seen.has(fn) || body.errors.length > 0 || body.selves.some((self) => self.used)) return false;
    seen.add(fn);
    fn = delegation(body)?.fn;
  }
  return true;
}

export function allocate(context: Context, type: Type, args: readonly Expr[]): Expr {
  if (isObject(type)) context.program.addClass(type);
  return { kind: "new", args, type };
}

function keepObject(context: Context, construction: Construction, object: Expr): void {
  construction.self = context.builder.declare(newLocal("this", construction.type, true, true), object);
}

/** Makes the object from the values collected so far. */
function makeObject(context: Context, construction: Construction): void {
  const { type, values } = construction;
  const args = allFields(type).map((field) => values.get(field) ?? blank(field.type));
  keepObject(context, construction, allocate(context, type, args));
}

export function lowerConstructor(context: Context, fn: StormFunction, body: typed.Body, self: Expr | undefined): void {
  const type = fn.result;
  const first = delegation(body);
  const seesBase = body.selves.some((variable) => variable.used && variable.type !== type);
  const whole = !self && !seesBase && (!first || first.fn.result === type || ignoresObject(context, first.fn));
  const construction: Construction = { type, body, mode: whole ? "whole" : "fill", values: new Map(), self };
  context.construction = construction;
  if (!whole && !self) makeObject(context, construction);
  for (const variable of body.selves) context.places.set(variable, () => construction.self as Expr);
  lowerInto(context, body.expr, "discard");
  if (self || !construction.self) return;
  if (!whole) setClass(context, construction, type, true);
  context.builder.emit({ kind: "return", value: construction.self });
}

/** While an object is being made, its class is that of the last finished init block. Only `this` can show it. */
function setClass(context: Context, { self, body }: Construction, type: Type, always = false): void {
  if (!self || !isObject(type) || !(always || body.selves.some((variable) => variable.used && variable.type === type)))
    return;
  context.program.addClass(type);
  context.builder.emit({
    kind: "assign",
    target: { kind: "classOf", args: [self], type },
    value: { kind: "classId", args: [], type },
  });
}

export function lowerDelegate(context: Context, node: typed.Node<"delegate">): void {
  const { program, builder } = context;
  const construction = context.construction as Construction;
  const { fn, span } = node;
  const args = lowerArguments(context, fn, node.args);
  if (construction.mode === "fill") {
    context.call(program.instance(fn, "initialize"), [construction.self as Expr, ...args], span);
    setClass(context, construction, fn.result);
  } else if (construction.mode === "whole" && fn.result === construction.type) {
    keepObject(context, construction, context.call(program.instance(fn), args, span));
  } else {
    const body = program.consult(fn);
    const inner = context.inline(fn, span);
    inner.construction = { ...construction, type: fn.result, body, mode: "part" };
    for (const [at, param] of body.params.entries())
      bindParameter(inner, param, builder.pin(args[at], param.type, param.name));
    // Its own scope would hide the values that it collects.
    for (const item of body.expr.kind === "block" ? body.expr.items : []) lowerInto(inner, item, "discard");
  }
}

export function lowerInitialize(context: Context, node: typed.Node<"initialize">): void {
  const { builder } = context;
  const construction = context.construction as Construction;
  const { mode, type, values, self } = construction;
  const lowered = builder.inOrder(node.members, ({ field, value }) => ({
    value: lowerOwned(context, value),
    type: field.type,
  }));
  const sameOrder = mode === "whole" && node.members.every(({ field }, at) => field === type.fields[at]);
  for (const [at, { field }] of node.members.entries()) {
    if (mode === "fill") builder.emit({ kind: "assign", target: fieldOf(self as Expr, field), value: lowered[at] });
    else values.set(field, sameOrder ? lowered[at] : builder.pin(lowered[at], field.type, field.name, true));
  }
  if (mode === "fill") setClass(context, construction, type);
  if (mode === "whole") makeObject(context, construction);
}
