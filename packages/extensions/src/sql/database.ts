// The class that a DATABASE declares.
import { type Decorator, type Expansion, lineage, membersOf, type Type } from "@stormc/checker";
import type { ast, Preamble, Span } from "@stormc/parser";
import { describeTable } from "./description.ts";
import { classOf, connectionParam, functionOf, type Method, stormString } from "./members.ts";
import { typePath } from "./paths.ts";
import { accessName, hasRowClass, rowClass } from "./table-access.ts";
import type { Database } from "./tree.ts";

/** By the class's one option, which outlives the copies that the top loop makes of a definition. */
const declarations = new WeakMap<ast.Path, Database>();

/** What the class has already. */
const INHERITED: readonly string[] = ["connection", "close", "toS", "deepCopy", "init", "cast"];

/** The declaration of a typed connection. */
export function databaseOf(type: Type): Database | undefined {
  const options = lineage(type).flatMap(({ definition }) => (definition?.kind === "class" ? definition.options : []));
  return options.flatMap((option) => declarations.get(option) ?? [])[0];
}

export function databaseDefinition(span: Span, preamble: Preamble, database: Database): ast.TypeDefinition {
  const { name, tables } = database;
  const open = (policy: string): string =>
    `super(db, ${stormString(JSON.stringify(tables.map(describeTable)))}, ${policy});`;
  const constructors: Method[] = [
    {
      name: "init",
      doc: "Migrates the database, if that loses no data.",
      params: [connectionParam()],
      body: () => open("sql:MigrationPolicy:default"),
    },
    {
      name: "init",
      doc: "Migrates the database as far as 'policy' allows.",
      params: [connectionParam(), ["policy", typePath("sql:MigrationPolicy")]],
      body: () => open("policy"),
    },
  ];
  const members = [
    ...constructors.map((method) => functionOf(name.span, method)),
    ...tables.filter((table) => hasRowClass(database, table)).map((table) => rowClass(database, table)),
  ];
  const option = typePath(`sql:${databaseDecorator.name}`);
  declarations.set(option, database);
  return { ...classOf(name, "", typePath("sql:TypedConnection"), members), ...preamble, span, options: [option] };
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
    return `public ${access} ${table.name.text}() { ${access} @access(this.connection); @access; }`;
  });
  return { text: `class Tables {\n${accessors.join("\n")}\n}`, bindings };
}

/** Gives the class a function for each table. No program can write its name. */
export const databaseDecorator: Decorator = { package: ["sql"], name: "table functions", expand };
