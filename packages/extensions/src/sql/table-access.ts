// For the table `pet` of `Zoo`: the class `Zoo:pet` of its rows, and `Zoo:pet:Table`, which `db.pet` gives.
import type { StormFunction, Type } from "@stormc/checker";
import { type ast, grammar, libraryPath } from "@stormc/parser";
import { planDelete, planInsert, planUpdate } from "./changes.ts";
import { classOf, functionOf, type Signature, stormString } from "./members.ts";
import { templatePath } from "./paths.ts";
import type { Plan } from "./plan.ts";
import { planSelect } from "./reads.ts";
import { ROW_FUNCTIONS, rowPath, scalarName } from "./rows.ts";
import { QueryScope, type StormValue } from "./scope.ts";
import { DIALECTS } from "./sql.ts";
import { type Column, type Database, type Expr, keyOf, numberedKey, requiredColumns, type Table } from "./tree.ts";
import { columnType } from "./types.ts";

/** These would not be read as the name of a parameter. */
const KEYWORDS = /^(this|true|false|null|if|do|while|for|try|spawn|super|str|init|self)$/;

export function hasRowClass({ tables, damaged }: Database, table: Table): boolean {
  const names = new Set(table.columns.map((column) => column.name.text));
  const repeated =
    names.size < table.columns.length || tables.find(({ name }) => name.text === table.name.text) !== table;
  const usable = names.size > 0 && table.name.text !== "void" && !ROW_FUNCTIONS.some((name) => names.has(name));
  return usable && !repeated && !damaged;
}

export function accessName(table: Table): string {
  return table.name.text === "Table" ? "Access" : "Table";
}

function paramName({ name }: Column): string {
  return KEYWORDS.test(name.text) ? `${name.text}_` : name.text;
}

function paramFor(column: Column): Signature["params"][number] {
  const { span } = column.name;
  const type = libraryPath(span, scalarName(columnType(column)));
  return [paramName(column), column.allowNull ? templatePath(span, "core:Maybe", type) : type];
}

/** Writes one of the table's queries as Storm code that gives a cursor. */
class QueryWriter {
  private readonly database: Database;
  private readonly table: Table;
  private readonly source: (column: Column) => string;
  private readonly values = new Map<StormValue, Column>();

  constructor(database: Database, table: Table, source: (column: Column) => string) {
    this.database = database;
    this.table = table;
    this.source = source;
  }

  select(one: boolean): string {
    const {
      name,
      name: { span },
    } = this.table;
    const orderBy = one ? [] : keyOf(this.table).map((column) => ({ value: this.named(column), descending: false }));
    const from = { from: { table: name, alias: undefined }, joins: [], where: one ? this.keyMatches() : undefined };
    const plain = { distinct: false, groupBy: [], having: undefined, limit: undefined, offset: undefined };
    const selection = { span, items: [] };
    return this.run((scope) => planSelect(scope, { kind: "select", span, one, selection, ...from, orderBy, ...plain }));
  }

  insert(given: readonly Column[]): string {
    const {
      name: table,
      name: { span },
    } = this.table;
    const row = { columns: given.map(({ name }) => name), values: given.map((column) => this.value(column)) };
    return this.run((scope) =>
      planInsert(scope, { kind: "insert", span, table, ...row, returning: { span, items: [] } }),
    );
  }

  update(): string {
    const {
      name: table,
      name: { span },
      columns,
    } = this.table;
    // A table that is all key has nothing to change, but the row must still be counted.
    const changed = columns.some((column) => !column.primaryKey) ? columns.filter((each) => !each.primaryKey) : columns;
    const assignments = changed.map((column) => ({ column: column.name, value: this.value(column) }));
    const where = this.keyMatches();
    return this.run((scope) =>
      planUpdate(scope, { kind: "update", span, table, assignments, where, returning: undefined }),
    );
  }

  delete(): string {
    const {
      name: table,
      name: { span },
    } = this.table;
    const where = this.keyMatches();
    return this.run((scope) => planDelete(scope, { kind: "delete", span, table, where, returning: undefined }));
  }

  private named({ name }: Column): Expr {
    return { kind: "name", span: name.span, table: undefined, name };
  }

  private value(column: Column): Expr {
    const { span } = column.name;
    const node: StormValue = { kind: "storm", span, value: { kind: "empty", span } };
    this.values.set(node, column);
    return node;
  }

  private keyMatches(): Expr {
    const { span } = this.table.name;
    return keyOf(this.table)
      .map((key): Expr => ({ kind: "binary", span, operator: "=", left: this.named(key), right: this.value(key) }))
      .reduce((left, right) => ({ kind: "binary", span, operator: "AND", left, right }));
  }

