// How a counted loop, or a range loop over an array, goes from turn to turn.
import type { Variable } from "../model/entities.ts";
import type { Expr, Node } from "../model/typed.ts";
import { nodesIn } from "../model/walk.ts";
import { additionOf, bare, changedVariable, intrinsicOf, isQuiet, isVariable } from "./patterns.ts";

export interface Counter {
  readonly variable: Variable;
  /** One, if it is left out. */
  readonly step: Expr | undefined;
  readonly downwards: boolean;
  readonly bound: Expr;
  readonly inclusive: boolean;
}

/** Of `a & b`, the first part is enough for an estimate. */
function comparisonIn(test: Expr): Node<"call"> | undefined {
  const call = bare(test);
  if (call.kind !== "call" || intrinsicOf(call) !== "operator") return undefined;
  return call.fn.name === "&" ? comparisonIn(call.args[0]) : /^([<>]=?|!=)$/.test(call.fn.name) ? call : undefined;
}

/** Gives why not, if its turns cannot be numbered in advance. */
export function counterOf({ condition, second, update }: Node<"loop">): Counter | string {
  const addition = update && additionOf(bare(update));
  const comparison = condition?.kind === "test" ? comparisonIn(condition.value) : undefined;
  const side = comparison?.args.findIndex((arg) => addition && isVariable(arg, addition.variable)) ?? -1;
  if (!addition || !comparison || !condition || !second || side < 0) return "its turns cannot be counted in advance";

  const { variable, amount, subtracts } = addition;
  const bound = comparison.args[1 - side];
  const changed = new Set([...nodesIn(condition.value), ...nodesIn(second)].map(changedVariable));
  if (changed.has(variable)) return `it changes its counter '${variable.name}'`;
  const isSteady = (node: Expr): boolean =>
    isQuiet(node) && (node.kind !== "local" || (node.variable !== variable && !changed.has(node.variable)));
  if (![bound, ...(amount ? [amount] : [])].flatMap(nodesIn).every(isSteady))
    return "its turns cannot be counted in advance";
  return { variable, step: amount, downwards: subtracts, bound, inclusive: /^[<>]=$/.test(comparison.fn.name) };
}
