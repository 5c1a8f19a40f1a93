import type { Span } from "@stormc/parser";
import { Members } from "../definitions/members.ts";
import { implicitFunction } from "../definitions/signatures.ts";
import { type Field, newVariable, type Variable } from "../model/entities.ts";
import { errorNode, fieldOf, local } from "../model/nodes.ts";
import { errorType, Type } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import type { Scope } from "./scope.ts";

/**
 * The class behind a function object. It extends its `Fn` type, overrides `call`, and has a member variable
 * for each thing that it captures. So captured copies persist between calls, and `clone` needs no special case.
 */
export class Closure {
  private readonly scope: Scope;
  private readonly span: Span;
  private readonly label: string;
  private readonly type: Type;
  private readonly self: Variable;
  private readonly fields: Field[] = [];
  private readonly sources: Expr[] = [];
  private readonly ancestry: { base: Type; category: "class"; thread: undefined; broken: false };
  private members: Members | undefined;

  constructor(scope: Scope, span: Span, label: string) {
    this.scope = scope;
    this.span = span;
    this.label = label;
    this.ancestry = { base: scope.program.coreType("FnBase"), category: "class", thread: undefined, broken: false };
    const given = { ancestry: () => this.ancestry, fields: this.fields };
    const { context } = scope;
    this.type = new Type(
      { name: "Lambda", span, context },
      (type) => (this.members = new Members(type, context, given)),
    );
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

  /** Gives the expression that makes the function object. */
  finish(params: readonly Variable[], result: Type, expr: Expr): Expr {
    const { scope, span, type } = this;
    const base = scope.program.coreType("Fn", result, ...params.map((param) => param.type));
    if (base === errorType) return errorNode(span);
    this.ancestry.base = base;
    const all = [this.self, ...params];
    const signature = all.map((param) => [param.name, param.type] as const);
    const build = () => ({ params: all, selves: [], expr, errors: [] });
    const fn = implicitFunction({ text: "call", span }, scope.context, "member", signature, result, {
      kind: "generated",
      build,
    });
    this.members?.add({ ...fn, thread: undefined, label: this.label, overrides: [...base.functions("call")] });
    return { kind: "upcast", span, type: base, value: { kind: "closure", span, type, captures: this.sources } };
  }
}
