import { allFields, type Field, isObject, nodesIn, type StormFunction, type Type, type typed } from "@stormc/checker";
import type { Expr } from "../ir/ir.ts";
import { blank, fieldOf, newLocal } from "../ir/nodes.ts";
import { lowerArguments } from "./calls.ts";
import type { Context } from "./context.ts";
import { lowerInto, lowerStatement } from "./control.ts";
import { handOverInOrder, hasDestructor, holdMembers, holdParts } from "./destruction.ts";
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
  /** Whether anything can see the object before it is finished. */
  readonly isExposed: boolean;
  /** What calls off the destruction of the parts that have been made, once the constructor cannot throw. */
  readonly held: (() => void)[];
  self: Expr | undefined;
}

function delegation(body: typed.Body): typed.Node<"delegate"> | undefined {
  return body.expr.kind === "block" ? body.expr.items.find((item) => item.kind === "delegate") : undefined;
}

/** The bodies of a constructor, and of those that it delegates to in turn. Nothing if they go round in a circle. */
function chainFrom(context: Context, start: StormFunction | undefined): typed.Body[] | undefined {
  const chain = new Map<StormFunction, typed.Body>();
  for (let fn = start; fn; ) {
    if (chain.has(fn)) return undefined;
    const body = context.program.consult(fn);
    chain.set(fn, body);
    fn = delegation(body)?.fn;
  }
  return [...chain.values()];
}

function usesObject({ selves, errors }: typed.Body): boolean {
  return errors.length > 0 || selves.some((self) => self.used);
}

/** Such a constructor needs a scope of its own, so it cannot be lowered inside another. */
function destroysAnything({ params, expr }: typed.Body): boolean {
  return [...params, ...nodesIn(expr)].some(({ type }) => hasDestructor(type));
}

/** What an init block and a delegation leave in locals is needed later. */
function lowerItems(context: Context, { expr }: typed.Body): void {
  for (const item of expr.kind === "block" ? expr.items : [expr]) {
    context.at(item.span);
    if (item.kind !== "delegate" && item.kind !== "initialize") lowerStatement(context, item);
    else context.builder.openStatement(() => lowerInto(context, item, "discard"));
  }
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
  const first = delegation(body)?.fn;
  const isRelay = first?.result === type;
  const chain = isRelay && !self ? [] : chainFrom(context, first);
  const isLeaked = !chain || chain.some(usesObject);
  const seesBase = body.selves.some((variable) => variable.used && variable.type !== type);
  const whole = !self && !seesBase && !isLeaked && !chain.some(destroysAnything);
  const construction: Construction = {
    type,
    body,
    mode: whole ? "whole" : "fill",
    values: new Map(),
    isExposed: isLeaked || usesObject(body),
    held: [],
    self,
  };
  context.construction = construction;
  if (!whole && !self) makeObject(context, construction);
  for (const variable of body.selves) context.places.set(variable, () => construction.self as Expr);
  lowerItems(context, body);
  for (const callOff of construction.held) callOff();
  if (!self && construction.self) context.builder.emit({ kind: "return", value: construction.self });
}

/** While an object is being made, its class is that of the last finished init block. */
function setClass(context: Context, self: Expr, type: Type): void {
  if (!isObject(type)) return;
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
    const self = construction.self as Expr;
    context.call(program.instance(fn, "initialize"), [self, ...args], span);
    // A constructor that nothing could watch has not set the class.
    if (construction.body.selves.some(({ used, type }) => used && type === fn.result))
      setClass(context, self, fn.result);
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
    return;
  }
  construction.held.push(holdParts(context, construction.self as Expr, fn.result, span));
}

export function lowerInitialize(context: Context, node: typed.Node<"initialize">): void {
  const { builder } = context;
  const construction = context.construction as Construction;
  const { mode, type, values, self } = construction;
  const lowered = handOverInOrder(context, node.members, ({ field, value }) => ({
    value: lowerOwned(context, value),
    type: field.type,
  }));
  const sameOrder = mode === "whole" && node.members.every(({ field }, at) => field === type.fields[at]);
  for (const [at, { field }] of node.members.entries()) {
    if (mode === "fill") builder.emit({ kind: "assign", target: fieldOf(self as Expr, field), value: lowered[at] });
    else values.set(field, sameOrder ? lowered[at] : builder.pin(lowered[at], field.type, field.name, true));
  }
  if (mode === "fill" && construction.isExposed) setClass(context, self as Expr, type);
  if (mode === "whole") makeObject(context, construction);
  if (mode !== "part") construction.held.push(holdMembers(context, construction.self as Expr, type.fields, node.span));
}
