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

/** Migrates, and prepares the session for typed queries. The compiler writes declarations as JSON. */
export function openTyped(session: Session, declaration: string, policy: number): UserThread<void> {
  return session.using(function* (link: Link): UserThread<void> {
    const { conversions, dialect } = session;
    const declared: Table[] = JSON.parse(declaration);
    yield* enforceForeignKeys(link, declared);
    const tables = yield* migrate(link, declared, policy);
    if (conversions.size === 0) {
      for (const [name, conversion] of kindConversions(dialect.name)) conversions.set(name, conversion);
      link.defineFunctions?.(conversions);
    }
    for (const [index, { name, columns }] of declared.entries()) {
      for (const column of columns) {
        const stored = tables[index].columns.find((each) => each.name === column.name) as Column;
        const conversion = columnConversion(name, column, stored, dialect.name);
        if (conversion) conversions.set(conversionName(name, column), conversion);
        if (stored.type.zoned && !session.timeZone.needsUtc) yield* session.timeZone.set(link);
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
