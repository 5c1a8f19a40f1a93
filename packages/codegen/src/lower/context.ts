import { functionName, isLibrary, type StormFunction, type Type, type Variable } from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Expr, IrFunction, Label, Site } from "../ir/ir.ts";
import { Builder } from "./builder.ts";
import type { Construction } from "./constructors.ts";
import type { ProgramLowering } from "./program.ts";

/** Storage that has been located. It gives the expression for it as of the moment that it is used. */
export type Place = () => Expr;

/** The state of lowering one body. A body that is lowered in the midst of another shares its builder. */
export class Context {
  readonly program: ProgramLowering;
  readonly builder: Builder;
  readonly places = new Map<Variable, Place>();
  readonly loops: Label[] = [];
  /** How many `finally` parts will run after the code at hand, and may still look at its variables. */
  cleanups = 0;
  construction: Construction | undefined;
  /** What is known of `this` in a function that is compiled for each class. */
  self: { readonly variable: Variable; readonly type: Type } | undefined;
  private readonly name: string | undefined;
  private readonly inlinedAt: Site | undefined;

  constructor(program: ProgramLowering, fn: StormFunction | undefined, builder = new Builder(), inlinedAt?: Site) {
    this.program = program;
    this.builder = builder;
    this.name = fn && !isLibrary(fn) && !fn.options.has("untraced") ? functionName(fn) : undefined;
    this.inlinedAt = inlinedAt;
  }

  get library(): boolean {
    return this.name === undefined;
  }

  /** The context for lowering the body of `fn` right here. */
  inline(fn: StormFunction, span: Span): Context {
    return new Context(this.program, fn, this.builder, this.site(span));
  }

  site(span: Span | undefined): Site | undefined {
    const { name, inlinedAt } = this;
    return name === undefined || !span ? inlinedAt : { span: span.file.origin ?? span, functionName: name, inlinedAt };
  }

  /** Credits the statements that follow to a place in the program's source. */
  at(span: Span): void {
    if (!this.library) this.builder.span = span.file.origin ?? span;
  }

  call(fn: IrFunction, args: readonly Expr[], span?: Span, type: Type = fn.result): Expr {
    this.program.current.reaches.push(fn.id);
    return this.builder.perform(
      { kind: "call", args, fn, site: this.site(span) },
      type,
      fn.role === "copy" ? "copy" : "result",
    );
  }

  /** Calls one of the functions that the compiler expects of core. */
  callCore(name: string, args: readonly Expr[], span?: Span): Expr {
    const { program } = this;
    const fn = program.checked.coreFunction(name);
    return this.call(program.dispatchers.gateFor(fn) ?? program.instance(fn), args, span);
  }
}
