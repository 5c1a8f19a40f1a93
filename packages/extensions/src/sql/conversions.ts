// Dates, UUIDs, decimals and CHARs are text in Storm, but have types of their own in a query. This file converts terms
// to and from those, and guards what is stored. A Storm value is converted before it is sent, by the library's
// `src/node/sql/conversions.ts`; anything else by the database. SQLite is given functions for the purpose.
import type { QueryScope, Term } from "./scope.ts";
import { except, quoted, type Sql, sql } from "./sql.ts";
import type { Column, Table } from "./tree.ts";
import { columnType, declaredType, isInteger, isOpen, type SqlType } from "./types.ts";

const POSTGRES_TYPES: Partial<Record<SqlType, string>> = {
  Int: "int8",
  Nat: "int8",
  Long: "int8",
  Double: "float8",
  Str: "text",
  Buffer: "bytea",
  Bool: "bool",
  Char: "bpchar",
  Date: "date",
  Timestamp: "timestamp",
  Uuid: "uuid",
  Decimal: "numeric",
};

/** Of the types that text must be spelt in one way for. */
const KINDS: Partial<Record<SqlType, string>> = {
  Date: "DATE",
  Timestamp: "TIMESTAMP",
  Uuid: "UUID",
  Decimal: "DECIMAL",
};

const RANGES: Partial<Record<SqlType, readonly [bigint, bigint]>> = {
  Int: [-(2n ** 31n), 2n ** 31n - 1n],
  Nat: [0n, 2n ** 32n - 1n],
  Long: [-(2n ** 63n), 2n ** 63n - 1n],
  Word: [0n, 2n ** 63n - 1n],
};

export function takesDecimal(conversion: string | undefined): boolean {
  return conversion === KINDS.Decimal || conversion?.includes(" DECIMAL(") === true;
}

/** Nothing in the other dialects. */
export function postgresCast(type: SqlType, array = false): Sql | undefined {
  const name = POSTGRES_TYPES[type];
  return name === undefined ? undefined : except("", { postgres: `::${name}${array ? "[]" : ""}` });
}

/** Other programs lack our functions, so a CHECK makes do with Doubles on SQLite. */
function onSqlite(usual: Sql, inQuery: Sql, inCheck: (scale: string) => Sql): Sql {
  return (style) => {
    if (style.dialect !== "sqlite") return usual(style);
    return (style.checkScale === undefined ? inQuery : inCheck(String(style.checkScale)))(style);
  };
}

/** A column's value. A table from elsewhere may keep a decimal as a Double on SQLite, or with fewer digits. */
export function columnValue(column: Column, name: Sql): Sql {
  if (column.kind !== "DECIMAL") return name;
  return onSqlite(name, sql`stormc_decimal(${name}, ${String(column.scale)})`, () => name);
}

/** What to compare or sort a term by. */
export function ordered({ sql: text, type }: Pick<Term, "sql" | "type">): Sql {
  if (type !== "Decimal") return text;
  return onSqlite(text, sql`stormc_order(${text})`, (scale) => sql`round(${text}, ${scale})`);
}

export function decimalArithmetic(left: Sql, operator: string, right: Sql): Sql {
  const inCheck = (): Sql => sql`(CAST(${left} AS REAL) ${operator} ${right})`;
  return onSqlite(
    sql`(${left} ${operator} ${right})`,
    sql`stormc_calculate(${left}, '${operator}', ${right})`,
    inCheck,
  );
}

function computed(text: Sql, from: SqlType, to: SqlType): Sql {
  const cast = (sqlite: Sql, mysql: Sql): Sql => except(sql`(${text})${postgresCast(to)}`, { sqlite, mysql });
  const respelt = onSqlite(text, sql`stormc_convert(${text}, '${KINDS[to]}')`, () => text);
  switch (to) {
    case "Date":
      return cast(
        sql`date(${from === "Timestamp" ? text : computed(text, from, "Timestamp")})`,
        sql`CAST(${text} AS DATE)`,
      );
    case "Timestamp":
      return cast(from === "Date" ? sql`datetime(${text})` : respelt, sql`CAST(${text} AS DATETIME(6))`);
    case "Uuid":
      return cast(respelt, sql`LOWER(${text})`);
    case "Decimal":
      return cast(respelt, isInteger(from) ? text : sql`CAST(${text} AS DECIMAL(65, 30))`);
    case "Double":
      return from === "Decimal" ? cast(sql`CAST(${text} AS REAL)`, sql`(${text} + 0e0)`) : text;
    case "Str":
      // MySQL writes all six digits of a time's fraction.
      return cast(
        text,
        from === "Timestamp"
          ? sql`REGEXP_REPLACE(${text}, '[.]0*$|([.][0-9]*[1-9])0*$', '\\\\1')`
          : sql`CONCAT(${text})`,
      );
    default:
      return cast(text, text);
  }
}

