// The tables of one query, and what its names mean.
import type { ast, Diagnostic } from "@stormc/parser";
import { columnValue } from "./conversions.ts";
import * as errors from "./errors.ts";
import { quoted, type Sql, sql } from "./sql.ts";
import type { Column, Database, Node, Table, TableUse } from "./tree.ts";
import { columnType, type SqlType, type ValueType } from "./types.ts";

export type StormValue = Node<"name"> | Node<"storm">;

/** The code around a query. */
export interface Surroundings {
  /** Undefined on an untyped connection. */
  readonly database: Database | undefined;
  report(diagnostic: Diagnostic): void;
  isVariable(name: ast.Name): boolean;
  /** The argument that carries a value, from zero. A node always gets the same. */
  bind(value: StormValue): ValueType & { readonly place: number };
  /** The argument is to go through the library's conversion of this name. */
  convert(place: number, conversion: string): void;
}

export interface Source {
  /** What the query calls it. */
  readonly name: ast.Name;
  /** Undefined if it is not known. */
  readonly table: Table | undefined;
  /** An outer join may find no row of it. */
  optional: boolean;
}

export interface ColumnUse {
  readonly source: Source;
  readonly column: Column;
  readonly name: ast.Name;
}

/** A checked expression. */
export interface Term {
  readonly sql: Sql;
  readonly type: SqlType;
  readonly nullable: boolean;
  /** It has a Storm Maybe or a NULL in it. */
  readonly maybe?: boolean;
  /** Set if it is nothing but a column. */
  readonly column?: ColumnUse;
  /** Set if it is nothing but a Storm value. */
  readonly bound?: { readonly place: number; readonly array: boolean };
  /** The columns in it that are outside any aggregate. */
  readonly loose: readonly ColumnUse[];
  /** For a condition: the columns that it allows only one value of. */
  readonly pinned?: readonly Column[];
}

export class QueryScope {
  readonly around: Surroundings;
  readonly sources: Source[] = [];
  /** The selected columns by their aliases, for the clauses that see those. */
  readonly aliases: Map<string, Term> = new Map();
  /** A change has one table, and names its columns without it. */
  qualifies = false;
  groups = false;
  allowsAggregates = false;
  hasAggregates = false;

  constructor(around: Surroundings) {
    this.around = around;
  }

  get typed(): boolean {
    return this.around.database !== undefined;
  }

  /** An untyped query is checked by the database alone. */
  reportIfTyped(diagnostic: Diagnostic): void {
    if (this.typed) this.around.report(diagnostic);
  }

  findTable({ text: name, span }: ast.Name): Table | undefined {
    const { database } = this.around;
    const table = database?.tables.find((each) => each.name.text === name);
    if (table || !database || database.damaged) return table;
    const known = database.tables.map((each) => each.name.text);
    this.around.report(errors.unknownTable(span, { name, known, within: database.name.text }));
    return undefined;
  }

  add({ table, alias }: TableUse): Source {
    const name = alias ?? table;
    if (this.sources.some((source) => source.name.text === name.text)) {
      const facts = { name: name.text, among: "the tables of this query", hint: "name one of them with AS" };
      this.around.report(errors.repeatedName(name.span, facts));
    }
    const source = { name, table: this.findTable(table), optional: false };
    this.sources.push(source);
    return source;
  }

  columnTerm(use: ColumnUse): Term {
    const { source, column } = use;
    const own = this.qualifies ? sql`${quoted(source.name)}.${quoted(column.name)}` : quoted(column.name);
    return {
      sql: (style) => style.replaced?.get(column)?.({ dialect: style.dialect }) ?? columnValue(column, own)(style),
      type: columnType(column),
      nullable: column.allowNull || source.optional,
      column: use,
      loose: [use],
    };
  }

  /** Undefined if no declared table has the column. */
  findColumn({ table, name }: Node<"name">): Term | undefined {
    const found = this.sourcesNamed(table).flatMap((source): ColumnUse | [] => {
      const column = source.table?.columns.find((each) => each.name.text === name.text);
      return column ? { source, column, name } : [];
    });
    if (found.length > 1) {
      const tables = found.map(({ source }) => source.name.text);
      this.around.report(errors.ambiguousColumn(name.span, { name: name.text, tables }));
    }
    return found.length > 0 ? this.columnTerm(found[0]) : undefined;
  }

  /** A name that can only be a column, though no declaration says so. */
  unknownColumn({ table, name }: Node<"name">, orVariable: boolean): Term {
    const sources = this.sourcesNamed(table);
    if (table && sources.length === 0) {
      const known = this.sources.map((source) => source.name.text);
      const error = errors.unknownTable(table.span, { name: table.text, known, within: "this query" });
      const hint = `write \${${table.text}.${name.text}} for a member of a variable`;
      this.around.report(this.around.isVariable(table) ? { ...error, hint } : error);
    } else if (sources.every((source) => source.table)) {
      const known = sources.flatMap((source) => source.table?.columns.map((column) => column.name.text) ?? []);
      const tables = sources.map((source) => source.name.text).join(" or ") || "VALUES";
      known.push(...this.aliases.keys());
      this.reportIfTyped(errors.unknownColumn(name.span, { name: name.text, known, tables, orVariable }));
    }
    const text = table ? sql`${quoted(table)}.${quoted(name)}` : quoted(name);
    return { sql: text, type: "unknown", nullable: true, loose: [] };
  }

  private sourcesNamed(name: ast.Name | undefined): Source[] {
    return this.sources.filter((source) => !name || source.name.text === name.text);
  }
}
