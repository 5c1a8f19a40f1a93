// The queries behind a table's functions, as Storm code that gives a cursor.
import type { ast, Span } from "@stormc/parser";
import { planDelete, planUpdate } from "./changes.ts";
import { planInsert } from "./insert.ts";
import { stormString } from "./members.ts";
import { isExact, type Plan } from "./plan.ts";
import { planSelect } from "./reads.ts";
import { QueryScope, type StormValue } from "./scope.ts";
import { DIALECTS } from "./sql.ts";

import { type Column, type Database, type Expr, everyColumn, keyOf, selectOf, type Table } from "./tree.ts";
import { columnType, isText } from "./types.ts";

/** Writes one query. */
export class TableQuery {
  private readonly scope: QueryScope;
  private readonly table: Table;
  private readonly target: { readonly span: Span; readonly table: ast.Name };
  /** The Storm expression for a column's value. */
  private readonly source: (column: Column) => string;
  private readonly values = new Map<StormValue, { column: Column; place: number }>();
  private readonly conversions = new Map<number, string>();

  constructor(database: Database, table: Table, source: (column: Column) => string) {
    this.table = table;
    this.target = { span: table.name.span, table: table.name };
    this.source = source;
    this.scope = new QueryScope({
      database,
      report: () => {},
      isVariable: () => false,
      bind: (node) => {
        const { column, place } = this.values.get(node) as { column: Column; place: number };
        const type = columnType(column);
        return { type: isText(type) ? "Str" : type, maybe: column.allowNull, array: false, place };
      },
      convert: (place, conversion) => void this.conversions.set(place, conversion),
    });
  }

  /** With `one`, the row with a key. Otherwise all, in the order of their keys. */
  select(one: boolean): string {
    const { span, table } = this.target;
    const query = selectOf(span, {
      one,
      selection: everyColumn(span),
      from: { table, alias: undefined },
      where: one ? this.keyMatches() : undefined,
      orderBy: one ? [] : keyOf(this.table).map((column) => ({ value: named(column), descending: false })),
    });
    return this.run(planSelect(this.scope, query));
  }

  insert(given: readonly Column[]): string {
    const { span } = this.target;
    const rows = [{ span, values: given.map((column) => this.value(column)) }];
    const rest = { columns: given.map(({ name }) => name), rows, upsert: undefined, returning: everyColumn(span) };
    return this.run(planInsert(this.scope, { kind: "insert", ...this.target, ...rest }));
  }

  update(): string {
    const { columns } = this.table;
    const others = columns.filter((column) => !column.primaryKey);
    // A table that is all key has nothing to change, but the row must still be counted.
    const changed = others.length > 0 ? others : columns;
    const assignments = changed.map((column) => ({ column: column.name, value: this.value(column) }));
    const rest = { assignments, where: this.keyMatches(), returning: undefined };
    return this.run(planUpdate(this.scope, { kind: "update", ...this.target, ...rest }));
  }

  delete(): string {
    const rest = { where: this.keyMatches(), returning: undefined };
    return this.run(planDelete(this.scope, { kind: "delete", ...this.target, ...rest }));
  }

  private value(column: Column): Expr {
    const { span } = column.name;
    const node: StormValue = { kind: "storm", span, value: { kind: "empty", span } };
    this.values.set(node, { column, place: this.values.size });
    return node;
  }

  private keyMatches(): Expr {
    const { span } = this.target;
    return keyOf(this.table)
      .map((key): Expr => ({ kind: "binary", span, operator: "=", left: named(key), right: this.value(key) }))
      .reduce((left, right) => ({ kind: "binary", span, operator: "AND", left, right }));
  }

  private run(plan: Plan): string {
    const texts = DIALECTS.map((dialect) => stormString(plan.sql({ dialect })));
    const sources = Array.from(this.values.values(), ({ column, place }) => {
      const plain = `sql:sqlValue(${this.source(column)})`;
      const conversion = this.conversions.get(place);
      return conversion ? `sql:converted(this.db, ${plain}, ${stormString(conversion)})` : plain;
    });
    return `{
      var @list = sql:newList();
      ${sources.map((source) => `sql:addValue(@list, ${source});`).join("\n")}
      sql:runQuery(this.db, ${texts.join(", ")}, @list, "${plan.need}", ${isExact(plan)});
    }`;
  }
}

function named({ name }: Column): Expr {
  return { kind: "name", span: name.span, table: undefined, name };
}
