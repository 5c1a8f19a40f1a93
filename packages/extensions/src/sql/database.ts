// The class that a DATABASE declares.
import { type Decorator, type Expansion, lineage, membersOf, type Type } from "@stormc/checker";
import { type ast, libraryPath, type Preamble, type Span } from "@stormc/parser";
import { classOf, functionOf, stormString } from "./members.ts";
import { describeTable } from "./sql.ts";
import { accessName, hasRowClass, rowClass } from "./table-access.ts";
import type { Database } from "./tree.ts";

const declarations = new WeakMap<object, Database>();

/** What the class has already. */
const INHERITED: readonly string[] = ["connection", "close", "toS", "deepCopy", "init", "cast"];

/** The declaration of a typed connection. */
export function databaseOf(type: Type): Database | undefined {
  return lineage(type).flatMap(({ definition }) => (definition && declarations.get(definition)) ?? [])[0];
}

export function databaseDefinition(span: Span, preamble: Preamble, database: Database): ast.TypeDefinition {
  const at = database.name.span;
  const name = { span: at, text: "init" };
  const connection = ["db", libraryPath(at, "sql:DBConnection")] as const;
  const policy = ["policy", libraryPath(at, "sql:MigrationPolicy")] as const;
  const open = (how: string): string =>
    `super(db, ${stormString(JSON.stringify(database.tables.map(describeTable)))}, ${how});`;
  const members = [
    functionOf({ name, doc: "Migrates the database, if that loses no data.", params: [connection] }, () =>
      open("sql:MigrationPolicy:default"),
    ),
    functionOf({ name, doc: "Migrates the database as far as 'policy' allows.", params: [connection, policy] }, () =>
      open("policy"),
    ),
    ...database.tables.filter((table) => hasRowClass(database, table)).map((table) => rowClass(database, table)),
  ];
  const definition = {
    ...classOf(database.name, "", libraryPath(at, "sql:TypedConnection"), members),
    ...preamble,
    span,
    options: [libraryPath(at, `sql:${databaseDecorator.name}`)],
  };
  declarations.set(definition, database);
  return definition;
}

/** `db.pet` must go on meaning the program's own function `pet(db)`, if there is one. */
function isTaken(type: Type, name: string): boolean {
  const own = type.package?.callables(name).some((fn) => fn.kind === "function" && fn.params[0] === type);
  return own === true || INHERITED.includes(name);
}

function expand(type: Type): Expansion {
  const bindings = new Map<string, Type>();
  const accessors = (databaseOf(type)?.tables ?? []).flatMap((table, index) => {
    const [row] = membersOf(type)?.named(table.name.text) ?? [];
    if (!row || isTaken(type, table.name.text)) return [];
    const access = `Access${index}`;
    bindings.set(access, membersOf(row as Type)?.named(accessName(table))[0] as Type);
    return `public ${access} ${table.name.text}() { ${access} _access(this.connection); _access; }`;
  });
  return { text: `class Tables {\n${accessors.join("\n")}\n}`, bindings };
}

/** Gives the class a function for each table. No program can write its name. */
export const databaseDecorator: Decorator = { package: ["sql"], name: "table functions", expand };
