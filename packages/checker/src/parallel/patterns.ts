// Recognises the small idioms that loops and calls are judged by.
import { isLibrary, type StormFunction, type Variable } from "../model/entities.ts";
import { rootVariable } from "../model/nodes.ts";
import { isCoreTemplate, type Type, voidType } from "../model/type.ts";
import type { Expr, Node } from "../model/typed.ts";
import { childrenOf } from "../model/walk.ts";

export function isInteger({ primitive }: Type): boolean {
  return (
    primitive === "Byte" || primitive === "Int" || primitive === "Nat" || primitive === "Long" || primitive === "Word"
  );
}

export function isArray(type: Type): boolean {
  return isCoreTemplate(type, "Array");
}

/** Without the conversions and wrappers that change nothing. */
export function bare(expr: Expr): Expr {
  if (expr.kind === "upcast") return bare(expr.value);
  return expr.kind === "block" && expr.items.length === 1 ? bare(expr.items[0]) : expr;
}

export function intrinsicOf(expr: Expr): string | undefined {
  return expr.kind === "call" && expr.fn.implementation.kind === "intrinsic" ? expr.fn.implementation.name : undefined;
}

export function isVariable(expr: Expr, variable: Variable): boolean {
  const inner = bare(expr);
  return inner.kind === "local" && inner.variable === variable;
}

/** A call of one of these member functions of an Array. */
export function arrayCall(expr: Expr, ...names: string[]): Node<"call"> | undefined {
  const fits = expr.kind === "call" && isLibrary(expr.fn) && expr.fn.role === "member" && names.includes(expr.fn.name);
  return fits && isArray(bare(expr.args[0]).type) ? expr : undefined;
}

/** The place that this very node changes, or may change through another name. */
export function changedPlace(expr: Expr): Expr | undefined {
  if (expr.kind === "assign") return expr.target;
  if (expr.kind === "declare" && expr.variable.reference) return expr.value;
  return expr.kind === "call" && intrinsicOf(expr) === "update" ? expr.args[0] : undefined;
}

export function changedVariable(expr: Expr): Variable | undefined {
  const place = changedPlace(expr);
  return place && rootVariable(place);
}

/** `x += amount`, `x--`, `x = x + amount` and their kin. An amount that is left out is one. */
export interface Addition {
  readonly variable: Variable;
  readonly amount: Expr | undefined;
  readonly subtracts: boolean;
}

export function additionOf(expr: Expr): Addition | undefined {
  const target = changedPlace(expr);
  if (target?.kind !== "local" || !isInteger(target.type)) return undefined;
  const { variable } = target;
  if (expr.kind === "call") {
    const adds = /^(\+=|\+\+\*|\*\+\+)$/.test(expr.fn.name);
    return adds || /^(-=|--\*|\*--)$/.test(expr.fn.name)
      ? { variable, amount: expr.args[1], subtracts: !adds }
      : undefined;
  }
  const sum = expr.kind === "assign" ? bare(expr.value) : undefined;
  if (sum?.kind !== "call" || intrinsicOf(sum) !== "operator" || sum.args.length !== 2) return undefined;
  const [left, right] = sum.args;
  if (sum.fn.name === "+" && isVariable(right, variable)) return { variable, amount: left, subtracts: false };
  const fits = isVariable(left, variable) && (sum.fn.name === "+" || sum.fn.name === "-");
  return fits ? { variable, amount: right, subtracts: sum.fn.name === "-" } : undefined;
}

/** Whether this node, apart from its children, has no effect and cannot fail. */
export function isQuiet(expr: Expr): boolean {
  if (expr.kind !== "call") return /^(constant|local|field|global|upcast|wrap|concat)$/.test(expr.kind);
  const { name, implementation, options } = expr.fn;
  if (implementation.kind === "constant" || (options.has("pure") && implementation.kind === "extern")) return true;
  if (name === "toS" && expr.args.length === 1 && isInteger(expr.args[0].type) && isLibrary(expr.fn)) return true;
  if (intrinsicOf(expr) === "convert" || arrayCall(expr, "count")) return true;
  if (intrinsicOf(expr) !== "operator") return false;
  const divisor = bare(expr.args[expr.args.length - 1]);
  return (
    (name !== "/" && name !== "%") || !isInteger(expr.type) || (divisor.kind === "constant" && Boolean(divisor.value))
  );
}

/** The nodes whose values nothing uses, given that nothing uses that of `root`. */
export function statementsIn(root: Expr): Set<Expr> {
  const found = new Set<Expr>();
  const visit = (expr: Expr, discarded: boolean): void => {
    const unused = discarded || expr.type === voidType;
    if (unused) found.add(expr);
    const [tests, children] = [testsOf(expr), childrenOf(expr)];
    for (const [at, child] of children.entries()) {
      const passesOn = /^(if|unless|try|finally|loop)$/.test(expr.kind)
        ? !tests.includes(child)
        : expr.kind === "block";
      visit(child, passesOn && (unused || expr.kind === "loop" || (expr.kind === "block" && at < children.length - 1)));
    }
  };
  visit(root, true);
  return found;
}

function testsOf(expr: Expr): Expr[] {
  if (expr.kind === "if") return expr.branches.map((each) => each.condition.value);
  return (expr.kind === "loop" || expr.kind === "unless") && expr.condition ? [expr.condition.value] : [];
}

/** Whether a call may lead to another function than the one that it names. */
export function isVirtual({ fn, direct }: Node<"call">): boolean {
  return !direct && isOverridable(fn);
}

function isOverridable({ role, params, visibility, options }: StormFunction): boolean {
  return (
    role === "member" &&
    params[0].category !== "value" &&
    !params[0].primitive &&
    visibility !== "private" &&
    !options.has("final")
  );
}
