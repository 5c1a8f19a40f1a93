import type { ast, Span } from "@stormc/parser";
import { voidVariable } from "../definitions/errors.ts";
import { resolveVariableType } from "../definitions/signatures.ts";
import { typeName } from "../model/describe.ts";
import { declare, errorNode } from "../model/nodes.ts";
import { errorType, neverType, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { applyMatch, checkOperands, construct } from "./calls.ts";
import { conversionCost, convert } from "./conversions.ts";
import { uninitializedMember } from "./errors.ts";
import { checkExpr, checkOperand } from "./expressions.ts";
import { constructorRequest, findConstructor } from "./lookup.ts";
import type { Operand } from "./operand.ts";
import type { Scope } from "./scope.ts";

/** `T x = value` calls a cast constructor, whose argument may itself be converted: `Nat? n = 1;`. */
export function initialValue(scope: Scope, operand: Operand, type: Type): Expr {
  if (conversionCost(scope, operand, type) === undefined) {
    const { span } = operand;
    const cast = findConstructor(
      scope,
      type,
      [operand],
      span,
      (fn) => fn.kind === "function" && fn.options.has("cast"),
    );
    if (cast) return applyMatch(scope, constructorRequest(type, [operand], span), cast);
  }
  return convert(scope, operand, type);
}

/** The value of a member variable or a global that is given none. */
export function defaultValue(scope: Scope, span: Span, name: string, type: Type): Expr {
  if (type === errorType || findConstructor(scope, type, [], span)) return construct(scope, type, [], span);
  scope.report(uninitializedMember(span, { name, type: typeName(type) }));
  return errorNode(span);
}

export function checkDeclaration(scope: Scope, node: ast.Node<"declare">): Expr {
  const { name, initial } = node;
  let type = node.type && resolveVariableType(node.type, name.text, scope.context, scope.report);
  let value: Expr;
  if (initial.kind === "arguments")
    value = construct(scope, type ?? errorType, checkOperands(scope, initial.args), name.span);
  else value = type ? initialValue(scope, checkOperand(scope, initial.value), type) : checkExpr(scope, initial.value);
  type ??= value.type;
  if (type === voidType) scope.report(voidVariable(name.span, { name: name.text }));
  const variable = scope.declare(name, type === voidType ? errorType : type);
  return type === neverType ? value : declare(node.span, variable, value);
}
