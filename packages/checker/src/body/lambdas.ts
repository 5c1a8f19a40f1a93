import type { ast } from "@stormc/parser";
import { typesKey } from "../definitions/duplicates.ts";
import { resolveVariableType } from "../definitions/signatures.ts";
import type { Variable } from "../model/entities.ts";
import { errorNode, nothing } from "../model/nodes.ts";
import { errorType, isCoreTemplate, neverType, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { unify } from "./branches.ts";
import { Closure } from "./closures.ts";
import { CAST_COST, conversionCost } from "./conversions.ts";
import { needsContext } from "./errors.ts";
import { checkOperand } from "./expressions.ts";
import { convertResult, convertReturned } from "./jumps.ts";
import { type Operand, typeOf } from "./operand.ts";
import { type PendingReturn, Scope } from "./scope.ts";

/** A lambda whose body does not compile still fits, as a last resort, so that the error names the real cause. */
export const BROKEN_LAMBDA_COST = 1_000_000;

/** A lambda's body, checked for one choice of parameter types. The result type is applied afterwards. */
class Attempt {
  private readonly outer: Scope;
  private readonly node: ast.Node<"lambda">;
  private readonly scope: Scope;
  private readonly closure: Closure;
  private readonly params: Variable[];
  private readonly returns: PendingReturn[] = [];
  private readonly body: Operand;

  constructor(outer: Scope, node: ast.Node<"lambda">, paramTypes: readonly Type[]) {
    this.outer = outer;
    this.node = node;
    const name = outer.frame.enclosing ? outer.frame.name : `lambda in ${outer.frame.name}`;
    this.closure = new Closure(outer, node.span, name, outer.frame.thread !== undefined);
    this.scope = new Scope({
      ...outer.frame,
      name,
      errors: [],
      result: this.returns,
      yieldsTo: undefined,
      enclosing: this.closure.enclosing(),
    });
    this.params = node.params.map((param, at) => this.scope.declare(param.name, paramTypes[at]));
    this.body = checkOperand(this.scope, node.body);
  }

  naturalResult(): Type {
    if (this.scope.frame.errors.length > 0) return errorType;
    const operands = this.returns.map(({ operand }) => operand);
    if (!operands.every((operand) => operand !== undefined)) return voidType;
    const { type } = unify(this.scope, [...operands, this.body]);
    return type === neverType ? voidType : type;
  }

  compilesAs(result: Type): boolean {
    const fits = (operand: Operand | undefined): boolean =>
      result === voidType
        ? !operand
        : operand !== undefined && conversionCost(this.scope, operand, result) !== undefined;
    if (this.scope.frame.errors.length > 0 || typeOf(this.body) === errorType) return false;
    return this.returns.every(({ operand }) => fits(operand)) && (result === voidType || fits(this.body));
  }

  commit(result: Type): Expr {
    const { scope } = this;
    for (const pending of this.returns)
      pending.result.value = convertReturned(scope, pending.span, pending.operand, result);
    const expr = convertResult(scope, this.body, this.node.body, result);
    this.outer.frame.errors.push(...scope.frame.errors.splice(0));
    return this.closure.finish(this.params, result, expr);
  }
}

export function checkLambda(scope: Scope, node: ast.Node<"lambda">): Operand {
  const { span } = node;
  const written = node.params.map(
    ({ type, name }) => type && resolveVariableType(type, name.text, scope.context, scope.report),
  );
  if (written.includes(errorType)) return errorNode(span);
  const typed = written.every((type) => type !== undefined) ? written : undefined;
  const attempts = new Map<string, Attempt>();
  const attempt = (params: readonly Type[]): Attempt => {
    const found = attempts.get(typesKey(params)) ?? new Attempt(scope, node, params);
    attempts.set(typesKey(params), found);
    return found;
  };
  let result: Type | undefined;
  const naturalType = (): Type | undefined => {
    if (!typed) return undefined;
    result ??= attempt(typed).naturalResult();
    return scope.program.coreType("Fn", result, ...typed);
  };
  return {
    kind: "flexible",
    span,
    description: `a lambda with ${written.length} ${written.length === 1 ? "parameter" : "parameters"}`,
    naturalType,
    typeTaking(params) {
      if (params.length !== written.length) return undefined;
      // Any type will do for a broken one, whose own errors are then reported.
      const given = attempt(params).naturalResult();
      return scope.program.coreType("Fn", given === errorType ? scope.program.coreType("Int") : given, ...params);
    },
    cost(target) {
      const [wanted, ...params] = target.typeArgs;
      if (!isCoreTemplate(target, "Fn") || params.length !== written.length) return undefined;
      if (written.some((type, at) => type && type !== params[at])) return undefined;
      if (!attempt(params).compilesAs(wanted)) return BROKEN_LAMBDA_COST;
      return naturalType() === target ? 0 : CAST_COST;
    },
    convert: (target) => attempt(target.typeArgs.slice(1)).commit(target.typeArgs[0]),
    discard: () => (typed ? attempt(typed).commit(attempt(typed).naturalResult()) : nothing(span)),
    settle() {
      if (typed) return attempt(typed).commit(attempt(typed).naturalResult());
      scope.report(
        needsContext(span, { what: "this lambda's parameters", hint: "write their types, as in (Int x) => x + 1" }),
      );
      return errorNode(span);
    },
  };
}
