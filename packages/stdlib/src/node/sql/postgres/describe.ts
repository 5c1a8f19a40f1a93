// Reads PostgreSQL's catalogue.
import type { UserThread } from "@stormc/runtime";
import type { Dependent, Referrer } from "../dialect.ts";
import { allRows, type Link } from "../link.ts";
import * as schema from "../schema.ts";

/** Nothing else tells a table that a declaration has made. This is stored data, and must stay as it is. */
export const OWN_COMMENT = "Made by a DATABASE declaration of stormc";

/** The names of a table's columns with these numbers, as JSON. */
function namesOf(table: string, numbers: string): string {
  return `(SELECT coalesce(json_agg(attname ORDER BY place), '[]')::text
    FROM unnest(${numbers}) WITH ORDINALITY AS part(number, place)
    JOIN pg_attribute ON attrelid = ${table} AND attnum = number)`;
}

const COLUMNS = `
  SELECT attname::text, format_type(atttypid, atttypmod), pg_get_expr(adbin, adrelid),
    CASE WHEN typtype = 'd' THEN format_type(typbasetype, typtypmod) END,
    attnotnull, attidentity != '', attgenerated != ''
  FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
  WHERE attrelid = $1::oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum`;

/** An index is plain if its definition ends in nothing but the names of its columns, and nothing else hangs on it. */
const INDICES = `
  SELECT relname::text, contype::text, ${namesOf("indrelid", "indkey[0:indnkeyatts - 1]")},
    indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL,
    substring(pg_get_indexdef(indexrelid) FROM ' USING btree [(](.*)[)]$') = (
      SELECT string_agg(quote_ident(attname), ', ' ORDER BY place)
      FROM unnest(indkey) WITH ORDINALITY AS part(number, place)
      JOIN pg_attribute ON attrelid = indrelid AND attnum = number
    ) AND indimmediate AND NOT (indisclustered OR indisreplident OR relispartition) AND reltablespace = 0
      AND obj_description(indexrelid, 'pg_class') IS NULL,
    indisunique
  FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid
    LEFT JOIN pg_constraint ON conindid = indexrelid AND conrelid = indrelid AND contype IN ('p', 'u', 'x')
  WHERE indrelid = $1::oid ORDER BY indexrelid`;

const CONSTRAINTS = `
  SELECT conname::text, ${namesOf("conrelid", "conkey")}, relname::text, confdeltype::text, confupdtype::text
  FROM pg_constraint LEFT JOIN pg_class ON pg_class.oid = confrelid WHERE conrelid = $1::oid AND contype IN ('c', 'f')`;

/** The server keeps views and rules whole by itself. It drops an index or a constraint with any of its columns. */
const DEPENDENTS = `
  SELECT 'trigger', tgname::text, $1::text || ' ' || prosrc || ' ' || encode(tgargs, 'escape')
  FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid WHERE tgrelid = to_regclass($1) AND NOT tgisinternal
  UNION ALL SELECT 'function', proname::text, prosrc FROM pg_proc
  WHERE pronamespace NOT IN ('pg_catalog'::regnamespace, 'information_schema'::regnamespace)
  UNION ALL SELECT 'index', relname::text, substring(pg_get_indexdef(indexrelid) FROM '[(].*')
  FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid WHERE indrelid = to_regclass($1) AND NOT indisprimary
  UNION ALL SELECT 'constraint', conname::text, ${namesOf("conrelid", "conkey")}
  FROM pg_constraint WHERE conrelid = to_regclass($1) AND contype IN ('c', 'f')`;

const REFERRERS = `
  SELECT conrelid::regclass::text, conname::text, ${namesOf("confrelid", "confkey")}
  FROM pg_constraint WHERE confrelid = to_regclass($1)`;

const ACTIONS: Readonly<Record<string, string>> = { c: "CASCADE", n: "SET NULL", d: "SET DEFAULT" };

