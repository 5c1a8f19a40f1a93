import type { ast, Span } from "@stormc/parser";
import { paramsOf } from "../model/entities.ts";
import { call, errorNode, sequence } from "../model/nodes.ts";
import { errorType, inherits, isObject, maybeContent, neverType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { applyMatch } from "./calls.ts";
import { convert } from "./conversions.ts";
import { notIdentifiable } from "./errors.ts";
import { findCall, type Match, type Request } from "./lookup.ts";
import { reportMaybeArgument, reportNoMatch } from "./lookup-errors.ts";
import { describeOperand, evaluateOnce, type Operand, settle, typeOf } from "./operand.ts";
import type { Scope } from "./scope.ts";

/** One way to compare: with another operator, maybe on swapped operands or both ways round, maybe negated. */
interface Derivation {
  readonly operator: string;
  readonly order: "same" | "swapped" | "both";
  readonly negated: boolean;
}

const by = (operator: string, order: Derivation["order"] = "same"): Derivation => ({ operator, order, negated: false });
const notBy = (operator: string, order: Derivation["order"] = "same"): Derivation => ({
  operator,
  order,
  negated: true,
});

const DERIVATIONS: Readonly<Record<string, readonly Derivation[]>> = {
  "<": [by("<"), by(">", "swapped")],
  ">": [by(">"), by("<", "swapped")],
  "<=": [by("<="), notBy("<", "swapped"), notBy(">")],
  ">=": [by(">="), notBy("<"), notBy(">", "swapped")],
  "==": [by("=="), notBy("<", "both")],
  "!=": [by("!="), notBy("=="), by("<", "both")],
};

export function isComparison(operator: string): boolean {
  return Object.hasOwn(DERIVATIONS, operator);
}

interface Plan {
  readonly derivation: Derivation;
  readonly forward: Match | undefined;
  readonly backward: Match | undefined;
}

function request(name: string, span: Span, ...args: Operand[]): Request {
  return { name, span, args, style: "operator" };
}

export function findComparison(
  scope: Scope,
  operator: string,
  span: Span,
  left: Operand,
  right: Operand,
): Plan | undefined {
  for (const [index, derivation] of DERIVATIONS[operator].entries()) {
    const find = (a: Operand, b: Operand): Match | undefined => {
      const match = findCall(scope, request(derivation.operator, span, a, b));
      const givesBool = match?.entity.kind === "function" && match.entity.result.primitive === "Bool";
      return index === 0 || givesBool ? match : undefined;
    };
    const forward = derivation.order === "swapped" ? undefined : find(left, right);
    const backward = derivation.order === "same" ? undefined : find(right, left);
    if (derivation.order === "both" ? forward && backward : (forward ?? backward))
      return { derivation, forward, backward };
  }
  return undefined;
}

/** Applies an operator of Bool itself, whatever the program has defined. */
export function logic(scope: Scope, span: Span, operator: "!" | "&" | "|", ...args: Expr[]): Expr {
  return call(span, scope.program.coreType("Bool").functions(operator)[0], args);
}

export function checkComparison(scope: Scope, node: ast.Node<"binary">, left: Operand, right: Operand): Expr {
  const { text: operator, span } = node.operator;
  const plan = findComparison(scope, operator, span, left, right);
  if (!plan) {
    const works = ([a, b]: Operand[]): boolean => findComparison(scope, operator, span, a, b) !== undefined;
    if (!reportMaybeArgument(scope, [left, right], works)) reportNoMatch(scope, request(operator, span, left, right));
    return errorNode(node.span);
  }
  const { derivation, forward, backward } = plan;
  const steps: Expr[] = [];
  let [a, b] = [left, right];
  if (backward) {
    // Each operand still runs once, the left one first.
    const [second, first] = paramsOf(backward.entity);
    a = evaluateOnce(steps, "left", left.kind === "flexible" ? convert(scope, left, first) : left);
    b = evaluateOnce(steps, "right", right.kind === "flexible" ? convert(scope, right, second) : right);
  }
  const results = [
    ...(forward ? [applyMatch(scope, request(derivation.operator, span, a, b), forward, node.span)] : []),
    ...(backward ? [applyMatch(scope, request(derivation.operator, span, b, a), backward, node.span)] : []),
  ];
  const result = results.length === 1 ? results[0] : logic(scope, node.span, "|", ...results);
  return sequence(node.span, [...steps, derivation.negated ? logic(scope, node.span, "!", result) : result]);
}

/** `is` compares objects, or Maybes of objects, of related types. */
export function checkIdentity(scope: Scope, node: ast.Node<"binary">, left: Operand, right: Operand): Expr {
  const { span } = node;
  const [a, b] = [left, right].map(typeOf).map((type) => type && (maybeContent(type) ?? type));
  if (
    a &&
    b &&
    (b === neverType || a === errorType || b === errorType || (isObject(a) && (inherits(a, b) || inherits(b, a))))
  ) {
    const same: Expr = {
      kind: "same",
      span,
      type: scope.program.coreType("Bool"),
      left: settle(left),
      right: settle(right),
    };
    return node.operator.text === "is" ? same : logic(scope, span, "!", same);
  }
  const valueHint =
    a && b && isObject(a) && isObject(b) ? "the types are unrelated" : "only objects have an identity; use ==";
  const hint = a && b ? valueHint : "test a Maybe with .empty or .any";
  scope.report(
    notIdentifiable(node.operator.span, { left: describeOperand(left), right: describeOperand(right), hint }),
  );
  return errorNode(span);
}
