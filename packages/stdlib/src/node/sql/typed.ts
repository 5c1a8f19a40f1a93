// What a typed connection does to its session.
import type { UserThread } from "@stormc/runtime";
import { columnConversion, conversionName, kindConversions } from "./conversions.ts";
import type { Value } from "./cursor.ts";
import { refusal, SqlFailure } from "./failure.ts";
import { type Argument, allRows, type Link } from "./link.ts";
import { migrate } from "./migrate.ts";
import { type Column, foreignKeysOf, type Table } from "./schema.ts";
import type { Session } from "./session.ts";

/** SQLite heeds foreign keys only when it is asked to, and cannot be asked in a transaction. */
export function* enforceForeignKeys(link: Link, tables: readonly Table[]): UserThread<void> {
  if (link.dialect.name !== "sqlite" || tables.every((table) => foreignKeysOf(table).length === 0)) return;
  yield* allRows(link, "PRAGMA foreign_keys = 1");
  const [[enforced]] = yield* allRows(link, "PRAGMA foreign_keys");
  if (enforced === 0n) throw refusal("SQLite cannot begin to enforce REFERENCES in a transaction. Do this before it.");
}

/** This comes before the migration, which reads and writes defaults in the connection's time zone. */
function* requireSettings({ dialect, settings }: Session, link: Link, table: Table): UserThread<void> {
  const times = table.columns.filter(({ type }) => type.kind === "DATE" || type.kind === "TIMESTAMP");
  if (times.length === 0) return;
  const names = times.flatMap(({ name, formerName = name }) => [name.toLowerCase(), formerName.toLowerCase()]);
  const stored = (yield* dialect.describe(link, table.name))?.columns ?? [];
  const zoned = stored.some(({ name, type }) => type.zoned && names.includes(name.toLowerCase()));
  for (const statement of dialect.timeSettings(zoned)) yield* settings.require(link, statement);
}

/** Migrates, and prepares the session for typed queries. The compiler writes declarations as JSON. */
export function openTyped(session: Session, declaration: string, policy: number): UserThread<void> {
  return session.using(function* (link: Link): UserThread<void> {
    const { conversions, dialect } = session;
    const declared: Table[] = JSON.parse(declaration);
    yield* enforceForeignKeys(link, declared);
    for (const table of declared) yield* requireSettings(session, link, table);
    const tables = yield* migrate(link, declared, policy);
    if (conversions.size === 0) {
      for (const [name, conversion] of kindConversions(dialect.name)) conversions.set(name, conversion);
      link.defineFunctions?.(conversions);
    }
    for (const [index, table] of declared.entries()) {
      for (const column of table.columns) {
        const stored = tables[index].columns.find((each) => each.name === column.name) as Column;
        const conversion = columnConversion(dialect, table, column, stored);
        if (conversion) conversions.set(conversionName(table, column), conversion);
        else conversions.delete(conversionName(table, column));
      }
    }
  });
}

/** A Storm value, or each in an array, as the conversion of that name has it. */
export function convertValue(session: Session, value: Argument, name: string): Argument | SqlFailure {
  const conversion = session.conversions.get(name);
  if (!conversion || value === null) return value;
  try {
    return Array.isArray(value)
      ? value.map((item) => (item === null ? item : conversion(item)))
      : conversion(value as Value);
  } catch (error) {
    if (error instanceof SqlFailure) return error;
    throw error;
  }
}
