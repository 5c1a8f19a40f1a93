// In a query with GROUP BY or an aggregate, each term must have one value for a whole group.
import * as errors from "./errors.ts";
import type { ColumnUse, QueryScope, Term } from "./scope.ts";
import { type Expr, keyOf } from "./tree.ts";

/** Without the white space between its tokens. */
function writing({ span }: Expr): string {
  return span.file.text.slice(span.start, span.end).replace(/("(?:[^"\\]|\\.)*")|\s+/gs, "$1");
}

/**
 * An expression that is written just like a key of GROUP BY is that key. It must have the same placeholders for its
 * Storm values, or a database would not know that.
 */
export class GroupKeys {
  private readonly terms: Map<string, Term | undefined>;

  constructor(keys: readonly Expr[]) {
    this.terms = new Map(keys.filter(({ kind }) => kind !== "name").map((key) => [writing(key), undefined]));
  }

  termFor(scope: QueryScope, node: Expr, check: () => Term): Term {
    const text = this.terms.size > 0 ? writing(node) : "";
    const { aggregates } = scope;
    const term = this.terms.get(text) ?? check();
    // An aggregate is a mistake in a key, and must be found there.
    if (this.terms.has(text) && scope.aggregates === aggregates) this.terms.set(text, term);
    return term;
  }
}

function textOf(term: Term): string {
  return term.sql({ dialect: "sqlite" });
}

/** A table's key decides its other columns. */
export function checkGrouping(scope: QueryScope, groups: readonly Term[], terms: readonly Term[]): void {
  const texts = new Set(groups.map(textOf));
  const outsideGroups = (term: Term): readonly ColumnUse[] =>
    term.loose.length === 0 || texts.has(textOf(term)) ? [] : (term.operands?.flatMap(outsideGroups) ?? term.loose);
  const isGrouped = ({ source }: ColumnUse, column: ColumnUse["column"]): boolean =>
    groups.some((group) => group.column?.source === source && group.column.column === column);
  const isDecided = (use: ColumnUse): boolean => {
    const key = use.source.table ? keyOf(use.source.table) : [];
    return isGrouped(use, use.column) || (key.length > 0 && key.every((column) => isGrouped(use, column)));
  };
  const stray = terms.flatMap(outsideGroups).find((use) => !isDecided(use));
  if (stray) scope.around.report(errors.notGrouped(stray.name.span, { name: stray.name.text }));
}
