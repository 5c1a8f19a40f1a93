import type { ast, Span } from "@stormc/parser";
import { typeName } from "../model/describe.ts";
import { errorNode } from "../model/nodes.ts";
import { errorType, neverType, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { convert } from "./conversions.ts";
import { badReturn, missingResult, outsideLoop } from "./errors.ts";
import { checkOperand } from "./expressions.ts";
import { whyNoValue } from "./hints.ts";
import { isBroken, type Operand, typeOf } from "./operand.ts";
import type { Scope } from "./scope.ts";

export function checkLoopJump(scope: Scope, node: ast.Node<"break"> | ast.Node<"continue">): Expr {
  if (!scope.loop) scope.report(outsideLoop(node.span, { word: node.kind }));
  else if (node.kind === "break") scope.loop.broken = true;
  return { kind: node.kind, span: node.span, type: neverType };
}

export function convertReturned(
  scope: Scope,
  span: Span,
  operand: Operand | undefined,
  result: Type,
): Expr | undefined {
  if (operand && result !== voidType) return convert(scope, operand, result);
  if (operand && !isBroken(operand)) scope.report(badReturn(span, { why: "a void function cannot return a value" }));
  else if (result !== voidType && result !== errorType) {
    scope.report(badReturn(span, { why: `this function must return ${typeName(result)}` }));
  }
  return undefined;
}

export function checkReturn(scope: Scope, node: ast.Node<"return">): Expr {
  const { span } = node;
  const operand = node.value && checkOperand(scope, node.value);
  const expected = scope.frame.result;
  const result: { value: Expr | undefined } = { value: undefined };
  if (Array.isArray(expected)) expected.push({ span, operand, result });
  else if (expected) result.value = convertReturned(scope, span, operand, expected);
  else
    scope.report(
      badReturn(span, {
        why: "'return' is not allowed in a constructor, an initializer or a 'finally', or at the top loop",
      }),
    );
  return { kind: "return", span, type: neverType, result };
}

function lastStatement(node: ast.Expr): ast.Expr {
  return node.kind === "block" && node.items.length > 0 ? lastStatement(node.items[node.items.length - 1]) : node;
}

function howToEnd(last: ast.Expr): string {
  if (last.kind === "empty") return "this semicolon is an empty statement of its own; remove it";
  if (last.kind === "loop" && last.condition)
    return "a loop has no value, even 'while (true)'; an endless loop is 'do { }'";
  return "end it with an expression, or with 'return'";
}

/** Converts the value that a body ends with to its function's result. */
export function convertResult(scope: Scope, operand: Operand, body: ast.Expr, result: Type): Expr {
  const last = lastStatement(body);
  if (typeOf(operand) === voidType && result !== voidType && result !== errorType) {
    scope.report(missingResult(last.span, { expected: typeName(result), hint: whyNoValue(operand) ?? howToEnd(last) }));
    return errorNode(body.span);
  }
  return convert(scope, { ...operand, span: last.span }, result);
}
