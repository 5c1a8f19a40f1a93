// Writes typed code that calls core:spreading.
import type { Span } from "@stormc/parser";
import { Closure } from "../body/closures.ts";
import { Scope } from "../body/scope.ts";
import type { Package } from "../definitions/package.ts";
import { functionName } from "../model/describe.ts";
import { newVariable, type StormFunction, type Variable } from "../model/entities.ts";
import { block, call, constant, declare, local } from "../model/nodes.ts";
import { neverType, type Type, voidType } from "../model/type.ts";
import type { Constant, Expr } from "../model/typed.ts";
import type { Program } from "../program.ts";

export function spreadingPackage(program: Program): Package {
  return program.core.child("spreading") as Package;
}

export class Builder {
  readonly fn: StormFunction;
  readonly span: Span;
  readonly program: Program;

  constructor(fn: StormFunction, span: Span) {
    this.fn = fn;
    this.span = span;
    this.program = fn.context.file.package.program;
  }

  call(name: string, args: readonly Expr[], ...typeArgs: Type[]): Expr {
    return call(this.span, this.program.coreFunction(name, typeArgs, spreadingPackage(this.program)), args);
  }

  constant(type: string, value: Constant): Expr {
    return constant(this.span, this.program.coreType(type), value);
  }

  variable(name: string, type: string): Variable {
    return newVariable(name, this.span, this.program.coreType(type));
  }

  read(variable: Variable): Expr {
    return local(this.span, variable);
  }

  /** Adds the declaration of a variable to `steps`, and gives an expression for it. */
  keep(steps: Expr[], name: string, value: Expr): Expr {
    const variable = newVariable(name, this.span, value.type);
    steps.push(declare(this.span, variable, value));
    return this.read(variable);
  }

  statements(items: readonly Expr[]): Expr {
    return block(this.span, items, voidType);
  }

  choose(test: Expr, yes: Expr, otherwise?: Expr, type = otherwise ? yes.type : voidType): Expr {
    return {
      kind: "if",
      span: this.span,
      type,
      branches: [{ condition: { kind: "test", value: test }, body: yes }],
      otherwise,
    };
  }

  give(value: Expr | undefined): Expr {
    return { kind: "return", span: this.span, type: neverType, result: { value } };
  }

  /** Declares a job that ends with the scope. `preparation` runs if it is to be timed. */
  beginJob(steps: Expr[], site: number, turns: Expr, preparation: (job: Expr) => Expr[]): Expr {
    const job = this.keep(steps, "job", this.call("beginJob", [this.constant("Int", site), turns]));
    this.keep(steps, "jobScope", this.call("scopeOf", [job]));
    steps.push(this.choose(this.call("isTimed", [job]), this.statements(preparation(job))));
    return job;
  }
}

/** A subclass of Piece, with a member variable for each variable that its code takes from outside. */
export class PieceClass {
  readonly twins: Expr;
  readonly from: Expr;
  readonly to: Expr;
  readonly captured: Type[] = [];
  private readonly builder: Builder;
  private readonly closure: Closure;
  private readonly params: Variable[];
  private readonly members = new Map<Variable, Expr>();

  /** `name` must be the only one of its kind. */
  constructor(builder: Builder, name: string) {
    const { fn, span } = builder;
    this.builder = builder;
    this.closure = new Closure(Scope.trial(fn.context), span, `piece of ${functionName(fn)}`, false, name);
    this.params = [builder.variable("twins", "Js"), builder.variable("from", "Nat"), builder.variable("to", "Nat")];
    [this.twins, this.from, this.to] = this.params.map((param) => builder.read(param));
  }

  get type(): Type {
    return this.closure.type;
  }

  /**
   * What stands for the variable in `run`. It is part of an object from outside, so changing it is seen as an effect.
   */
  capture(variable: Variable): Expr {
    let member = this.members.get(variable);
    if (!member) {
      member = this.closure.capture(variable.name, this.builder.read(variable));
      this.members.set(variable, member);
      this.captured.push(variable.type);
    }
    return member;
  }

  /** Gives the expression that makes one. */
  finish(run: Expr): Expr {
    const [base] = spreadingPackage(this.builder.program).named("Piece") as Type[];
    return this.closure.finishAs(base, base.functions("run")[0], this.params, run);
  }
}
