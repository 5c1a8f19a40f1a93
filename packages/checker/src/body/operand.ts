import type { Span } from "@stormc/parser";
import { typeName } from "../model/describe.ts";
import { newVariable } from "../model/entities.ts";
import { declare, isPlace, local } from "../model/nodes.ts";
import { errorType, isRecord, type Type } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { droppingFuture } from "./dropped-futures.ts";

/** An expression whose type depends on where it goes: a number, `null`, an array literal, a lambda or a pointer. */
export interface Flexible {
  readonly kind: "flexible";
  readonly span: Span;
  /** How messages refer to it when it has no type of its own. */
  readonly description: string;
  /** The type that it has where nothing else is asked for. */
  naturalType(): Type | undefined;
  /** For a lambda: the type that it has with parameters of these types. */
  typeTaking?(params: readonly Type[]): Type | undefined;
  /** The cost of becoming a `target` by its own rules, if it can. */
  cost(target: Type): number | undefined;
  convert(target: Type): Expr;
  /** Gives it its natural type, or reports that it has none. */
  settle(): Expr;
  /** Whether `convert` explains, better than its caller could, why it cannot be a `target`. */
  explains?(target: Type): boolean;
  /** For when its value is not wanted, if that differs from settling it. */
  discard?(): Expr;
}

export type Operand = Expr | Flexible;

export function typeOf(operand: Operand): Type | undefined {
  return operand.kind === "flexible" ? operand.naturalType() : operand.type;
}

export function describeOperand(operand: Operand): string {
  const type = typeOf(operand);
  return type ? typeName(type) : (operand as Flexible).description;
}

export function isBroken(operand: Operand): boolean {
  return operand.kind !== "flexible" && operand.type === errorType;
}

export function settle(operand: Operand): Expr {
  return operand.kind === "flexible" ? operand.settle() : operand;
}

/** An operand whose value is not wanted. */
export function discard(operand: Operand): Expr {
  return operand.kind === "flexible" && operand.discard ? operand.discard() : droppingFuture(settle(operand));
}

/** Builds on an operand without deciding its type. */
export function mapOperand(operand: Operand, span: Span, build: (expr: Expr) => Expr): Operand {
  if (operand.kind !== "flexible") return build(operand);
  return {
    ...operand,
    span,
    convert: (target) => build(operand.convert(target)),
    settle: () => build(operand.settle()),
    discard: () => build(discard(operand)),
  };
}

/** Stands for some value of a type, in a lookup that is only a question. */
export function placeholder(span: Span, type: Type): Expr {
  return local(span, newVariable("", span, type));
}

/** Adds a step that evaluates `value` once, and gives what to use for it afterwards. */
export function evaluateOnce(steps: Expr[], name: string, value: Expr, asPlace = false): Expr {
  if (value.kind === "constant" || (asPlace && value.kind === "local")) return value;
  const variable = newVariable(name, value.span, value.type, asPlace && isPlace(value));
  variable.temporary = true;
  steps.push(declare(value.span, variable, value));
  return local(value.span, variable);
}

/** Like `evaluateOnce`, for the receiver of a call, which for a value is its storage. */
export function evaluateReceiverOnce(steps: Expr[], receiver: Expr): Expr {
  const stored = receiver.kind === "upcast" ? receiver.value : receiver;
  return evaluateOnce(steps, "target", stored, isRecord(stored.type));
}
