import type { Type } from "@stormc/checker";
import { parseExpressionAt } from "acorn";
import type * as es from "estree";

/**
 * `writes` may change any Storage or Js, but no member variable. The rest let any Storm code run: by waiting, by
 * calling JavaScript that calls back, by handing out an iterator's value, and by running an iterator on.
 */
export type Effect = "pure" | "reads" | "writes" | "blocks" | "callsBack" | "yields" | "resumes";

export function letsOthersRun({ effect }: Extern): boolean {
  return effect !== "pure" && effect !== "reads" && effect !== "writes";
}

/** A JavaScript expression with holes for its arguments. */
export interface Extern {
  readonly code: string;
  readonly effect: Effect;
  /**
   * Of one that `writes`. `local`: only to its first argument. `varies`: to nothing, but its result is never the same.
   * `aside`: only to what no result depends on.
   */
  readonly reach?: "local" | "varies" | "aside";
  readonly freeNames: readonly string[];
  /** Whether each argument is used exactly once, in order and before anything else happens. */
  readonly linear: boolean;
  /** Of the parameters and then of the result. The compiler's own externs have none. */
  readonly types: readonly Type[];
  instantiate(args: readonly es.Expression[]): es.Expression;
}

type Tree = { type: string; [key: string]: unknown };

/** Rebuilds a tree in evaluation order, letting `replace` decide on each name that stands for a value. */
function rewrite(tree: unknown, certain: boolean, replace: (name: string, certain: boolean) => unknown): unknown {
  if (Array.isArray(tree)) return tree.map((item) => rewrite(item, certain, replace));
  if (typeof tree !== "object" || tree === null || !("type" in tree)) return tree;
  const node = tree as Tree;
  if (node.type === "ThisExpression") return replace("this", certain) ?? node;
  if (node.type === "Identifier") return replace(node.name as string, certain) ?? node;
  if (node.type === "Literal") return node;
  const copy: Tree = { type: node.type };
  for (const [key, child] of Object.entries(node)) {
    const isName = (key === "property" || key === "key") && !node.computed;
    const skippable = node.type === "ChainExpression" || key === "consequent" || key === "alternate";
    const sure = certain && !skippable && !(node.type === "LogicalExpression" && key === "right");
    copy[key] = isName ? child : key === "shorthand" ? false : rewrite(child, sure, replace);
  }
  return copy;
}

export function parseExtern(
  code: string,
  params: readonly string[],
  effect: Effect,
  types: readonly Type[] = [],
): Extern {
  const tree = parseExpressionAt(code, 0, { ecmaVersion: 2022 });
  const freeNames = new Set<string>();
  const uses: number[] = [];
  rewrite(tree, true, (name, certain) => {
    if (params.includes(name)) uses.push(certain ? params.indexOf(name) : -1);
    else freeNames.add(name);
  });
  const inOrder = uses.length === params.length && uses.every((index, at) => index === at);
  // In `a.f(b)`, f runs after b. In `f(a) + b` it runs before, which matters only if f has effects or sees them.
  const nested = effect !== "pure" && (code.match(/[([]/g) ?? []).length > 1;
  return {
    code,
    effect,
    types,
    freeNames: [...freeNames],
    linear: inOrder && !nested,
    instantiate: (args) => rewrite(tree, true, (name) => args[params.indexOf(name)]) as es.Expression,
  };
}

const builtIn = new Map<string, Extern>();

/** An extern of the compiler's own, whose parameters are a, b and c. */
export function ownExtern(code: string, arity: number, effect: Effect): Extern {
  let extern = builtIn.get(code);
  if (!extern) {
    extern = parseExtern(code, ["a", "b", "c"].slice(0, arity), effect);
    builtIn.set(code, extern);
  }
  return extern;
}
