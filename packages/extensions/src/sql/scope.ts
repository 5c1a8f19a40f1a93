// The tables of one query, and what its names mean.
import type { ast, Diagnostic, Span } from "@stormc/parser";
import { columnValue } from "./conversions.ts";
import * as errors from "./errors.ts";
import type { GroupKeys } from "./grouping.ts";
import { CONSTANTS } from "./parse-unsupported.ts";
import { except, quoted, type Sql, sql } from "./sql.ts";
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

/** A column of a subquery that stands in the place of a table. */
export interface DerivedColumn {
  readonly name: ast.Name;
  readonly allowNull: boolean;
  readonly gives: SqlType;
}

export interface Source {
  /** What the query calls it. */
  readonly name: ast.Name;
  /** Undefined if it is no declared table. */
  readonly table: Table | undefined;
  /** Undefined if they are not known. */
  readonly columns: readonly (Column | DerivedColumn)[] | undefined;
  /** An outer join may find no row of it. */
  optional: boolean;
  /** It is the row that an upsert could not insert, whose columns are never named without it. */
  readonly excluded?: boolean;
}

export interface ColumnUse {
  readonly source: Source;
  readonly column: Column | DerivedColumn;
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
  /** It is a literal that a Nat can hold. */
  readonly natural?: boolean;
  /** If it is a Long, that is only since a SUM is one. */
  readonly widened?: boolean;
  /** The columns of its own query in it that are outside any aggregate. */
  readonly loose: readonly ColumnUse[];
  /** Set if all of `loose` comes from these. */
  readonly operands?: readonly Term[];
  /** For a condition: the columns that it allows only one value of. */
  readonly pinned?: readonly ColumnUse["column"][];
}

/** A term, and where it is written. */
export interface Located {
  readonly span: Span;
  readonly term: Term;
}

/** What a subquery has of the query that it stands in. */
export interface Enclosing {
  readonly scope: QueryScope;
  /** The columns of that query which it names. */
  readonly uses: ColumnUse[];
}

function excludedText(name: ast.Name): Sql {
  return except(sql`excluded.${quoted(name)}`, { mysql: sql`VALUES(${quoted(name)})` });
}

export class QueryScope {
  readonly around: Surroundings;
  readonly sources: Source[] = [];
  /** The selected columns by their aliases, for the clauses that see those. */
  readonly aliases: Map<string, Term> = new Map();
  /** Whether its SQL names each column with its table. */
  qualifies = false;
  /** Set from the columns on, if it has a GROUP BY. */
  groups: GroupKeys | undefined = undefined;
  allowsAggregates = false;
  /** How many of each it has had so far. */
  aggregates = 0;
  subqueries = 0;
  private readonly enclosing: Enclosing | undefined;

  constructor(around: Surroundings, enclosing?: Enclosing) {
    this.around = around;
    this.enclosing = enclosing;
  }

  get isSubquery(): boolean {
    return this.enclosing !== undefined;
  }