  private run(makePlan: (scope: QueryScope) => Plan): string {
    const places = new Map([...this.values].map(([node, column], place) => [node, { column, place }]));
    const scope = new QueryScope({
      database: this.database,
      report: () => {},
      isVariable: () => false,
      bind(node) {
        const { column, place } = places.get(node) as { column: Column; place: number };
        return { type: columnType(column), maybe: column.allowNull, array: false, place };
      },
    });
    const { sql, need } = makePlan(scope);
    const texts = DIALECTS.map((dialect) => stormString(sql({ dialect })));
    const added = [...this.values.values()].map(
      (column) => `sql:addValue(_list, sql:sqlValue(${this.source(column)}));`,
    );
    return `{ Js _list = sql:newList(); ${added.join("\n")} sql:runQuery(this.db, ${texts.join(", ")}, _list, "${need}"); }`;
  }
}

function accessClass(database: Database, table: Table): ast.TypeDefinition {
  const { span } = table.name;
  const row = grammar.simplePath(span, table.name.text);
  const bool = libraryPath(span, "core:Bool");
  const key = keyOf(table);
  const numbered = numberedKey(table);
  const withParams = (): QueryWriter => new QueryWriter(database, table, paramName);
  const withRow = (): QueryWriter => new QueryWriter(database, table, (column) => `row.${column.name.text}`);
  const rowTypes = ({ context }: StormFunction): [string, Type][] => {
    const own = context.type?.context?.type as Type;
    return [
      ["Own", own],
      ["Read", own.base as Type],
    ];
  };
  const define = (text: string, doc: string, result: ast.Path, params: Signature["params"], body: () => string) =>
    functionOf({ name: { span, text }, doc, result, params }, body, rowTypes);

  const created = (cursor: string): string => `sql:createdRow<Own, Read>(${cursor});`;
  const createRow = (): string => {
    const whole = created(withRow().insert(table.columns));
    if (!numbered) return whole;
    const rest = created(withRow().insert(table.columns.filter((column) => column !== numbered)));
    return `if (row.${numbered.name.text} == 0) { ${rest} } else { ${whole} }`;
  };
  const required = requiredColumns(table);
  const members = [
    functionOf(
      { name: { span, text: "init" }, doc: "", params: [["db", libraryPath(span, "sql:DBConnection")]] },
      () => "super(db);",
    ),
    define("all", "Every row, in the order of the key.", templatePath(span, "core:Array", row), [], () => {
      return `sql:allRows<Own, Read>(${withParams().select(false)});`;
    }),
    define("create", "Inserts a row with the usual values elsewhere, and gives it.", row, required.map(paramFor), () =>
      created(withParams().insert(required)),
    ),
    define(
      "create",
      "Inserts a whole row, and gives it. An integer key of 0 gets a number.",
      row,
      [["row", row]],
      createRow,
    ),
  ];
  const byKey = [
    define("find", "The row with this key.", templatePath(span, "core:Maybe", row), key.map(paramFor), () => {
      return `sql:foundRow<Own, Read>(${withParams().select(true)});`;
    }),
    define("update", "Stores a row under its key. Tells whether there was one.", bool, [["row", row]], () => {
      return `sql:changesOf(${withRow().update()}) > 0;`;
    }),
    define("delete", "Deletes the row with this key. Tells whether there was one.", bool, key.map(paramFor), () => {
      return `sql:changesOf(${withParams().delete()}) > 0;`;
    }),
  ];
  const name = { span, text: accessName(table) };
  const doc = `The table ${table.name.text}.`;
  return classOf(name, doc, libraryPath(span, "sql:TableAccess"), key.length > 0 ? [...members, ...byKey] : members);
}

/** It extends the row that `SELECT *` gives, and can be made from one. */
export function rowClass(database: Database, table: Table): ast.TypeDefinition {
  const { name, columns } = table;
  const { span } = name;
  const shape = columns.map((column) => ({
    name: column.name.text,
    type: columnType(column),
    maybe: column.allowNull,
  }));
  const base = rowPath(span, shape);
  const fromColumns = {
    name: { span, text: "init" },
    doc: "A row that is not stored yet.",
    params: columns.map(paramFor),
  };
  const fromQuery = {
    name: { span, text: "cast" },
    doc: "Copies a row of SELECT *.",
    params: [["row", base]] as const,
  };
  return classOf(name, `A row of the table ${name.text}.`, base, [
    functionOf(fromColumns, () => `super(${columns.map(paramName).join(", ")});`),
    functionOf(fromQuery, () => "super(row);"),
    accessClass(database, table),
  ]);
}
