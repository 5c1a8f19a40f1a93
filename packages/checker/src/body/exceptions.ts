import type { ast, Span } from "@stormc/parser";
import { unknownType } from "../definitions/errors.ts";
import { pathText, resolveType } from "../definitions/names.ts";
import { typeName } from "../model/describe.ts";
import { throwNode } from "../model/nodes.ts";
import { errorType, inherits, maybeContent, neverType, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { joinAlternatives, unify, whyVoid } from "./branches.ts";
import { conversionCost, convert, reportUncheckedMaybe } from "./conversions.ts";
import { notException } from "./errors.ts";
import { checkExpr, checkOperand, checkStatement } from "./expressions.ts";
import { explainVoid } from "./hints.ts";
import { mapOperand, type Operand } from "./operand.ts";
import { Scope } from "./scope.ts";

function requireException(scope: Scope, span: Span, type: Type, verb: string): void {
  if (type === errorType || type === neverType || inherits(type, scope.program.coreType("Exception"))) return;
  scope.report(notException(span, { type: typeName(type), verb }));
}

export function checkThrow(scope: Scope, node: ast.Node<"throw">): Expr {
  const value = checkExpr(scope, node.value);
  const content = maybeContent(value.type);
  if (content && inherits(content, scope.program.coreType("Exception"))) reportUncheckedMaybe(scope, value, content);
  else requireException(scope, value.span, value.type, "thrown");
  return throwNode(node.span, value);
}

/** Reports `catch (e)` and `catch (e: Error)`, which read as types, and gives the variable that was meant. */
function reportUntypedHandler(scope: Scope, { type, name }: ast.Handler): ast.Name | undefined {
  const [first] = type.parts;
  const looksLikeVariable = !name && /^[a-z_]\w*(\s*:\s.*)?$/.test(pathText(type));
  if (!looksLikeVariable || resolveType(type, scope.context, () => {}) !== errorType) return undefined;
  const hint = `the type of what is caught goes first: catch (Exception ${first.text})`;
  scope.report(unknownType(type.span, { name: pathText(type), hint }));
  return first;
}

export function checkTry(scope: Scope, node: ast.Node<"try">): Operand {
  const { span } = node;
  const operands = [checkOperand(scope.child(), node.body)];
  const clauses = node.handlers.map((handler) => {
    const inner = scope.child();
    const untyped = reportUntypedHandler(scope, handler);
    const type = untyped ? errorType : scope.resolveType(handler.type);
    requireException(scope, handler.type.span, type, "caught");
    const name = untyped ?? handler.name;
    const variable = name && inner.declare(name, type);
    operands.push(checkOperand(inner, handler.body));
    return { type, variable };
  });
  const build = (type: Type, [body, ...bodies]: readonly Expr[]): Expr => {
    const handlers = clauses.map((clause, index) => ({ ...clause, body: bodies[index] }));
    return { kind: "try", span, type, body, handlers };
  };
  const settle = (): Expr => {
    const { type, exprs } = joinAlternatives(scope, operands);
    const result = build(type, exprs);
    if (type === voidType) explainVoid(result, whyVoid(operands, "'try' or 'catch' part"));
    return result;
  };
  // Unlike an if, a try whose body ends in a literal adapts to what is asked of it.
  const [first] = operands;
  if (first.kind !== "flexible") return settle();
  const natural = unify(scope, operands).type;
  return {
    kind: "flexible",
    span,
    description: first.description,
    naturalType: () => natural,
    cost: (target) =>
      operands.every((each) => conversionCost(scope, each, target) !== undefined) ? first.cost(target) : undefined,
    convert: (target) =>
      build(
        target,
        operands.map((each) => convert(scope, each, target)),
      ),
    settle,
  };
}

/** Nothing may jump out of the cleanup, since that would swallow an exception or a result. */
export function checkFinally(scope: Scope, node: ast.Node<"finally">): Operand {
  const body = checkOperand(scope.child(), node.body);
  const closed = new Scope({ ...scope.frame, result: undefined, yieldsTo: undefined }, scope, null);
  const cleanup = checkStatement(closed, node.cleanup);
  return mapOperand(body, node.span, (made) => ({
    kind: "finally",
    span: node.span,
    type: made.type,
    body: made,
    cleanup,
  }));
}
