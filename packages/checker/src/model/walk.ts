// Going through typed trees, and rebuilding them.
import type { Variable } from "./entities.ts";
import type { Condition, Expr } from "./typed.ts";

type Change = (expr: Expr) => Expr;

/** The same node with other children. `change` sees them in the order in which they run. */
export function mapChildren(expr: Expr, change: Change): Expr {
  const condition = (old: Condition): Condition => ({ ...old, value: change(old.value) });
  const optional = (old: Expr | undefined): Expr | undefined => old && change(old);
  switch (expr.kind) {
    case "field":
      return { ...expr, object: change(expr.object) };
    case "call":
    case "delegate":
      return { ...expr, args: expr.args.map(change) };
    case "upcast":
    case "wrap":
    case "declare":
    case "throw":
      return { ...expr, value: change(expr.value) };
    case "same":
      return { ...expr, left: change(expr.left), right: change(expr.right) };
    case "concat":
      return { ...expr, parts: expr.parts.map(change) };
    case "storage":
    case "block":
      return { ...expr, items: expr.items.map(change) };
    case "closure":
      return { ...expr, captures: expr.captures.map(change) };
    case "assign":
      return { ...expr, target: change(expr.target), value: change(expr.value) };
    case "if": {
      const branches = expr.branches.map((each) => ({ condition: condition(each.condition), body: change(each.body) }));
      return { ...expr, branches, otherwise: optional(expr.otherwise) };
    }
    case "unless":
      return { ...expr, condition: condition(expr.condition), body: change(expr.body) };
    case "loop": {
      const [first, test] = [optional(expr.first), expr.condition && condition(expr.condition)];
      return { ...expr, first, condition: test, second: optional(expr.second), update: optional(expr.update) };
    }
    case "return":
      return { ...expr, result: { value: optional(expr.result.value) } };
    case "try":
      return {
        ...expr,
        body: change(expr.body),
        handlers: expr.handlers.map((each) => ({ ...each, body: change(each.body) })),
      };
    case "finally":
      return { ...expr, body: change(expr.body), cleanup: change(expr.cleanup) };
    case "initialize":
      return { ...expr, members: expr.members.map((each) => ({ ...each, value: change(each.value) })) };
    case "constant":
    case "local":
    case "global":
    case "break":
    case "continue":
    case "error":
      return expr;
  }
}

export function childrenOf(expr: Expr): Expr[] {
  const children: Expr[] = [];
  mapChildren(expr, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** The node and all that is in it, outer ones first. */
export function nodesIn(root: Expr): Expr[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** Rebuilds a tree from the outside in. Where `replace` gives a node, it has seen to all that is inside. */
export function replaceIn(root: Expr, replace: (expr: Expr, again: Change) => Expr | undefined): Expr {
  const again: Change = (expr) => replace(expr, again) ?? mapChildren(expr, again);
  return again(root);
}

/** The variables that this very node brings into being. */
export function declaredBy(expr: Expr): Variable[] {
  const bound = (condition: Condition | undefined): Variable[] =>
    condition?.kind === "weakCast" && condition.variable ? [condition.variable] : [];
  switch (expr.kind) {
    case "declare":
      return [expr.variable];
    case "if":
      return expr.branches.flatMap((each) => bound(each.condition));
    case "unless":
    case "loop":
      return bound(expr.condition);
    case "try":
      return expr.handlers.flatMap((each) => each.variable ?? []);
    default:
      return [];
  }
}

/** Those that are used in the nodes, and declared elsewhere. */
export function freeVariables(nodes: readonly Expr[]): Set<Variable> {
  const declared = new Set(nodes.flatMap(declaredBy));
  return new Set(
    nodes.flatMap((node) => (node.kind === "local" && !declared.has(node.variable) ? [node.variable] : [])),
  );
}