function typeOf(stored: string): schema.ColumnType {
  const [, digits = "6", zone] = /^timestamp(?:\((\d)\))? (with|without) time zone$/.exec(stored) ?? [];
  if (zone) return { kind: "TIMESTAMP", size: 0, scale: Number(digits), zoned: zone === "with" };
  return schema.storedColumnType({ real: "FLOAT4", integer: "INT4" }[stored] ?? stored);
}

/** The server writes a default back with casts, and a negative number in quotes. */
function plainDefault(expression: string, type: schema.ColumnType): string {
  const literal = /^('(?:[^']|'')*')::[a-z ]+$/.exec(expression)?.[1];
  if (literal === undefined) return expression;
  return type.kind === "INTEGER" || type.kind === "REAL" ? literal.slice(1, -1) : literal;
}

function* describeConstraints(link: Link, table: bigint): UserThread<schema.Constraint[]> {
  const rows = (yield* allRows(link, CONSTRAINTS, table)) as string[][];
  return rows.map(([name, listed, table, ...actions]): schema.Constraint => {
    const columns: string[] = JSON.parse(listed);
    const [onDelete, onUpdate] = actions.map((action) => ACTIONS[action] ?? null);
    if (table === null) return { kind: "check", name, columns };
    return { kind: "references", name, columns, table, targets: [], onDelete, onUpdate };
  });
}

export function* describe(link: Link, name: string): UserThread<schema.Table | null> {
  const find = `SELECT oid::int8, obj_description(oid, 'pg_class') FROM pg_class
    WHERE oid = to_regclass($1) AND relkind IN ('r', 'p')`;
  const [found] = yield* allRows(link, find, schema.doubleQuoted(name));
  if (!found) return null;
  const all = (yield* allRows(link, INDICES, found[0])).map(([index, constraint, columns, whole, plain, unique]) => ({
    name: index as string,
    constraint,
    columns: JSON.parse(columns as string) as string[],
    keepsUnique: whole === 1n && constraint !== "p",
    plain: plain === 1n,
    special: plain !== 1n || unique === 1n,
  }));
  const key = all.find((index) => index.constraint === "p");
  const columns = (yield* allRows(link, COLUMNS, found[0])).map((row): schema.Column => {
    const [column, stored, expression, baseType] = row as string[];
    const [notNull, identity, generated] = row.slice(4).map((flag) => flag === 1n);
    const type = typeOf(baseType ?? stored);
    const serial = expression?.startsWith("nextval(") ?? false;
    const fallback = expression === null || serial || generated ? null : plainDefault(expression, type);
    const unique = all.filter((each) => each.constraint === "u" && schema.sameNames(each.columns, [column]));
    return {
      name: column,
      type,
      stored,
      fixedType: baseType !== null,
      primaryKey: key?.columns.includes(column) ?? false,
      notNull,
      unique: unique.length > 0,
      // So the server ends the name of a constraint that is given none.
      uniqueName: unique.find((each) => each.plain && /_key\d*$/.test(each.name))?.name,
      autoIncrement: serial || identity,
      default: fallback,
      computedDefault: fallback !== null && !schema.isLiteral(fallback, type.kind),
      generated,
    };
  });
  const constraints: schema.Constraint[] = [
    ...all.filter((each) => each.keepsUnique).map(({ name, columns }) => ({ kind: "unique" as const, name, columns })),
    ...(yield* describeConstraints(link, found[0] as bigint)),
  ];
  const indices = all.filter((index) => index.constraint === null);
  return { name, columns, indices, constraints, primaryKeyName: key?.name, own: found[1] === OWN_COMMENT };
}

export function* dependents(link: Link, table: string): UserThread<Dependent[]> {
  const rows = (yield* allRows(link, DEPENDENTS, schema.doubleQuoted(table))) as string[][];
  return rows.map(([type, name, text]) => {
    const isPart = type === "index" || type === "constraint";
    return { type, name, text, followsRenames: isPart, isPart };
  });
}

export function* referrers(link: Link, target: string): UserThread<Referrer[]> {
  const rows = (yield* allRows(link, REFERRERS, schema.doubleQuoted(target))) as string[][];
  return rows.map(([table, name, targets]) => ({ table, name, targets: JSON.parse(targets) }));
}
