import type { ast } from "@stormc/parser";
import { lastPart } from "../definitions/names.ts";
import { isUsableAs } from "../definitions/overrides.ts";
import { typeName } from "../model/describe.ts";
import { newVariable, type StormFunction } from "../model/entities.ts";
import { errorNode, local } from "../model/nodes.ts";
import { errorType, isCoreTemplate, isObject, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { makeCall, requestForPath } from "./calls.ts";
import { Closure } from "./closures.ts";
import { CAST_COST, convert } from "./conversions.ts";
import { badPointer, needsContext } from "./errors.ts";
import { checkExpr } from "./expressions.ts";
import { BROKEN_LAMBDA_COST } from "./lambdas.ts";
import { findCall, type Request } from "./lookup.ts";
import { reportNoMatch } from "./lookup-errors.ts";
import { type Operand, placeholder } from "./operand.ts";
import { Scope } from "./scope.ts";

/** `&f` is a function object whose `call` calls f. */
export function checkPointer(outer: Scope, node: ast.Node<"pointer">): Operand {
  const { span } = node;
  const receiver = node.receiver && checkExpr(outer, node.receiver);
  const written = node.params?.map((path) => outer.resolveType(path));
  const named = requestForPath(outer, node.path, node.path.span, []);
  if (!named || receiver?.type === errorType || written?.includes(errorType)) return errorNode(span);
  if (receiver && !isObject(receiver.type)) {
    outer.report(
      badPointer(receiver.span, { why: `only an object can be bound, and ${typeName(receiver.type)} is a value` }),
    );
    return errorNode(span);
  }
  // It sees no variables, so no implicit `this`.
  const scope = new Scope({ ...outer.frame, thread: "unknown", enclosing: undefined });

  const requestFor = (params: readonly Type[]): Request => {
    const args = [...(receiver ? [receiver.type] : []), ...params].map((type) => placeholder(span, type));
    return { ...named, args, style: receiver ? "member" : "function", exact: true };
  };
  const find = (params: readonly Type[]): StormFunction | undefined => {
    const entity = findCall(scope, requestFor(params))?.entity;
    return entity?.kind === "function" ? entity : undefined;
  };
  const make = (params: readonly Type[], result: Type | undefined): Expr => {
    const fn = find(written ?? params);
    if (!fn) {
      const request = requestFor(written ?? params);
      if (findCall(scope, request))
        scope.report(badPointer(span, { why: "only a function or a constructor has a pointer" }));
      else reportNoMatch(scope, request);
      return errorNode(span);
    }
    const closure = new Closure(scope, span, `&${lastPart(node.path).text}`);
    const variables = params.map((type, at) => newVariable(`argument${at}`, span, type));
    const args = [
      ...(receiver ? [closure.capture("this", receiver)] : []),
      ...variables.map((variable) => local(span, variable)),
    ];
    const called = makeCall(
      scope,
      span,
      fn,
      args.map((arg, at) => convert(scope, arg, fn.params[at])),
    );
    return closure.finish(variables, result ?? fn.result, convert(scope, called, result ?? fn.result));
  };

  const own = written && find(written);
  if (written && !own) return make(written, undefined);
  const natural = written && own && scope.program.coreType("Fn", own.result, ...written);
  return {
    kind: "flexible",
    span,
    description: "a function pointer",
    naturalType: () => natural,
    cost(target) {
      if (!isCoreTemplate(target, "Fn")) return undefined;
      if (target === natural) return 0;
      const [result, ...params] = target.typeArgs;
      if (written && (written.length !== params.length || params.some((type, at) => !isUsableAs(type, written[at]))))
        return undefined;
      const fn = own ?? find(params);
      if (fn && (result === voidType || isUsableAs(fn.result, result)))
        return CAST_COST + (fn.result === result ? 0 : 1);
      return fn ? undefined : BROKEN_LAMBDA_COST;
    },
    convert: (target) => make(target.typeArgs.slice(1), target.typeArgs[0]),
    settle() {
      if (written) return make(written, undefined);
      scope.report(
        needsContext(span, { what: "this function pointer", hint: "write its parameter types, as in &f(Int)" }),
      );
      return errorNode(span);
    },
  };
}
