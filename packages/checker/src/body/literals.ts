import type { ast, Span } from "@stormc/parser";
import { CONSTRUCTOR } from "../model/entities.ts";
import { block, call, constant, errorNode, nothing } from "../model/nodes.ts";
import { commonBase, inherits, isCoreTemplate, maybeContent, neverType, type Type, voidType } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { CAST_COST, conversionCost, convert, typeCost } from "./conversions.ts";
import { needsContext } from "./errors.ts";
import { checkExpr, checkOperand } from "./expressions.ts";
import { describeOperand, discard, isBroken, type Operand, typeOf } from "./operand.ts";
import type { Scope } from "./scope.ts";

export function checkNull(scope: Scope, span: Span): Operand {
  return {
    kind: "flexible",
    span,
    description: "null",
    naturalType: () => undefined,
    cost: (target) => (maybeContent(target) ? CAST_COST : undefined),
    convert: (target) => constant(span, target, null),
    discard: () => nothing(span),
    settle() {
      scope.report(needsContext(span, { what: "null", hint: "name the type, as in 'Int? x = null;' or 'Int?()'" }));
      return errorNode(span);
    },
  };
}

/** `?x` makes a Maybe of anything that is not one already. */
export function checkMaybe(scope: Scope, node: ast.Node<"maybe">): Expr {
  const value = checkExpr(scope, node.value);
  if (maybeContent(value.type) || value.type === neverType) return value;
  if (value.type !== voidType) return convert(scope, value, scope.program.coreType("Maybe", value.type));
  scope.report(needsContext(node.span, { what: "this Maybe", hint: "the expression after ? gives no value" }));
  return errorNode(node.span);
}

function makeArray(scope: Scope, span: Span, element: Type, operands: readonly Operand[]): Expr {
  const { program } = scope;
  const items = operands.map((operand) => convert(scope, operand, element));
  const storage: Expr = { kind: "storage", span, type: program.coreType("Storage", element), items };
  const type = program.coreType("Array", element);
  const fromStorage = type.functions(CONSTRUCTOR).find((fn) => fn.params[0] === storage.type);
  return fromStorage
    ? call(span, fromStorage, [storage, constant(span, program.coreType("Nat"), items.length)])
    : errorNode(span);
}

/** Elements of different types make an array only if they have a base class in common. */
function commonElement(operands: readonly Operand[]): Type | undefined {
  let common: Type | undefined;
  for (const operand of operands) {
    const type = typeOf(operand);
    if (type === neverType) continue;
    common = common && type ? commonBase(common, type) : type;
    if (!common || common === voidType) return undefined;
  }
  return common;
}

export function checkArray(scope: Scope, node: ast.Node<"array">): Operand {
  const { span } = node;
  const written = node.element && scope.resolveType(node.element);
  const operands = node.items.map((item) => checkOperand(scope, item));
  if (written && written !== voidType) return makeArray(scope, span, written, operands);
  if (operands.some(isBroken)) return errorNode(span);

  const element = commonElement(operands);
  const costs = new Map<Type, number | undefined>();
  const elementsCost = (target: Type): number | undefined => {
    let worst = 0;
    for (const operand of operands) {
      const cost = conversionCost(scope, operand, target);
      if (cost === undefined) return undefined;
      worst = Math.max(worst, cost);
    }
    return target === element ? 0 : worst;
  };
  const naturalType = (): Type | undefined => element && scope.program.coreType("Array", element);
  // As in Storm, objects make an `Object[]` where an Object is wanted.
  const object = scope.program.coreType("Object");
  const isWantedAsObject = (target: Type): boolean =>
    (maybeContent(target) ?? target) === object && element !== undefined && inherits(element, object);
  return {
    kind: "flexible",
    span,
    description: "an array literal",
    naturalType,
    cost(target) {
      if (isWantedAsObject(target)) return typeCost(scope, naturalType() as Type, target);
      if (!isCoreTemplate(target, "Array")) return undefined;
      if (!costs.has(target)) costs.set(target, elementsCost(target.typeArgs[0]));
      return costs.get(target);
    },
    discard: () => (element ? makeArray(scope, span, element, operands) : block(span, operands.map(discard), voidType)),
    explains: (target) => isCoreTemplate(target, "Array"),
    convert: (target) =>
      isWantedAsObject(target)
        ? convert(scope, makeArray(scope, span, object, operands), target)
        : makeArray(scope, span, target.typeArgs[0], operands),
    settle() {
      if (element) return makeArray(scope, span, element, operands);
      const kinds = [...new Set(operands.map(describeOperand))].slice(0, 4);
      const what = kinds.length > 1 ? `an array of ${kinds.join(" and ")}` : "this array's elements";
      scope.report(
        needsContext(span, { what, hint: `write the type first, as in ${kinds.length > 1 ? kinds[0] : "Int"}:[...]` }),
      );
      return errorNode(span);
    },
  };
}
