// Finds calls that can take long, and that follow each other with nothing in between that they could depend on.
import type { Variable } from "../model/entities.ts";
import { isRecord, maybeContent, neverType, voidType } from "../model/type.ts";
import type { Expr, Node } from "../model/typed.ts";
import { childrenOf, freeVariables, nodesIn } from "../model/walk.ts";
import { changedVariable, isQuiet } from "./patterns.ts";
import type { Weights } from "./weights.ts";

export interface Group {
  /** The first of the statements that the calls are in. */
  readonly start: number;
  readonly calls: readonly Node<"call">[];
}

/** What runs its children in order, once each, before it does anything itself. */
const IN_ORDER = /^(call|upcast|wrap|concat|storage|field|declare|return|assign|same)$/;

class Search {
  readonly calls: Node<"call">[] = [];
  private readonly declared = new Set<Variable>();

  constructor(private readonly weights: Weights) {}

  /** Tells whether the group can go on after the expression. */
  pass(expr: Expr): boolean {
    const isUnscoped = expr.kind === "block" && !expr.scoped;
    if (!isUnscoped && !IN_ORDER.test(expr.kind)) return isQuiet(expr);
    if (expr.kind === "call" && this.isWhole(expr)) return this.add(expr);
    // Only a plain variable is located without anything running.
    if (expr.kind === "assign" && expr.target.kind !== "local") return false;
    if (!childrenOf(expr).every((child) => this.pass(child))) return false;
    if (expr.kind === "declare" || expr.kind === "assign") return this.passStore(expr);
    return isUnscoped || isQuiet(expr);
  }

  private passStore(store: Node<"declare"> | Node<"assign">): boolean {
    const variable = store.kind === "declare" ? store.variable : (changedVariable(store) as Variable);
    this.declared.add(variable);
    // Copying a value may run its author's code.
    const copies =
      isRecord(maybeContent(store.type) ?? store.type) && !this.calls.includes(store.value as Node<"call">);
    return !variable.reference && !copies;
  }

  /** In `merge(sort(a), sort(b))` the inner calls are the ones that are independent. */
  private isWhole(call: Node<"call">): boolean {
    const { weights } = this;
    const givesResult = call.type !== voidType && call.type !== neverType;
    return (
      givesResult &&
      weights.isHeavyCall(call) &&
      call.args.flatMap(nodesIn).filter((node) => weights.isHeavyCall(node)).length < 2
    );
  }

  private add(call: Node<"call">): boolean {
    const nodes = nodesIn(call);
    const free = freeVariables(nodes);
    const jumps = nodes.some(({ kind }) => kind === "return" || kind === "break" || kind === "continue");
    const changesOuter = nodes.some((node) => free.has(changedVariable(node) as Variable));
    if (jumps || changesOuter || [...free].some((variable) => this.declared.has(variable))) return false;
    this.calls.push(call);
    return true;
  }
}

export function groupsIn(statements: readonly Expr[], weights: Weights): Group[] {
  const groups: Group[] = [];
  for (let start = 0; start < statements.length; start++) {
    const search = new Search(weights);
    let end = start;
    while (end < statements.length && search.pass(statements[end]) && search.calls.length > 0) end++;
    if (search.calls.length < 2) continue;
    groups.push({ start, calls: search.calls });
    start = end;
  }
  return groups;
}