/** `conversion` names the library's function for a Storm value, where that is not the type's own. */
export function converted(scope: QueryScope, term: Term, type: SqlType, conversion = KINDS[type]): Term {
  const { bound } = term;
  const isPlain = (each: SqlType): boolean => !(each in KINDS) && each !== "Char";
  if (term.type === type || isOpen(term.type) || (isPlain(type) && isPlain(term.type))) return term;
  if (!bound) return { ...term, sql: computed(term.sql, term.type, type), type, column: undefined };
  if (conversion) scope.around.convert(bound.place, conversion);
  return { ...term, sql: sql`?${String(bound.place + 1)}${postgresCast(type, bound.array)}`, type };
}

/** Undefined if none of the terms has one of this file's types. */
function commonType(terms: readonly Term[]): SqlType | undefined {
  const has = (type: SqlType): boolean => terms.some((term) => term.type === type);
  const computes = (type: SqlType): boolean => terms.some((term) => term.type === type && !term.bound);
  if (has("Decimal")) return computes("Double") ? "Double" : "Decimal";
  if (has("Timestamp") || (has("Date") && computes("Str"))) return "Timestamp";
  if (has("Char") && computes("Str")) return "Str";
  return (["Date", "Uuid", "Char"] as const).find(has);
}

/** Terms that are compared, calculated with or chosen among. Those of the plain types stay as they are. */
export function unified(scope: QueryScope, terms: readonly Term[]): Term[] {
  const type = commonType(terms);
  return terms.map((term) => (type ? converted(scope, term, type) : term));
}

/** Like `unified`, with each term as it is to be compared. */
export function compared(scope: QueryScope, terms: readonly Term[]): Term[] {
  return unified(scope, terms).map((term) => ({ ...term, sql: ordered(term) }));
}

/**
 * Fails if an integer is too large for its Storm type. The column may well hold it: it does on SQLite, or if it is
 * wider than it is declared. The servers have no way to raise an error in an expression but to let it overflow.
 */
function withinRange(text: Sql, type: SqlType, conversion: string): Sql {
  const [least, most] = (RANGES[type] as readonly bigint[]).map(String);
  const refuse = sql`stormc_convert(${text}, '${conversion}')`;
  const sqlite = sql`CASE WHEN ${text} BETWEEN ${least} AND ${most} THEN ${text} ELSE ${refuse} END`;
  const shifted = (cast: string): Sql => sql`(CAST(${text} AS ${cast}) * 4294967296 DIV 4294967296)`;
  switch (type) {
    case "Int":
      return except(sql`(${text})::int4`, { sqlite, mysql: shifted("SIGNED") });
    case "Nat":
      return except(sql`((${text} - 2147483648)::int4 + 2147483648)`, { sqlite, mysql: shifted("UNSIGNED") });
    case "Word":
      return except(sql`(${text} - ${most} - 1 + ${most} + 1)`, {
        sqlite,
        mysql: sql`(${text} + CAST(0 AS UNSIGNED))`,
      });
    default:
      return except(text, { sqlite });
  }
}

/** As `conversionName` of the library has it. */
function conversionFor(table: Table, column: Column): string {
  return `${table.name.text}.${column.name.text} ${declaredType(column)}`;
}

/** One more column for a RETURNING, which undoes the insert if SQLite has numbered the key past its type. */
export function numberedKeyGuard(table: Table, key: Column): Sql {
  const guard = withinRange(quoted(key.name), columnType(key), conversionFor(table, key));
  return except("", { sqlite: sql`, ${guard}` });
}

/** A term that `holds` allows in a column, as it is to be stored there. */
export function storedValue(scope: QueryScope, table: Table, column: Column, term: Term): Sql {
  const type = columnType(column);
  const conversion = conversionFor(table, column);
  // PostgreSQL would have made text of a subquery's column of NULLs.
  if (term.type === "NULL") return sql`NULL`;
  if (isOpen(term.type) || type === "Bool" || type === "Buffer") return term.sql;
  const surelyFits = type === term.type ? type !== "Word" : type === "Long";
  if (term.bound) {
    if (!isInteger(type) || !surelyFits) scope.around.convert(term.bound.place, conversion);
    return converted(scope, term, type, conversion).sql;
  }
  const { sql: text } = converted(scope, term, type);
  if (isInteger(type)) return term.column?.source.table && surelyFits ? text : withinRange(text, type, conversion);
  const scale = String(column.scale);
  if (type === "Double" || type === "Str") return text;
  if (type !== "Decimal") return except(text, { sqlite: sql`stormc_convert(${text}, '${conversion}')` });
  // What is calculated is rounded, as on the servers. MySQL is told so, since its RETURNING works the value out again.
  const sqlite = sql`stormc_convert(stormc_round(${text}, ${scale}), '${conversion}')`;
  return except(text, { sqlite, mysql: sql`CAST(${text} AS DECIMAL(65, ${scale}))` });
}
