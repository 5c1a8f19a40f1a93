import type { ast, Span } from "@stormc/parser";
import { placeOf } from "../definitions/duplicates.ts";
import { call, constant, errorNode, throwNode } from "../model/nodes.ts";
import { commonBase, errorType, isObject, maybeContent, neverType, type Type, voidType } from "../model/type.ts";
import type { Condition, Expr } from "../model/typed.ts";
import { conversionCost, convert } from "./conversions.ts";
import { fallsThrough } from "./errors.ts";
import { checkOperand, checkStatement } from "./expressions.ts";
import { explainVoid, sourceText } from "./hints.ts";
import { describeOperand, discard, type Operand, placeholder, settle, typeOf } from "./operand.ts";
import type { Scope } from "./scope.ts";
import { checkCondition, successScope } from "./weak-cast.ts";

function unifyTwo(scope: Scope, a: Operand, b: Operand): Type {
  const [left, right] = [typeOf(a), typeOf(b)];
  if (left === errorType || right === errorType) return errorType;
  if (left === neverType || left === right) return right ?? voidType;
  if (right === neverType) return left ?? voidType;
  if (!left || !right || left === voidType || right === voidType) return voidType;
  const base = commonBase(left, right);
  if (base) return base;
  const toLeft = conversionCost(scope, b, left);
  const toRight = conversionCost(scope, a, right);
  if (toLeft !== undefined && (toRight === undefined || toLeft <= toRight)) return left;
  if (toRight !== undefined) return right;
  const [x, y] = [left, right].map((type) => maybeContent(type) ?? type);
  const content = isObject(x) ? commonBase(x, y) : undefined;
  return content ? scope.program.coreType("Maybe", content) : voidType;
}

/**
 * The type that alternatives have in common, or void. They are joined from the last, as nested ifs would be,
 * so `stages[i]` is the type of the alternatives from i on.
 */
export function unify(scope: Scope, operands: readonly Operand[]): { type: Type; stages: Type[] } {
  const last = operands[operands.length - 1];
  const stages = operands.map(() => typeOf(last) ?? voidType);
  let rest = last;
  for (let index = operands.length - 2; index >= 0; index--) {
    stages[index] = unifyTwo(scope, operands[index], rest);
    rest = placeholder(last.span, stages[index]);
  }
  return { type: stages[0], stages };
}

/** Converts alternatives to their common type. */
export function joinAlternatives(scope: Scope, operands: readonly Operand[]): { type: Type; exprs: Expr[] } {
  const { type, stages } = unify(scope, operands);
  if (type === voidType || type === neverType || type === errorType) return { type, exprs: operands.map(discard) };
  const route: Type[] = [];
  const exprs = operands.map((operand, index) => {
    // The last alternative joins at the same stage as the one before it.
    const stage = stages[Math.min(index, Math.max(0, operands.length - 2))];
    if (stage !== route[0] && stage !== neverType) route.unshift(stage);
    return settle(route.reduce<Operand>((value, step) => convert(scope, value, step), operand));
  });
  return { type, exprs };
}

export function checkIf(scope: Scope, node: ast.Node<"if">): Expr {
  const conditions: Condition[] = [];
  const bodies: Operand[] = [];
  // What the first condition declares outlives the if. Later conditions are inside its else.
  const rest = scope.child();
  for (const [index, branch] of node.branches.entries()) {
    const outer = index === 0 ? scope : rest;
    rest.beginNested();
    const condition = checkCondition(outer, branch.condition);
    conditions.push(condition);
    bodies.push(checkOperand(successScope(outer, condition), branch.body));
  }
  if (node.otherwise) bodies.push(checkOperand(rest.child(), node.otherwise));
  const { type, exprs } = node.otherwise
    ? joinAlternatives(scope, bodies)
    : { type: voidType, exprs: bodies.map(discard) };
  const branches = conditions.map((condition, index) => ({ condition, body: exprs[index] }));
  const result: Expr = { kind: "if", span: node.span, type, branches, otherwise: exprs[conditions.length] };
  if (type === voidType)
    explainVoid(
      result,
      node.otherwise ? whyVoid(bodies, "branch of an 'if'") : "an 'if' without an 'else' has no value",
    );
  return result;
}

/** Why alternatives have no value together. `part` is what to call one of them. */
export function whyVoid(alternatives: readonly Operand[], part: string): string {
  const kinds = [...new Set(alternatives.filter((each) => typeOf(each) !== neverType).map(describeOperand))];
  if (kinds.includes("void")) return `a ${part} gives no value`;
  if (kinds.includes("null"))
    return `null has no type of its own in a ${part}; write it as in Int?(), or use 'return null;'`;
  if (kinds.length === 1) return `${kinds[0]} has no type of its own in a ${part}; use 'return'`;
  return `${kinds.slice(0, 4).join(" and ")} have no type in common; use 'return' in each ${part}`;
}

function guard(scope: Scope, span: Span, condition: Condition, body: Expr): Expr {
  if (condition.kind === "weakCast" && condition.variable) scope.add(condition.variable);
  return { kind: "unless", span, type: voidType, condition, body };
}

export function checkUnless(scope: Scope, node: ast.Node<"unless">): Expr {
  const condition = checkCondition(scope, node.condition);
  const body = checkStatement(scope.child(), node.body);
  if (body.type !== neverType && body.type !== errorType) scope.report(fallsThrough(node.body.span, undefined));
  return guard(scope, node.span, condition, body);
}

export function checkAssert(scope: Scope, node: ast.Node<"assert">): Expr {
  const { span } = node;
  const condition = node.condition && checkCondition(scope, node.condition);
  const failed = scope.program.coreFunction("assertionFailed");
  const [text, maybeText] = failed.params;
  const args = [
    constant(span, text, placeOf(span)),
    constant(span, maybeText, node.condition ? sourceText(node.condition.span) : null),
    node.message
      ? convert(scope, checkOperand(scope.child(), node.message), maybeText)
      : constant(span, maybeText, null),
  ];
  const failure = args.some((arg) => arg.type === errorType)
    ? errorNode(span)
    : throwNode(span, call(span, failed, args));
  return condition ? guard(scope, span, condition, failure) : failure;
}
