// Reads SQLite's catalogue.
import type { UserThread } from "@stormc/runtime";
import { bodyOf, type Definition, itemFor, parseDefinition } from "../definition.ts";
import type { Dependent, Referrer } from "../dialect.ts";
import { allRows, type Link } from "../link.ts";
import * as schema from "../schema.ts";
import { scanSql } from "../sql-text.ts";

const INDICES = `
  SELECT i.name, origin, "unique", partial, sql FROM pragma_index_list(?) AS i LEFT JOIN sqlite_master USING (name)
  ORDER BY seq DESC`;
const COLUMNS = 'SELECT name, type, "notnull", dflt_value, pk, hidden FROM pragma_table_xinfo(?) WHERE hidden != 1';
const FOREIGN_KEYS = `
  SELECT "table", json_group_array("from" ORDER BY seq), on_delete, on_update
  FROM pragma_foreign_key_list(?) GROUP BY id`;
const REFERRERS = `
  SELECT t.name, t.sql, json_group_array("from" ORDER BY seq), json_group_array("to") FILTER (WHERE "to" IS NOT NULL)
  FROM sqlite_master AS t, pragma_foreign_key_list(t.name) AS k
  WHERE t.type = 'table' AND k."table" = ? COLLATE NOCASE GROUP BY t.name, k.id`;

/** SQLite heeds no size, and goes by the same parts of a name as this does. */
function typeOf(stored: string): schema.ColumnType {
  if (/INT/i.test(stored)) return { kind: "INTEGER", size: 0 };
  if (/CHAR|CLOB|TEXT/i.test(stored)) return { kind: "TEXT", size: 0 };
  return { kind: /REAL|FLOA|DOUB/i.test(stored) ? "REAL" : schema.storedColumnType(stored).kind, size: 0 };
}

/** The catalogue has no names for constraints, so those that a declaration made are read from the table's text. */
function declaredConstraints({ items }: Definition): { name: string; kind: string; columns: string[] }[] {
  return items.flatMap(({ clauses: [{ name, kind, text }] }) => {
    if (!name?.startsWith(schema.DECLARED_PREFIX)) return [];
    const listed = kind === "CHECK" ? [] : bodyOf(text).matchAll(/"(.*?)"/g);
    return { name, kind, columns: Array.from(listed, ([, column]) => column) };
  });
}

/** Empty if no declaration made it. */
function constraintName(definition: Definition, kind: string, columns: readonly string[]): string {
  const folded = (names: readonly string[]): string => names.join().toLowerCase();
  const all = declaredConstraints(definition);
  return all.find((each) => each.kind === kind && folded(each.columns) === folded(columns))?.name ?? "";
}

function* describeIndices(link: Link, table: string, definition: Definition): UserThread<Indices> {
  const found: Indices = { indices: [], constraints: [], uniqueColumns: new Set() };
  for (const [index, origin, unique, partial, sql] of yield* allRows(link, INDICES, table)) {
    const name = index as string;
    const parts = yield* allRows(link, "SELECT name FROM pragma_index_info(?) ORDER BY seqno", name);
    const columns = parts.flatMap(([column]) => (column as string | null) ?? []);
    const whole = partial === 0n && columns.length === parts.length;
    if (unique === 1n && whole && origin !== "pk") {
      found.constraints.push({ kind: "unique", name: constraintName(definition, "UNIQUE", columns), columns });
    }
    if (origin === "u" && columns.length === 1) found.uniqueColumns.add(columns[0]);
    if (origin !== "c") continue;
    const ordered = scanSql(sql as string, "sqlite").words.some((word) => word === "DESC" || word === "COLLATE");
    found.indices.push({ name, columns, special: unique === 1n || !whole || ordered });
  }
  return found;
}

interface Indices {
  readonly indices: schema.Index[];
  readonly constraints: schema.Constraint[];
  readonly uniqueColumns: Set<string>;
}

