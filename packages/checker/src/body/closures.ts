import type { Span } from "@stormc/parser";
import { Members } from "../definitions/members.ts";
import { implicitFunction } from "../definitions/signatures.ts";
import { type Field, newVariable, type StormFunction, type Variable } from "../model/entities.ts";
import { call, errorNode, fieldOf, local, nothing } from "../model/nodes.ts";
import { errorType, Type } from "../model/type.ts";
import type { Body, Expr } from "../model/typed.ts";
import type { Frame, Scope } from "./scope.ts";
import { callByName, hereOrAway } from "./threads.ts";

/**
 * The class behind a function object. It extends its `Fn` type, overrides `call`, and has a member variable
 * for each thing that it captures. So captured copies persist between calls, and `clone` needs no special case.
 */
export class Closure {
  readonly scope: Scope;
  readonly span: Span;
  private readonly label: string | undefined;
  readonly type: Type;
  private readonly self: Variable;
  private readonly fields: Field[] = [];
  private readonly sources: Expr[] = [];
  private readonly ancestry: { base: Type; category: "class"; thread: undefined; broken: false };
  private members: Members | undefined;

  private readonly sharesState: boolean;

  /**
   * With `sharesState` it belongs to a thread, so that every caller sees the same captured variables. Without a `label`
   * it is left out of traces.
   */
  constructor(scope: Scope, span: Span, label: string | undefined, sharesState = false, name = "Lambda") {
    this.sharesState = sharesState;
    this.scope = scope;
    this.span = span;
    this.label = label;
    this.ancestry = { base: scope.program.coreType("FnBase"), category: "class", thread: undefined, broken: false };
    const given = { ancestry: () => this.ancestry, fields: this.fields };
    const { context } = scope;
    this.type = new Type({ name, span, context }, (type) => (this.members = new Members(type, context, given)));
    scope.program.noteClosure(this.type);
    this.self = newVariable("captured", span, this.type);
  }

  /** Stores `source` when the object is made, and gives the expression for it inside `call`. */
  capture(name: string, source: Expr): Expr {
    const { span, type } = source;
    const { context } = this.scope;
    const field: Field = {
      kind: "field",
      name,
      span,
      context,
      visibility: "public",
      owner: this.type,
      type,
      initial: undefined,
    };
    this.fields.push(field);
    this.sources.push(source);
    return fieldOf(span, local(span, this.self), field);
  }

  /** How the code inside gets its own copy of each variable from around it. */
  enclosing(): Frame["enclosing"] {
    const captured = new Map<Variable, Expr>();
    const capture = (variable: Variable, span: Span): Expr => {
      const held = captured.get(variable) ?? this.capture(variable.name, this.scope.use(variable, span));
      captured.set(variable, held);
      return { ...held, span };
    };
    return { scope: this.scope, capture };
  }

  /** Makes `clone` give this very object, as it does an actor. */
  private keepOnCloning(): void {
    const { scope, span, self } = this;
    const object = scope.program.coreType("Object");
    const same: Expr = { kind: "upcast", span, type: object, value: local(span, self) };
    this.override(this.ancestry.base.functions("@copy")[0], [], same);
    const [deepCopy] = this.ancestry.base.functions("deepCopy");
    this.override(deepCopy, [newVariable("env", span, deepCopy.params[1])], nothing(span));
  }

  /** Gives the expression that makes the function object. */
  finish(params: readonly Variable[], result: Type, expr: Expr): Expr {
    const base = this.scope.program.coreType("Fn", result, ...params.map((param) => param.type));
    if (base === errorType) return errorNode(this.span);
    const [fn] = base.functions("call");
    const made = this.finishAs(base, fn, params, this.sharesState ? this.onOwnThread(fn, params, expr) : expr);
    if (this.sharesState) this.keepOnCloning();
    return made;
  }

  /** The same for an object of any class, in which `expr` overrides `fn`. */
  finishAs(base: Type, fn: StormFunction, params: readonly Variable[], expr: Expr): Expr {
    const { span, type } = this;
    this.ancestry.base = base;
    this.override(fn, params, expr);
    return { kind: "upcast", span, type: base, value: { kind: "closure", span, type, captures: this.sources } };
  }

  /** On another thread the object is only a reference, and calling it is a message. */
  private onOwnThread(fn: StormFunction, params: readonly Variable[], expr: Expr): Expr {
    const { scope, span } = this;
    const residence = this.capture("residence", callByName(scope, span, "residenceHere", []));
    const self: Expr = { kind: "upcast", span, type: fn.params[0], value: local(span, this.self) };
    const args = [self, ...params.map((param) => local(span, param))];
    const thread = callByName(scope, span, "threadOf", [residence]);
    return hereOrAway(scope, span, thread, args, (passed) => call(span, fn, passed), expr);
  }

  private override(base: StormFunction, params: readonly Variable[], expr: Expr): void {
    const all = [this.self, ...params];
    const signature = all.map((param) => [param.name, param.type] as const);
    const build = (): Body => ({ params: all, selves: [], expr, errors: [] });
    const name = { text: base.name, span: this.span };
    const fn = implicitFunction(name, this.scope.context, "member", signature, base.result, {
      kind: "generated",
      build,
    });
    const options = new Set(this.label === undefined ? ["untraced"] : []);
    if (base.options.has("iterator")) options.add("iterator");
    const label = this.label ?? `message from ${this.scope.frame.name}`;
    this.members?.add({ ...fn, thread: undefined, options, label, overrides: [base, ...base.overrides] });
  }
}

/** A shallow copy of a function object is another object, which calls the first and so shares what that has captured. */
export function copyFunctionObject(scope: Scope, span: Span, original: Expr): Expr {
  const closure = new Closure(scope, span, undefined);
  const [fn] = original.type.functions("call");
  const params = fn.params.slice(1).map((type, at) => newVariable(`argument${at}`, span, type));
  const args = [closure.capture("original", original), ...params.map((param) => local(span, param))];
  return closure.finish(params, fn.result, call(span, fn, args));
}
