// The columns that a SELECT or a RETURNING gives, and the shape of its rows.
import type { ast } from "@stormc/parser";
import * as errors from "./errors.ts";
import { type Member, ROW_FUNCTIONS, type Shape } from "./rows.ts";
import type { Located, QueryScope, Source, Term } from "./scope.ts";
import { joined, quoted, type Sql, sql } from "./sql.ts";
import { checkColumnOrTerm, checkTerm } from "./terms.ts";
import type { Selected, Selection, Wildcard } from "./tree.ts";
import { isOpen, type Scalar } from "./types.ts";

/** The columns of a query that gives its rows to the program. */
export interface Output {
  readonly sql: Sql;
  /** Undefined in an untyped query. */
  readonly shape: Shape | undefined;
}

export interface Item extends Located {
  readonly name: ast.Name | undefined;
  /** The table whose inner row it belongs in. */
  readonly within: Source | undefined;
  /** It is a wildcard, for columns that are not known. */
  readonly unknownWidth?: boolean;
}

export interface NamedItem extends Item {
  readonly name: ast.Name;
}

function wildcardItems(scope: QueryScope, { span, of }: Wildcard): Item[] {
  const sources = scope.sourcesNamed(of);
  if (of && sources.length === 0) scope.around.report(scope.unknownSource(of));
  else if (sources.length === 0) scope.around.report(errors.wrongOperand(span, { message: "'*' needs a FROM" }));
  if (sources.length === 0 || sources.some((source) => !source.columns)) {
    const term: Term = {
      sql: sql`${of && scope.qualifies && sql`${quoted(of)}.`}*`,
      type: "unknown",
      nullable: true,
      loose: [],
    };
    return [{ span, name: undefined, term, within: undefined, unknownWidth: true }];
  }
  return sources.flatMap((source) =>
    (source.columns ?? []).map((column): Item => {
      const name = { span, text: column.name.text };
      const within = of || sources.length > 1 ? source : undefined;
      return { span, name, term: scope.columnTerm({ source, column, name }), within };
    }),
  );
}

function isIntegerLiteral(value: Selected["value"]): boolean {
  return value.kind === "unary" ? value.operator === "-" && isIntegerLiteral(value.operand) : value.kind === "integer";
}

/** With `takesVariable`, a bare name that is no column may be a variable. */
function selectedItem(scope: QueryScope, { value, alias }: Selected, takesVariable: boolean): Item {
  const { span } = value;
  const checked = takesVariable ? checkTerm(scope, value) : checkColumnOrTerm(scope, value);
  // An alias is spelt out where it is used, and ORDER BY and GROUP BY would take a bare integer for a position.
  const term = isIntegerLiteral(value) ? { ...checked, sql: sql`(${checked.sql} + 0)` } : checked;
  if (alias) return { span, name: alias, term, within: undefined };
  if (value.kind === "name") return { span, name: value.name, term, within: value.table && term.column?.source };
  const name = value.kind === "aggregate" ? { span, text: value.name.toLowerCase() } : undefined;
  return { span, name, term, within: undefined };
}

/** `isMembers` if they are to be the members of a row, where a variable needs an alias. */
export function checkItems(scope: QueryScope, selection: Selection, isMembers: boolean): Item[] {
  const aliases: [string, Term][] = [];
  const items = selection.items.flatMap((written): Item[] => {
    if (!("value" in written)) return wildcardItems(scope, written);
    const item = selectedItem(scope, written, scope.typed && (!isMembers || written.alias !== undefined));
    if (written.alias) aliases.push([written.alias.text, item.term]);
    return [item];
  });
  for (const [name, term] of aliases) scope.aliases.set(name, term);
  return items;
}

/** Leaves out those that have no name, after an error. */
export function namedItems(scope: QueryScope, items: readonly Item[]): NamedItem[] {
  return items.filter((item): item is NamedItem => {
    const { span, name, term, unknownWidth } = item;
    if (term.type === "NULL") {
      scope.around.report(errors.wrongOperand(span, { message: "a column of a row cannot be just NULL" }));
    } else if (!name && !unknownWidth) {
      scope.around.report(errors.unnamedColumn(span, { why: "this column has no name" }));
    }
    return name !== undefined;
  });
}

/** Leaves out what cannot be a member, so that the mistake is reported only once. */
function withValidNames(scope: QueryScope, items: readonly NamedItem[]): NamedItem[] {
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
  const others = (onlyOwn ? [] : (source.columns ?? [])).map((column) =>
    scope.columnTerm({ source, column, name: column.name }),
  );
  const all = [...selected, ...others];
  const witness = all.find((term) => !term.column?.column.allowNull);
  const tests = (witness ? [witness] : all).map((term) => sql`${term.sql} IS NOT NULL`);
  return sql`(${joined(tests, " OR ")})`;
}

function memberFor({ name, term, within }: NamedItem): Member {
  const type = isOpen(term.type) ? "Str" : (term.type as Scalar);
  return { name: name.text, type, maybe: within ? term.column?.column.allowNull === true : term.nullable };
}

/** With `merges`, a row stands for several, and only the selected columns may be looked at. */
export function outputOf(scope: QueryScope, selected: readonly Item[], merges: boolean): Output {
  if (!scope.typed) return { sql: joined(selected.map(({ term }) => term.sql)), shape: undefined };
  const items = withValidNames(scope, namedItems(scope, selected));
  const shape: Member[] = [];
  const columns: Sql[] = [];
  for (const item of items) {
    const { within } = item;
    const own = within ? items.filter((other) => other.within === within) : [item];
    if (own[0] !== item) continue;
    if (within?.optional) columns.push(presence(scope, within, own, merges));
    columns.push(...own.map(({ term }) => term.sql));
    shape.push(within ? { name: within.name.text, type: own.map(memberFor), maybe: within.optional } : memberFor(item));
  }
  return { sql: joined(columns), shape };
}

/** What to call columns in SQL, by their positions. */
export type Names = readonly (Pick<ast.Name, "text"> | undefined)[];

/** Names for columns that need some. */
export function numberedNames(count: number): Pick<ast.Name, "text">[] {
  return Array.from({ length: count }, (_, index) => ({ text: `stormc_${index}` }));
}

/** `values` stand in for the items' own terms. */
export function listed(items: readonly Item[], names: Names = [], values: readonly Sql[] = []): Sql {
  const columns = items.map(({ term, unknownWidth }, at) => {
    const name = unknownWidth ? undefined : names[at];
    return sql`${values[at] ?? term.sql}${name && sql` AS ${quoted(name)}`}`;
  });
  return joined(columns);
}
