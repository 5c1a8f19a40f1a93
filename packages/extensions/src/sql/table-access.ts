// For the table `pet` of `Zoo`: the class `Zoo:pet` of its rows, and `Zoo:pet:Table`, which `db.pet` gives.
import type { StormFunction, Type } from "@stormc/checker";
import { type ast, grammar } from "@stormc/parser";
import { classOf, connectionParam, functionOf, type Method, type Param } from "./members.ts";
import { arrayOf, maybeOf, typePath } from "./paths.ts";
import { ROW_FUNCTIONS, rowPath, scalarName } from "./rows.ts";
import { TableQuery } from "./table-queries.ts";
import { type Column, type Database, keyOf, numberedKey, requiredColumns, type Table } from "./tree.ts";
import { columnType } from "./types.ts";

/** These would not be read as the name of a parameter. */
const KEYWORDS = /^(this|true|false|null|if|do|while|for|try|spawn|super|str|init|self)$/;

/** A table with a mistake in it has none, and nor has one whose names a class cannot take. */
export function hasRowClass({ tables, damaged }: Database, table: Table): boolean {
  const names = new Set(table.columns.map((column) => column.name.text));
  const first = tables.find(({ name }) => name.text === table.name.text);
  const valid = !damaged && first === table && names.size > 0 && names.size === table.columns.length;
  return valid && table.name.text !== "void" && !ROW_FUNCTIONS.some((name) => names.has(name));
}

export function accessName(table: Table): string {
  return table.name.text === "Table" ? "Access" : "Table";
}

function paramName({ name }: Column): string {
  return KEYWORDS.test(name.text) ? `${name.text}_` : name.text;
}

function paramFor(column: Column): Param {
  const type = typePath(scalarName(columnType(column)));
  return [paramName(column), column.allowNull ? maybeOf(type) : type];
}

function rowTypes({ context }: StormFunction): [string, Type][] {
  const own = context.type?.context?.type as Type;
  return Object.entries({ Own: own, Read: own.base as Type });
}

function tableMethods(database: Database, table: Table): Method[] {
  const row = grammar.simplePath(table.name.span, table.name.text);
  const [key, numbered, required] = [keyOf(table), numberedKey(table), requiredColumns(table)];
  const fromParams = (): TableQuery => new TableQuery(database, table, paramName);
  const fromRow = (): TableQuery => new TableQuery(database, table, (column) => `row.${column.name.text}`);
  const created = (cursor: string): string => `sql:createdRow<Own, Read>(${cursor});`;
  const always: Method[] = [
    { name: "init", doc: undefined, params: [connectionParam()], body: () => "super(db);" },
    {
      name: "all",
      doc: "Every row, in the order of the key.",
      result: arrayOf(row),
      params: [],
      body: () => `sql:allRows<Own, Read>(${fromParams().select(false)});`,
    },
    {
      name: "create",
      doc: "Inserts a row from the columns that need a value, and gives it as stored.",
      result: row,
      params: required.map(paramFor),
      body: () => created(fromParams().insert(required)),
    },
    {
      name: "create",
      doc: "Inserts a whole row, and gives it as stored. An integer key of 0 is replaced by a new one.",
      result: row,
      params: [["row", row]],
      body() {
        const whole = created(fromRow().insert(table.columns));
        const rest = numbered && created(fromRow().insert(table.columns.filter((column) => column !== numbered)));
        return numbered ? `if (row.${numbered.name.text} == 0) { ${rest} } else { ${whole} }` : whole;
      },
    },
  ];
  const byKey: Method[] = [
    {
      name: "find",
      doc: "The row with this key.",
      result: maybeOf(row),
      params: key.map(paramFor),
      body: () => `sql:foundRow<Own, Read>(${fromParams().select(true)});`,
    },
    {
      name: "update",
      doc: "Stores a row over the one with its key, and tells whether there was one.",
      result: typePath("core:Bool"),
      params: [["row", row]],
      body: () => `sql:changesOf(${fromRow().update()}) > 0;`,
    },
    {
      name: "delete",
      doc: "Deletes the row with this key, and tells whether there was one.",
      result: typePath("core:Bool"),
      params: key.map(paramFor),
      body: () => `sql:changesOf(${fromParams().delete()}) > 0;`,
    },
  ];
  return key.length > 0 ? [...always, ...byKey] : always;
}

/** It extends the row that `SELECT *` gives, and can be made from one. */
export function rowClass(database: Database, table: Table): ast.TypeDefinition {
  const { name, columns } = table;
  const { span } = name;
  const base = rowPath(
    columns.map((each) => ({ name: each.name.text, type: columnType(each), maybe: each.allowNull })),
  );
  const constructors: Method[] = [
    {
      name: "init",
      doc: "A row that is not stored yet.",
      params: columns.map(paramFor),
      body: () => `super(${columns.map(paramName).join(", ")});`,
    },
    { name: "cast", doc: "Copies a row of SELECT *.", params: [["row", base]], body: () => "super(row);" },
  ];
  const methods = tableMethods(database, table).map((method) => functionOf(span, method, rowTypes));
  const access = classOf(
    { span, text: accessName(table) },
    `The table ${name.text}.`,
    typePath("sql:TableAccess"),
    methods,
  );
  const members = constructors.map((method) => functionOf(span, method));
  return classOf(name, `A row of the table ${name.text}.`, base, [...members, access]);
}