  /** For a query that sees what this one sees around it, but not this one's tables. */
  beside(): QueryScope {
    return new QueryScope(this.around, this.enclosing);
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

  add({ table: name, alias }: TableUse): Source {
    const table = this.findTable(name);
    return this.addSource({ name: alias ?? name, table, columns: table?.columns, optional: false });
  }

  addSource(source: Source): Source {
    const { name } = source;
    if (this.sources.some((other) => other.name.text === name.text)) {
      const facts = { name: name.text, among: "the tables of this query", hint: "name one of them with AS" };
      this.around.report(errors.repeatedName(name.span, facts));
    }
    this.sources.push(source);
    return source;
  }

  columnTerm(use: ColumnUse, qualifies = this.qualifies): Term {
    const { source, column } = use;
    const plain = qualifies ? sql`${quoted(source.name)}.${quoted(column.name)}` : quoted(column.name);
    const own = source.excluded ? excludedText(column.name) : plain;
    const [text, type] =
      "gives" in column ? [own, column.gives] : [replaceable(column, columnValue(column, own)), columnType(column)];
    return { sql: text, type, nullable: column.allowNull || source.optional, column: use, loose: [use] };
  }

  /** Undefined if no declared table has the column, in this query or around it. */
  findColumn(node: Node<"name">): Term | undefined {
    const { table, name } = node;
    const sources = this.sourcesNamed(table);
    const found = sources.flatMap((source): ColumnUse | [] => {
      const column = source.columns?.find((each) => each.name.text === name.text);
      return column ? { source, column, name } : [];
    });
    if (found.length > 1) {
      const tables = found.map(({ source }) => source.name.text);
      this.around.report(errors.ambiguousColumn(name.span, { name: name.text, tables }));
    }
    if (found.length > 0) return this.columnTerm(found[0]);
    return table && sources.length > 0 ? undefined : this.findOuterColumn(node);
  }

  /** A name that can only be a column, though no declaration says so. */
  unknownColumn({ table, name }: Node<"name">, orVariable: boolean): Term {
    const sources = table ? this.findSources(table) : this.sourcesNamed(undefined);
    if (table && sources.length === 0) {
      const error = this.unknownSource(table);
      const hint = `write \${${table.text}.${name.text}} for a member of a variable`;
      this.around.report(this.around.isVariable(table) ? { ...error, hint } : error);
    } else if (!table && CONSTANTS.has(name.text)) {
      this.around.report(errors.unsupported(name.span, { what: name.text, instead: CONSTANTS.get(name.text) }));
    } else if (sources.every((source) => source.columns)) {
      const known = sources.flatMap((source) => source.columns?.map((column) => column.name.text) ?? []);
      const tables = sources.map((source) => source.name.text).join(" or ") || "scope";
      known.push(...this.aliases.keys());
      this.reportIfTyped(errors.unknownColumn(name.span, { name: name.text, known, tables, orVariable }));
    }
    // In an upsert, PostgreSQL would not know which row a bare name means.
    const owner = table ?? (this.sources.some((source) => source.excluded) ? sources[0].name : undefined);
    const plain = owner ? sql`${quoted(owner)}.${quoted(name)}` : quoted(name);
    if (sources[0]?.excluded && this.isSubquery) this.refuseExcluded(name);
    return { sql: sources[0]?.excluded ? excludedText(name) : plain, type: "unknown", nullable: true, loose: [] };
  }

  unknownSource({ span, text: name }: ast.Name): Diagnostic {
    const known = this.sources.map((source) => source.name.text);
    return errors.unknownTable(span, { name, known, within: "this query" });
  }

  /** Without a name, those that a bare column may belong to. */
  sourcesNamed(name: ast.Name | undefined): Source[] {
    return this.sources.filter(({ name: { text }, excluded }) =>
      excluded ? name?.text.toLowerCase() === text : !name || name.text === text,
    );
  }

  private findSources(name: ast.Name): Source[] {
    const own = this.sourcesNamed(name);
    return own.length > 0 ? own : (this.enclosing?.scope.findSources(name) ?? []);
  }

  /** To a subquery, a column of the query around it is a constant. */
  private findOuterColumn(node: Node<"name">): Term | undefined {
    const found = this.enclosing?.scope.findColumn(node);
    if (!found?.column) return undefined;
    if (found.column.source.excluded) this.refuseExcluded(node.name);
    this.enclosing?.uses.push(...found.loose);
    return { ...this.columnTerm(found.column, true), loose: [] };
  }

  /** MySQL would give NULL for it. */
  private refuseExcluded({ span }: ast.Name): void {
    this.around.report(errors.unsupported(span, { what: "'excluded' in a subquery", instead: "repeat the value" }));
  }
}

function replaceable(column: Column, own: Sql): Sql {
  return (style) => style.replaced?.get(column)?.({ dialect: style.dialect }) ?? own(style);
}