export function* describe(link: Link, wanted: string): UserThread<schema.Table | null> {
  const find = "SELECT name, sql FROM sqlite_master WHERE type = 'table' AND name = ? COLLATE NOCASE";
  const [found] = yield* allRows(link, find, wanted);
  if (!found) return null;
  const [name, sql] = found as string[];
  const definition = parseDefinition(sql, "sqlite");
  const { indices, constraints, uniqueColumns } = yield* describeIndices(link, name, definition);
  for (const { kind, name } of declaredConstraints(definition)) {
    if (kind === "CHECK") constraints.push({ kind: "check", name, columns: [] });
  }
  for (const [table, listed, ...actions] of (yield* allRows(link, FOREIGN_KEYS, name)) as string[][]) {
    const columns: string[] = JSON.parse(listed);
    const [onDelete, onUpdate] = actions.map(schema.referentialAction);
    const key = { name: constraintName(definition, "FOREIGN", columns), columns, table, targets: [] };
    constraints.push({ kind: "references", ...key, onDelete, onUpdate });
  }

  const numbered = scanSql(sql, "sqlite").words.includes("AUTOINCREMENT");
  const rows = yield* allRows(link, COLUMNS, name);
  const columns = rows.map((row): schema.Column => {
    const [column, stored, , written] = row as string[];
    const [, , notNull, , key, hidden] = row;
    const type = typeOf(stored);
    const fallback = written?.toUpperCase() === "NULL" ? null : written;
    const unique = uniqueColumns.has(column);
    return {
      name: column,
      type,
      stored,
      primaryKey: key !== 0n,
      // The row's own number is never NULL, whatever the table says.
      notNull: notNull !== 0n || (key !== 0n && stored === "INTEGER" && rows.every((row) => Number(row[4]) < 2)),
      unique,
      uniqueName:
        unique && itemFor(definition, column).find("UNIQUE")?.text.toUpperCase() === "UNIQUE" ? "" : undefined,
      autoIncrement: numbered && key !== 0n,
      default: fallback,
      computedDefault: fallback !== null && !schema.isLiteral(fallback, type.kind),
      generated: hidden !== 0n,
    };
  });
  // As `createTableText` spells it, and Storm too.
  const own = /^CREATE TABLE "[^"]*" \(".*\) STRICT$/s.test(sql);
  return { name, columns, indices, constraints, own };
}

/** SQLite refuses to make a table whose constraints name a missing column, but takes one in double quotes for text. */
export function* dependents(link: Link, table: string): UserThread<Dependent[]> {
  const all = `SELECT type, name, sql FROM sqlite_master
    WHERE type IN ('view', 'trigger') OR sql LIKE 'CREATE VIRTUAL%'
      OR (tbl_name = ? COLLATE NOCASE AND sql IS NOT NULL)`;
  return ((yield* allRows(link, all, table)) as string[][]).flatMap(([type, name, sql]): Dependent | Dependent[] => {
    if (type === "index") return { type, name, text: bodyOf(sql), followsRenames: true, isPart: true };
    if (type !== "table" || sql.startsWith("CREATE VIRTUAL"))
      return { type, name, text: sql, followsRenames: type !== "table" };
    return parseDefinition(sql, "sqlite").items.map(({ column, clauses }) => {
      const rules = clauses.filter(({ kind }) => ["CHECK", "UNIQUE", "FOREIGN", "GENERATED", "AS"].includes(kind));
      const text = `${column ?? ""} ${rules.map((rule) => bodyOf(rule.text)).join(" ")}`;
      const name = column ?? clauses[0].name ?? clauses[0].text;
      return { type: column ? "column" : "constraint", name, text, followsRenames: true, isPart: true };
    });
  });
}

export function* referrers(link: Link, target: string): UserThread<Referrer[]> {
  return ((yield* allRows(link, REFERRERS, target)) as string[][]).map(([table, sql, columns, targets]) => ({
    table,
    name: constraintName(parseDefinition(sql, "sqlite"), "FOREIGN", JSON.parse(columns)),
    targets: JSON.parse(targets),
  }));
}
