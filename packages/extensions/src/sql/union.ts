import { withOneType } from "./choices.ts";
import { ordered } from "./conversions.ts";
import { checkEnding, orderText, rowsAfterLimit } from "./endings.ts";
import * as errors from "./errors.ts";
import { asTable, type CheckedSelect, checkPart } from "./reads.ts";
import type { QueryScope, Term } from "./scope.ts";
import { type Item, listed, type Names, numberedNames } from "./selection.ts";
import { except, joined, quoted, type Sql, sql } from "./sql.ts";
import { combined } from "./terms.ts";
import type { Ordering, Select, SimpleSelect } from "./tree.ts";

type Side = readonly Item[];

function isCounted(side: Side): boolean {
  return !side.some((item) => item.unknownWidth);
}

/** Gives each side's columns the types that hold those of all sides. */
function withCommonTypes(scope: QueryScope, written: readonly SimpleSelect[], sides: readonly Side[]): readonly Side[] {
  if (!sides.every(isCounted)) return sides;
  const needed = sides[0].length;
  const odd = sides.findIndex((side) => side.length !== needed);
  if (odd >= 0) {
    const facts = { given: sides[odd].length, needed, by: "the UNION" };
    scope.around.report(errors.wrongColumnCount(written[odd].selection.span, facts));
    return sides;
  }
  const columns = sides[0].map((_, at) => sides.map((side) => side[at]));
  const terms = columns.map((column) => withOneType(scope, column, "the sides of a UNION"));
  return sides.map((side, index) => side.map((item, at) => ({ ...item, term: terms[at][index] })));
}

/** A UNION is ordered by the names of its columns, which the first side gives. This gives one by its position. */
function checkKey(scope: QueryScope, items: Side, { value }: Ordering): { term: Term; position: Sql } {
  const name = value.kind === "name" && !value.table ? value.name : undefined;
  const at = isCounted(items) ? items.findIndex((item) => name && item.name?.text === name.text) : -1;
  if (at >= 0) return { term: items[at].term, position: sql`${String(at + 1)}` };
  if (!name || isCounted(items)) {
    const hint = "give the column a name with AS in the first SELECT, and write that name";
    scope.around.report(errors.wrongOperand(value.span, { message: "a UNION is ordered by its own columns", hint }));
  }
  const text = quoted(name ?? { text: "" });
  return { term: { sql: text, type: "unknown", nullable: true, loose: [] }, position: text };
}

export function checkUnion(scope: QueryScope, query: Select): CheckedSelect {
  const written = [query, ...query.unions.map(({ select }) => select)];
  const parts = written.map((select) => checkPart(scope.beside(), select, [], false));
  const sides = withCommonTypes(
    scope,
    written,
    parts.map(({ items }) => items),
  );
  const numbered = numberedNames(sides[0].length);
  const items = sides[0].map((item, at): Item => {
    const term = combined(quoted(numbered[at]), item.term.type, ...sides.flatMap((side) => side[at]?.term ?? []));
    return { ...item, term, within: undefined };
  });
  const others = query.unions.map(
    ({ all }, at) => sql` UNION ${all && "ALL "}${parts[at + 1].spell(listed(sides[at + 1]))}`,
  );
  const rows = (names: Names): Sql => sql`${parts[0].spell(listed(sides[0], names))}${joined(others, "")}`;
  const keys = query.orderBy.map((each) => checkKey(scope, items, each));
  const ending = checkEnding(scope, query);

  function whole(names: Names): Sql {
    const positions = keys.map(({ term, position }) => ({ ...term, sql: position }));
    const usual = sql`${rows(names)}${orderText(query, positions)}${ending}`;
    if (!items.some(({ term }) => term.type === "Decimal")) return usual;
    // SQLite has a decimal as text, which it would sort as such, and keep apart from the same with another scale.
    const merged = !query.unions.at(-1)?.all && sql` GROUP BY ${joined(items.map(({ term }) => ordered(term)))}`;
    const order = orderText(
      query,
      keys.map(({ term }) => term),
    );
    return except(usual, {
      sqlite: sql`SELECT ${listed(items, names)} FROM (${rows(numbered)})${merged}${order}${ending}`,
    });
  }
  return asTable({ items, rows: rowsAfterLimit(query, "any"), spell: (names = []) => whole(names) });
}
