// The columns that a SELECT or a RETURNING gives, and the shape of its rows.
import type { ast } from "@stormc/parser";
import * as errors from "./errors.ts";
import { type Member, ROW_FUNCTIONS, type Shape } from "./rows.ts";
import type { QueryScope, Source, Term } from "./scope.ts";
import { joined, type Sql, sql } from "./sql.ts";
import { checkColumnOrTerm } from "./terms.ts";
import type { Selected, Selection } from "./tree.ts";
import { isOpen, type Scalar } from "./types.ts";

export interface Output {
  readonly sql: Sql;
  /** Undefined in an untyped query. */
  readonly shape: Shape | undefined;
  readonly terms: readonly Term[];
}

interface Item {
  readonly name: ast.Name;
  readonly term: Term;
  /** The table whose inner row it belongs in. */
  readonly within: Source | undefined;
}

function allColumns(scope: QueryScope, { span }: Selection): Item[] {
  return scope.sources.flatMap((source) =>
    (source.table?.columns ?? []).map((column): Item => {
      const name = { span, text: column.name.text };
      const within = scope.sources.length > 1 ? source : undefined;
      return { name, term: scope.columnTerm({ source, column, name }), within };
    }),
  );
}

function itemFor(scope: QueryScope, { value, alias }: Selected, term: Term): Item {
  const { span } = value;
  if (term.type === "NULL") {
    scope.around.report(errors.wrongOperand(span, { message: "a column of a row cannot be just NULL" }));
  }
  if (alias) return { name: alias, term, within: undefined };
  if (value.kind === "name") return { name: value.name, term, within: value.table && term.column?.source };
  if (value.kind !== "aggregate") scope.around.report(errors.unnamedColumn(span, { why: "this column has no name" }));
  const text = value.kind === "aggregate" ? value.name.toLowerCase() : `_${span.start}`;
  return { name: { span, text }, term, within: undefined };
}

/** Leaves out what cannot be a member, so that the mistake is reported only once. */
function withValidNames(scope: QueryScope, items: readonly Item[]): Item[] {
  const owners = new Map<string, Source | undefined>();
  return items.filter(({ name: { span, text }, within }) => {
    const outer = within?.name.text ?? text;
    const full = within ? `${outer}.${text}` : text;
    const reserved = [outer, text].find((name) => ROW_FUNCTIONS.includes(name));
    const repeated = owners.has(full) || (owners.has(outer) && owners.get(outer) !== within);
    if (reserved) scope.around.report(errors.unnamedColumn(span, { why: `'${reserved}' is a function of every row` }));
    else if (repeated) {
      const facts = { name: owners.has(full) ? full : outer, among: "the members of this row" };
      scope.around.report(errors.repeatedName(span, { ...facts, hint: "give one of them another name with AS" }));
    } else owners.set(outer, within).set(full, within);
    return !reserved && !repeated;
  });
}

/** Whether an outer join found a row. A column that is never NULL otherwise is the best witness. */
function presence(scope: QueryScope, source: Source, own: readonly Item[], onlyOwn: boolean): Sql {
  const selected = own.map(({ term }) => term);
  const others = (onlyOwn ? [] : (source.table?.columns ?? [])).map((column) =>
    scope.columnTerm({ source, column, name: column.name }),
  );
  const all = [...selected, ...others];
  const witness = all.find((term) => !term.column?.column.allowNull);
  const tests = (witness ? [witness] : all).map((term) => sql`${term.sql} IS NOT NULL`);
  return sql`(${joined(tests, " OR ")})`;
}

function memberFor({ name, term, within }: Item): Member {
  const type = isOpen(term.type) ? "Str" : (term.type as Scalar);
  return { name: name.text, type, maybe: within ? term.column?.column.allowNull === true : term.nullable };
}

function isIntegerLiteral(value: Selected["value"]): boolean {
  return value.kind === "unary" ? value.operator === "-" && isIntegerLiteral(value.operand) : value.kind === "integer";
}

/** An alias is spelt out where it is used, and ORDER BY and GROUP BY would take a bare integer for a position. */
function checkSelected(scope: QueryScope, { value }: Selected): Term {
  const term = checkColumnOrTerm(scope, value);
  return isIntegerLiteral(value) ? { ...term, sql: sql`(${term.sql} + 0)` } : term;
}

export function checkSelection(scope: QueryScope, selection: Selection, distinct = false): Output {
  const written = selection.items.map((item) => checkSelected(scope, item));
  for (const [index, { alias }] of selection.items.entries()) if (alias) scope.aliases.set(alias.text, written[index]);
  if (!scope.typed) {
    return { sql: written.length > 0 ? joined(written.map((term) => term.sql)) : sql`*`, shape: undefined, terms: [] };
  }

  const named = selection.items.map((item, index) => itemFor(scope, item, written[index]));
  const items = withValidNames(scope, named.length > 0 ? named : allColumns(scope, selection));
  const shape: Member[] = [];
  const columns: Sql[] = [];
  for (const item of items) {
    const { within } = item;
    const own = within ? items.filter((other) => other.within === within) : [item];
    if (own[0] !== item) continue;
    if (within?.optional) columns.push(presence(scope, within, own, distinct || scope.groups));
    columns.push(...own.map(({ term }) => term.sql));
    shape.push(within ? { name: within.name.text, type: own.map(memberFor), maybe: within.optional } : memberFor(item));
  }
  return { sql: joined(columns), shape, terms: items.map(({ term }) => term) };
}
