// Reads the catalogue of MySQL and MariaDB.
import type { UserThread } from "@stormc/runtime";
import type { Dependent, Referrer } from "../dialect.ts";
import { orFailure, SqlFailure } from "../failure.ts";
import { allRows, type Link } from "../link.ts";
import * as schema from "../schema.ts";
import { indexedPrefix, quote, reportedType } from "./types.ts";

const OF_TABLE = "table_schema = DATABASE() AND table_name = ?";
const COLUMNS = `
  SELECT column_name, column_type, is_nullable, column_default, extra
  FROM information_schema.columns WHERE ${OF_TABLE} ORDER BY ordinal_position`;
const INDICES = `
  SELECT index_name, column_name, non_unique, index_type, sub_part, collation, index_comment
  FROM information_schema.statistics WHERE ${OF_TABLE} ORDER BY index_name, seq_in_index`;
const FOREIGN_KEYS = `
  SELECT constraint_name, column_name, referenced_table_name FROM information_schema.key_column_usage
  WHERE ${OF_TABLE} AND referenced_table_name IS NOT NULL ORDER BY ordinal_position`;
const ACTIONS = `
  SELECT constraint_name, delete_rule, update_rule FROM information_schema.referential_constraints
  WHERE constraint_schema = DATABASE() AND table_name = ?`;
const CHECKS = `
  SELECT constraint_name FROM information_schema.table_constraints WHERE ${OF_TABLE} AND constraint_type = 'CHECK'`;
/** The collations of `tableOptions` are no server's default. */
const OWN = `
  SELECT 1 FROM information_schema.tables
  WHERE ${OF_TABLE} AND table_collation IN ('utf8mb4_nopad_bin', 'utf8mb4_0900_bin')`;
const REFERRERS = `
  SELECT constraint_name, table_name, referenced_column_name FROM information_schema.key_column_usage
  WHERE referenced_table_schema = DATABASE() AND referenced_table_name = ? ORDER BY ordinal_position`;
const PROGRAMS: readonly string[] = [
  "SELECT 'view', table_name, view_definition FROM information_schema.views WHERE table_schema = DATABASE()",
  `SELECT 'trigger', trigger_name, CONCAT(event_object_table, ' ', action_statement) FROM information_schema.triggers
    WHERE trigger_schema = DATABASE()`,
  `SELECT 'routine', routine_name, routine_definition FROM information_schema.routines
    WHERE routine_schema = DATABASE()`,
  "SELECT 'event', event_name, event_definition FROM information_schema.events WHERE event_schema = DATABASE()",
];

/** MySQL gives some of its catalogue as blobs. A NULL stays one. */
export function* textRows(link: Link, sql: string, ...args: string[]): UserThread<string[][]> {
  const text = (value: unknown): unknown => (value instanceof Uint8Array ? Buffer.from(value).toString() : value);
  return (yield* allRows(link, sql, ...args)).map((row) => row.map(text) as string[]);
}

export function* isMariaDb(link: Link): UserThread<boolean> {
  return (yield* textRows(link, "SELECT VERSION()"))[0][0].includes("MariaDB");
}

/** The rows with the same first column, in order. */
function grouped(rows: readonly string[][]): string[][][] {
  const groups = new Map<string, string[][]>();
  for (const row of rows) groups.set(row[0], [...(groups.get(row[0]) ?? []), row]);
  return [...groups.values()];
}

function unescaped(text: string): string {
  const controls: Record<string, string> = { n: "\n", r: "\r", t: "\t", Z: "\x1a", 0: "\0" };
  return text.replace(/\\([\s\S])|''/g, (_, escaped = "'"): string => controls[escaped] ?? escaped);
}

/** MariaDB reports a default as a literal. MySQL gives the bare text, or an expression that is escaped once more. */
function plainDefault(reported: string | null, extra: string, type: schema.ColumnType, maria: boolean): string | null {
  if (reported === null || (maria && reported === "NULL")) return null;
  if (["INTEGER", "REAL", "DECIMAL"].includes(type.kind)) return reported;
  if (!maria && !extra.includes("DEFAULT_GENERATED")) return schema.textLiteral(reported);
  const inner = /^(?:_\w+)?'((?:[^'\\]|\\.|'')*)'$/s.exec(maria ? reported : unescaped(reported))?.[1];
  return inner === undefined ? reported : schema.textLiteral(unescaped(inner));
}

/** The catalogue has `?` for a character of four bytes. So we let the default fill a copy of its column. */
function* withExactDefault(link: Link, table: string, column: schema.Column): UserThread<schema.Column> {
  if (column.computedDefault || !column.default?.includes("?")) return column;
  const copy = quote("stormc (default)");
  const make = `CREATE TEMPORARY TABLE ${copy} SELECT ${quote(column.name)} FROM ${quote(table)} LIMIT 0`;
  if ((yield* orFailure(allRows(link, make))) instanceof SqlFailure) return column;
  try {
    yield* allRows(link, `INSERT INTO ${copy} VALUES ()`);
    const [[value]] = yield* textRows(link, `SELECT * FROM ${copy}`);
    return { ...column, default: schema.textLiteral(value) };
  } finally {
    if (!link.lost) yield* allRows(link, `DROP TEMPORARY TABLE ${copy}`);
  }
}

