import {
  allFields,
  copyConstructorOf,
  isRecord,
  lineage,
  maybeContent,
  type StormFunction,
  type Type,
  type Variable,
  voidType,
} from "@stormc/checker";
import type { Span } from "@stormc/parser";
import type { Expr, IrFunction } from "../ir/ir.ts";
import { fieldOf, holdsRecord, isNotNull, javascript, NULL, newLocal, read } from "../ir/nodes.ts";
import { Context } from "./context.ts";
import { replaceValue } from "./destruction.ts";
import { typeIdentifier } from "./identifiers.ts";
import type { ProgramLowering } from "./program.ts";

/** A `T?` is the T itself. Only a Maybe inside a Maybe needs a box, to tell the two nulls apart. */
export function wrap(value: Expr, content: Type): Expr {
  return maybeContent(content) ? javascript("{ value: a }", "pure", value) : value;
}

export function unwrap(maybe: Expr, content: Type): Expr {
  return maybeContent(content) ? javascript("a.value", "pure", maybe) : maybe;
}

export function writtenCopyConstructor(type: Type): boolean {
  return isRecord(type) && lineage(type).some((part) => copyConstructorOf(part)?.implementation.kind === "block");
}

/** Each variable of a value type owns one object, which assignment changes in place. These are the operations. */
export class Values {
  private readonly program: ProgramLowering;
  private readonly copiers = new Map<Type, IrFunction>();
  private readonly assigners = new Map<Type, IrFunction>();
  private readonly observable = new Map<Type, boolean>();
  readonly changing = new Map<StormFunction, boolean>();

  constructor(program: ProgramLowering) {
    this.program = program;
  }

  /** Whether copying runs code that the program wrote, so that no copy may be left out. */
  copyIsObservable(type: Type): boolean {
    const content = maybeContent(type);
    if (content || !isRecord(type)) return content !== undefined && this.copyIsObservable(content);
    let answer = this.observable.get(type);
    if (answer === undefined) {
      this.observable.set(type, false);
      answer = writtenCopyConstructor(type) || allFields(type).some((field) => this.copyIsObservable(field.type));
      this.observable.set(type, answer);
    }
    return answer;
  }

  /** Whether a variable, or the value in it, can differ from what it started as. */
  isChanged(variable: Variable): boolean {
    return variable.assigned || variable.receiverOf.some((fn) => this.changesReceiver(fn));
  }

  changesReceiver(fn: StormFunction): boolean {
    let answer = this.changing.get(fn);
    if (answer === undefined) {
      this.changing.set(fn, true);
      answer = this.isChanged(this.program.checked.body(fn).params[0]);
      this.changing.set(fn, answer);
    }
    return answer;
  }

  copy(context: Context, value: Expr, type: Type, span?: Span): Expr {
    if (!holdsRecord(type) || value.kind === "constant") return value;
    const written = writtenCopyConstructor(type) && copyConstructorOf(type);
    return context.call(written ? this.program.instance(written) : this.copier(type), [value], span);
  }

  assignInPlace(context: Context, target: Expr, source: Expr, type: Type): void {
    context.call(this.assigner(type), [target, source]);
  }

  assigner(type: Type): IrFunction {
    let fn = this.assigners.get(type);
    if (!fn) {
      const heading = { name: `${typeIdentifier(type)}$assign`, result: voidType };
      fn = this.program.define(this.idFor("assigner", type), heading, (made) => this.buildAssigner(made, type));
      this.assigners.set(type, fn);
    }
    return fn;
  }

  copier(type: Type): IrFunction {
    let fn = this.copiers.get(type);
    if (!fn) {
      const role = this.copyIsObservable(type) ? "plain" : "copy";
      const heading = { name: `${typeIdentifier(type)}$copy`, result: type, role } as const;
      fn = this.program.define(this.idFor("copier", type), heading, (made) => this.buildCopier(made, type));
      this.copiers.set(type, fn);
    }
    return fn;
  }

  private idFor(kind: string, type: Type): number {
    const { catalogue } = this.program;
    return catalogue.intern(kind, [catalogue.idOf(type)]);
  }

  private buildCopier(fn: IrFunction, type: Type): void {
    const context = new Context(this.program, undefined);
    const { builder } = context;
    fn.params = [newLocal("source", type)];
    const source = read(fn.params[0]);
    const content = maybeContent(type);
    fn.body = builder.nested(() => {
      if (content) {
        const copied = (): Expr => wrap(this.copy(context, unwrap(source, content), content), content);
        const yes = builder.nested(() => builder.emit({ kind: "return", value: copied() }));
        builder.emit({ kind: "if", value: isNotNull(source), yes, no: [{ kind: "return", value: NULL }] });
      } else {
        const args = allFields(type).map((field) => this.copy(context, fieldOf(source, field), field.type));
        builder.emit({ kind: "return", value: { kind: "new", args, type } });
      }
    });
  }

  private buildAssigner(fn: IrFunction, type: Type): void {
    const context = new Context(this.program, undefined);
    fn.params = [newLocal("target", type), newLocal("source", type)];
    const [target, source] = fn.params.map(read);
    fn.body = context.builder.nested(() => {
      for (const field of allFields(type)) {
        const [to, from] = [fieldOf(target, field), fieldOf(source, field)];
        if (isRecord(field.type)) this.assignInPlace(context, to, from, field.type);
        else replaceValue(context, to, this.copy(context, from, field.type), field.type);
      }
    });
  }
}
