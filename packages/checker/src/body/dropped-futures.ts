import { call } from "../model/nodes.ts";
import type { Expr } from "../model/typed.ts";

const SPAWNERS: readonly string[] = ["spawnCall", "spawnOn"];

/** For an expression whose value is not wanted. If that is the future of a `spawn`, a failure is reported at once. */
export function droppingFuture(expr: Expr): Expr {
  let last: Expr | undefined = expr;
  while (last?.kind === "block" && last.type === expr.type) last = last.items.at(-1);
  if (last?.kind !== "call" || !SPAWNERS.includes(last.fn.name)) return expr;
  const { library, program } = last.fn.context.file.package;
  return library ? call(expr.span, program.coreFunction("dropped", expr.type.typeArgs), [expr]) : expr;
}
