import type { ast } from "@stormc/parser";
import { constant, errorNode } from "../model/nodes.ts";
import type { NumberKind, Type } from "../model/type.ts";
import type { Expr } from "../model/typed.ts";
import { literalOutOfRange } from "./errors.ts";
import { shortText } from "./hints.ts";
import type { Operand } from "./operand.ts";
import type { Scope } from "./scope.ts";

interface LiteralRule {
  readonly min: bigint;
  readonly max: bigint;
  /** What Storm charges for giving an integer literal this type. */
  readonly cost: number;
}

const RULES: Readonly<Record<NumberKind, LiteralRule>> = {
  Byte: { min: 0n, max: 255n, cost: 300 },
  Int: { min: -(2n ** 31n), max: 2n ** 31n - 1n, cost: 200 },
  Nat: { min: 0n, max: 2n ** 32n - 1n, cost: 200 },
  Long: { min: -(2n ** 63n), max: 2n ** 63n - 1n, cost: 100 },
  Word: { min: 0n, max: 2n ** 64n - 1n, cost: 100 },
  Float: { min: -65535n, max: 65535n, cost: 400 },
  Double: { min: -(2n ** 53n), max: 2n ** 53n, cost: 300 },
};

const SUFFIXES: Readonly<Record<ast.NumberSuffix, NumberKind>> = {
  b: "Byte",
  i: "Int",
  n: "Nat",
  l: "Long",
  w: "Word",
  f: "Float",
  d: "Double",
};

const FRACTION_TO_DOUBLE_COST = 100;

export function numberKind(type: Type): NumberKind | undefined {
  return type.primitive && type.primitive in RULES ? (type.primitive as NumberKind) : undefined;
}

export function isNumber(type: Type): boolean {
  return numberKind(type) !== undefined;
}

function numberConstant(scope: Scope, node: ast.Expr, kind: NumberKind, value: bigint | number): Expr {
  const type = scope.program.coreType(kind);
  if (kind === "Long" || kind === "Word") return constant(node.span, type, BigInt(value));
  const number = kind === "Float" ? Math.fround(Number(value)) : Number(value);
  return Number.isFinite(number) ? constant(node.span, type, number) : outOfRange(scope, node, `a ${kind}`);
}

function outOfRange(scope: Scope, node: ast.Expr, type: string): Expr {
  scope.report(literalOutOfRange(node.span, { text: shortText(node.span) ?? "this number", type }));
  return errorNode(node.span);
}

export function checkInteger(scope: Scope, node: ast.Node<"integer">): Operand {
  const { value, hex, suffix, span } = node;
  const fits = (kind: NumberKind): boolean =>
    RULES[kind].min <= value && value <= RULES[kind].max && !(hex && RULES[kind].min < 0n);
  if (suffix) {
    const kind = SUFFIXES[suffix];
    const allowed = kind === "Float" || kind === "Double" || fits(kind);
    return allowed
      ? numberConstant(scope, node, kind, value)
      : outOfRange(scope, node, `${kind === "Int" ? "an" : "a"} ${kind}`);
  }
  // Storm wraps a decimal literal that is too large for an Int. We widen it.
  const natural = (hex ? (["Nat", "Word"] as const) : (["Int", "Long", "Word"] as const)).find(fits);
  if (!natural) return outOfRange(scope, node, "any integer type");
  return {
    kind: "flexible",
    span,
    description: "a number",
    naturalType: () => scope.program.coreType(natural),
    cost(target) {
      const kind = numberKind(target);
      if (!kind || !fits(kind)) return undefined;
      return kind === natural ? 0 : RULES[kind].cost;
    },
    convert: (target) => numberConstant(scope, node, target.primitive as NumberKind, value),
    settle: () => numberConstant(scope, node, natural, value),
  };
}

export function checkFraction(scope: Scope, node: ast.Node<"fraction">): Operand {
  if (node.suffix) return numberConstant(scope, node, SUFFIXES[node.suffix], node.value);
  return {
    kind: "flexible",
    span: node.span,
    description: "a number",
    naturalType: () => scope.program.coreType("Float"),
    cost: ({ primitive }) => (primitive === "Float" ? 0 : primitive === "Double" ? FRACTION_TO_DOUBLE_COST : undefined),
    convert: (target) => numberConstant(scope, node, target.primitive as NumberKind, node.value),
    settle: () => numberConstant(scope, node, "Float", node.value),
  };
}
