import { similarName } from "@stormc/checker";
import { type Diagnostic, defineError, type Span } from "@stormc/parser";

interface Unknown {
  readonly name: string;
  readonly known: readonly string[];
}

function offer({ name, known }: Unknown, what: string): string | undefined {
  const similar = similarName(name, known);
  if (similar) return `did you mean '${similar}'?`;
  if (known.length === 0) return undefined;
  return `the ${what} are ${known.slice(0, 12).join(", ")}${known.length > 12 ? " and more" : ""}`;
}

export const noConnection = defineError("E0901", () => ({
  message: "this query has no connection to run on",
  hint: "put 'WITH db:' before it, or put it in a 'WITH db { ... }' block",
}));

export const notAConnection = defineError("E0902", (facts: { type: string; maybe: boolean }) => ({
  message: `WITH needs a database connection, but this is ${facts.type}`,
  hint: facts.maybe
    ? "unwrap it with a weak cast first: if (db) { ... }"
    : "give it a DBConnection, such as a SQLite, or an object of a type that a DATABASE declares",
}));

export const unknownTable = defineError("E0903", (facts: Unknown & { within: string }) => ({
  message: `there is no table '${facts.name}' in ${facts.within}`,
  hint: offer(facts, "tables"),
}));

export const unknownColumn = defineError("E0904", (facts: Unknown & { tables: string; orVariable: boolean }) => ({
  message: `there is no column '${facts.name}' in ${facts.tables}${facts.orVariable ? ", and no such variable" : ""}`,
  hint: offer(facts, "columns"),
}));

export const ambiguousColumn = defineError("E0905", (facts: { name: string; tables: readonly string[] }) => ({
  message: `the column '${facts.name}' is in both ${facts.tables[0]} and ${facts.tables[1]}`,
  hint: `say which: ${facts.tables.map((table) => `${table}.${facts.name}`).join(" or ")}`,
}));

export const wrongColumnType = defineError(
  "E0906",
  (facts: { column: string; declared: string; found: string; hint: string }) => ({
    message: `the column ${facts.column} holds ${facts.declared}, but this is ${facts.found}`,
    hint: facts.hint,
  }),
);

export const wrongOperand = defineError("E0907", (facts: { message: string; hint?: string }) => facts);

export function comparedWithNull(span: Span): Diagnostic {
  return wrongOperand(span, { message: "a comparison with NULL is never true", hint: "write IS NULL or IS NOT NULL" });
}

export const missingColumns = defineError("E0908", (facts: { table: string; names: readonly string[] }) => ({
  message: `this row of ${facts.table} needs a value for ${facts.names.map((name) => `'${name}'`).join(", ")}`,
  hint: "give one, or declare the column with a DEFAULT or ALLOW NULL",
}));

export const wrongValueCount = defineError("E0909", (facts: { given: number; columns: readonly string[] }) => ({
  message: `the number of values is ${facts.given}, but the number of columns is ${facts.columns.length}`,
  hint: `give a value for each of ${facts.columns.join(", ")}, or name the columns: INSERT INTO t(a, b) VALUES (1, 2)`,
}));

export const selfComparison = defineError("E0910", (facts: { name: string }) => ({
  message: `this compares the column '${facts.name}' with itself`,
  hint: `a column hides a variable of the same name; write \${${facts.name}} for the variable`,
}));

export const notAValue = defineError("E0911", (facts: { type: string; hint: string }) => ({
  message: `${facts.type} cannot be a value in a query`,
  hint: facts.hint,
}));

export const needsUntyped = defineError("E0912", (facts: { what: string }) => ({
  message: `${facts.what} cannot be used on a typed connection`,
  hint: "change the DATABASE, and the connection will migrate; or use its member 'connection', which is untyped",
}));

export const needsTyped = defineError("E0913", () => ({
  message: "RETURNING needs a typed connection",
  hint: "declare the table in a DATABASE, or prepare the statement from a string",
}));

export const repeatedName = defineError("E0914", (facts: { name: string; among: string; hint?: string }) => ({
  message: `'${facts.name}' is among ${facts.among} twice`,
  hint: facts.hint,
}));

export const notGrouped = defineError("E0915", (facts: { name: string }) => ({
  message: `the rows of a group may differ in '${facts.name}'`,
  hint: `add it to GROUP BY, or use an aggregate such as MIN(${facts.name})`,
}));

export const misplacedAggregate = defineError("E0916", (facts: { name: string }) => ({
  message: `${facts.name} cannot be used here`,
  hint: "an aggregate belongs among the columns of a SELECT, or in its HAVING or ORDER BY, and not inside another",
}));

export const unnamedColumn = defineError("E0917", (facts: { why: string }) => ({
  message: facts.why,
  hint: "name it with AS",
}));

export const badDeclaration = defineError("E0918", (facts: { message: string; hint?: string }) => facts);

export const exitInLambda = defineError("E0919", () => ({
  message: "COMMIT and ROLLBACK cannot leave a lambda",
  hint: "let the lambda give a result, and act on that in the TRANSACTION block itself",
}));

export const unsupported = defineError("E0930", (facts: { what: string; instead?: string }) => ({
  message: `the query syntax does not support ${facts.what}`,
  hint: `${facts.instead ? `${facts.instead}, or ` : ""}give the SQL as text to 'prepare', as in db.connection.prepare("...")`,
}));

export const wrongColumnCount = defineError("E0931", (facts: { given: number; needed: number; by: string }) => ({
  message: `this gives ${facts.given} ${facts.given === 1 ? "column" : "columns"}, but ${facts.by} needs ${facts.needed}`,
}));

export const notAKey = defineError("E0932", (facts: { table: string; keys: readonly string[] }) => ({
  message: `ON CONFLICT needs the columns of a key of ${facts.table}`,
  hint:
    facts.keys.length > 0
      ? `write ${facts.keys.map((key) => `ON CONFLICT (${key})`).join(" or ")}`
      : "declare a PRIMARY KEY or UNIQUE",
}));

export const cannotLock = defineError("E0933", (facts: { what: string }) => ({
  message: `FOR UPDATE cannot be used with ${facts.what}`,
  hint: "it locks the rows of a table that a query gives, so select those in a query of their own",
}));