function* describeConstraints(link: Link, table: string): UserThread<schema.Constraint[]> {
  const actions = yield* textRows(link, ACTIONS, table);
  const keys = grouped(yield* textRows(link, FOREIGN_KEYS, table)).map((parts): schema.Constraint => {
    const [[name, , table]] = parts;
    const [onDelete, onUpdate] = (actions.find(([key]) => key === name) ?? []).slice(1).map(schema.referentialAction);
    return { kind: "references", name, columns: parts.map((part) => part[1]), table, targets: [], onDelete, onUpdate };
  });
  const checks = yield* textRows(link, CHECKS, table);
  return [...keys, ...checks.map(([name]): schema.Constraint => ({ kind: "check", name, columns: [] }))];
}

interface StoredIndex extends schema.Index {
  readonly unique: boolean;
  /** It has no order, comment or prefix but what we would give it. */
  readonly plain: boolean;
}

function storedIndex(parts: readonly string[][], types: ReadonlyMap<string, schema.ColumnType>): StoredIndex {
  const [[name, , repeats, method, , , comment]] = parts;
  const unique = Number(repeats) === 0;
  const isPlain = ([, column, , , prefix, order]: string[]): boolean => {
    const type = types.get(column);
    return (
      type !== undefined && order !== "D" && (prefix === null || Number(prefix) === indexedPrefix(type, parts.length))
    );
  };
  const plain = parts.every(isPlain) && comment === "" && (method === "BTREE" || unique);
  return { name, columns: parts.flatMap(([, column]) => column ?? []), unique, plain };
}

export function* describe(link: Link, name: string): UserThread<schema.Table | null> {
  const rows = yield* textRows(link, COLUMNS, name);
  if (rows.length === 0) return null;
  const maria = yield* isMariaDb(link);
  const types = new Map(rows.map(([column, stored]) => [column, reportedType(stored).type]));
  const all = grouped(yield* textRows(link, INDICES, name)).map((parts) => storedIndex(parts, types));
  const key = all.find((index) => index.name === "PRIMARY")?.columns ?? [];
  const others = all.filter((index) => index.name !== "PRIMARY");
  const columns: schema.Column[] = [];
  for (const [column, stored, nullable, reported, extra] of rows) {
    const { type, fixedType } = reportedType(stored);
    const fallback = plainDefault(reported, extra, type, maria);
    const unique = others.filter((index) => index.unique && schema.sameNames(index.columns, [column]));
    // An index that is given no name takes its column's, with a number if need be.
    const isUnnamed = ({ name }: StoredIndex): boolean => name === column || name.replace(/_\d+$/, "") === column;
    const found: schema.Column = {
      name: column,
      type,
      stored,
      fixedType,
      primaryKey: key.includes(column),
      notNull: nullable === "NO",
      unique: unique.length > 0,
      uniqueName: unique.find((index) => index.plain && isUnnamed(index))?.name,
      autoIncrement: extra.includes("auto_increment"),
      default: fallback,
      computedDefault: fallback !== null && !schema.isLiteral(fallback, type.kind),
      generated: /(VIRTUAL|STORED) GENERATED/.test(extra),
      invisible: extra.includes("INVISIBLE"),
    };
    columns.push(yield* withExactDefault(link, name, found));
  }
  const constraints = yield* describeConstraints(link, name);
  // A foreign key must keep an index that starts with its columns.
  const referring = schema.foreignKeysOf({ constraints }).map((key) => key.columns[0]);
  for (const { name, columns, unique } of others) if (unique) constraints.push({ kind: "unique", name, columns });
  const indices = others
    .filter((index) => !index.name.startsWith(schema.DECLARED_PREFIX) && !(index.unique && index.columns.length === 1))
    .map((index) => ({ ...index, special: index.unique || !index.plain || referring.includes(index.columns[0]) }));
  return { name, columns, indices, constraints, own: (yield* allRows(link, OWN, name)).length > 0 };
}

/** The server follows no rename into any of these, and takes a dropped column out of an index in silence. */
export function* dependents(link: Link, table: string): UserThread<Dependent[]> {
  const found: Dependent[] = [];
  for (const query of PROGRAMS) {
    for (const [type, name, text] of yield* textRows(link, query)) {
      found.push({ type, name, text: text ?? "", followsRenames: false });
    }
  }
  for (const parts of grouped(yield* textRows(link, INDICES, table))) {
    const [[name]] = parts;
    const text = parts.map(([, column]) => column).join();
    if (name !== "PRIMARY") found.push({ type: "index", name, text, followsRenames: true, isPart: true });
  }
  return found;
}

export function* referrers(link: Link, target: string): UserThread<Referrer[]> {
  return grouped(yield* textRows(link, REFERRERS, target)).map((parts) => {
    const [[name, table]] = parts;
    return { table, name, targets: parts.map((part) => part[2]) };
  });
}
