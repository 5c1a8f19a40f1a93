import type { UserThread } from "@stormc/runtime";
import { columnText, type Dialect, nameList } from "../dialect.ts";
import { refusal, type TableChange } from "../differences.ts";
import { SqlFailure } from "../failure.ts";
import { allRows, type Link } from "../link.ts";
import * as schema from "../schema.ts";

/** An index holds 3072 bytes of a row, and a character may take four. */
const INDEXED_CHARACTERS = 768;
const LONGEST_VARCHAR = 16383;

const OF_TABLE = "table_schema = DATABASE() AND table_name = ?";
const COLUMNS = `
  SELECT column_name, column_type, is_nullable, column_default, extra, collation_name
  FROM information_schema.columns WHERE ${OF_TABLE} ORDER BY ordinal_position`;
const INDICES = `
  SELECT index_name, column_name, non_unique, index_type
  FROM information_schema.statistics WHERE ${OF_TABLE} ORDER BY index_name, seq_in_index`;
const FOREIGN_KEYS = `
  SELECT column_name FROM information_schema.key_column_usage WHERE ${OF_TABLE} AND referenced_table_name IS NOT NULL`;

/** Text compares by its exact characters, as in the other databases. Each product reads only its own comment. */
const TABLE_OPTIONS = " CHARACTER SET utf8mb4 /*!80017 COLLATE utf8mb4_0900_bin */ /*M! COLLATE utf8mb4_nopad_bin */";

function quote(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

function sizedType({ kind, size }: schema.ColumnType): schema.ColumnType {
  if (kind === "INTEGER") return { kind, size: size > 4 ? 8 : size || 4 };
  if (kind === "REAL") return { kind, size: size > 0 && size <= 4 ? 4 : 8 };
  return { kind, size: size > LONGEST_VARCHAR ? 0 : size };
}

function typeText(type: schema.ColumnType): string {
  const { kind, size } = sizedType(type);
  if (kind === "INTEGER") return ["TINYINT", "SMALLINT", "MEDIUMINT", "INT"][size - 1] ?? "BIGINT";
  if (kind === "REAL") return size === 4 ? "FLOAT" : "DOUBLE";
  if (kind === "TEXT") return size > 0 ? `VARCHAR(${size})` : "LONGTEXT";
  return size > 0 ? `VARBINARY(${size})` : "LONGBLOB";
}

function unescaped(text: string): string {
  const controls: Record<string, string> = { n: "\n", r: "\r", t: "\t", Z: "\x1a" };
  return text.replace(/\\([\s\S])|''/g, (_, escaped = "'"): string => controls[escaped] ?? escaped);
}

/** MariaDB reports a default as a literal. MySQL gives the bare text, or an expression that is escaped once more. */
function plainDefault(reported: string | null, extra: string, type: schema.ColumnType, maria: boolean): string | null {
  if (reported === null || (maria && reported === "NULL")) return null;
  if (type.kind !== "TEXT") return reported;
  if (!maria && !extra.includes("DEFAULT_GENERATED")) return schema.textLiteral(reported);
  const inner = /^(?:_\w+)?'([\s\S]*)'$/.exec(maria ? reported : unescaped(reported))?.[1];
  return inner === undefined ? reported : schema.textLiteral(unescaped(inner));
}

function* describe(link: Link, name: string): UserThread<schema.Table | null> {
  const rows = yield* allRows(link, COLUMNS, name);
  if (rows.length === 0) return null;
  const maria = ((yield* allRows(link, "SELECT VERSION()"))[0][0] as string).includes("MariaDB");
  const referring = (yield* allRows(link, FOREIGN_KEYS, name)).flat();
  const all = new Map<string, { name: string; columns: string[]; unique: boolean; special: boolean }>();
  for (const [index, column, repeats, method] of (yield* allRows(link, INDICES, name)) as string[][]) {
    const unique = Number(repeats) === 0;
    const special = unique || method !== "BTREE" || referring.includes(column);
    if (!all.has(index)) all.set(index, { name: index, columns: [], unique, special });
    if (column !== null) all.get(index)?.columns.push(column);
  }
  const key = all.get("PRIMARY")?.columns ?? [];
  all.delete("PRIMARY");
  const text = (value: unknown): unknown => (value instanceof Uint8Array ? Buffer.from(value).toString() : value);
  const columns = rows.map((row): schema.Column => {
    const [column, stored, nullable, fallback, extra, collation] = row.map(text) as string[];
    const type = schema.storedColumnType(stored);
    const uniqueName = [...all.values()].find((index) => index.unique && `${index.columns}` === column)?.name;
    if (uniqueName !== undefined) all.delete(uniqueName);
    return {
      name: column,
      type,
      stored: collation === null ? stored : `${stored} COLLATE ${collation}`,
      primaryKey: key.includes(column),
      notNull: nullable === "NO",
      unique: uniqueName !== undefined,
      uniqueName,
      autoIncrement: extra.includes("auto_increment"),
      default: plainDefault(fallback, extra, type, maria),
    };
  });
  return { name, columns, indices: [...all.values()] };
}

/** One statement, which the server carries out wholly or not at all. */
function* alter(link: Link, { current, desired, added, removed, changed, newKey }: TableChange): UserThread<void> {
  const { dialect } = link;
  const key = schema.keyOf(desired);
  const steps = [
    ...(newKey && current?.columns.some((column) => column.primaryKey) ? ["DROP PRIMARY KEY"] : []),
    ...changed.flatMap(({ from, to }) => (from.uniqueName && !to.unique ? `DROP INDEX ${quote(from.uniqueName)}` : [])),
    ...removed.map((column) => `DROP COLUMN ${quote(column.name)}`),
    ...changed.map(({ from, to }) => `MODIFY ${columnText(dialect, { ...to, unique: to.unique && !from.unique })}`),
    ...added.map((column) => `ADD COLUMN ${columnText(dialect, column)}`),
    ...(newKey && key.length > 0 ? [`ADD PRIMARY KEY (${nameList(dialect, key)})`] : []),
  ];
  yield* allRows(link, `ALTER TABLE ${quote(desired.name)} ${steps.join(", ")}`);
}

function isUnbounded({ kind, size }: schema.ColumnType): boolean {
  return (kind === "TEXT" || kind === "BLOB") && size === 0;
}

export const mysqlDialect: Dialect = {
  name: "mysql",
  begin: "BEGIN",
  autoIncrement: "AUTO_INCREMENT",
  lastRowId: "LAST_INSERT_ID()",
  tableOptions: TABLE_OPTIONS,
  quote,
  literal: (standard) => standard.replaceAll("\\", "\\\\"),
  typeText,
  describe,
  alter,
  dropIndex: (table, name) => `DROP INDEX ${quote(name)} ON ${quote(table)}`,

  // A key must have a limit.
  adapt(column, table) {
    const type = sizedType(column.type);
    const size = Math.min(255, Math.floor(INDEXED_CHARACTERS / (schema.keyOf(table).length || 1)));
    return schema.forServer(column, table, column.primaryKey && isUnbounded(type) ? { ...type, size } : type);
  },

  indexed(column, among) {
    const most = Math.floor((INDEXED_CHARACTERS - 2 * among) / among);
    const tooLong = isUnbounded(column.type) || column.type.size > most;
    return quote(column.name) + (tooLong ? `(${most})` : "");
  },

  define(column, soleKey) {
    const literal = column.default === null ? undefined : this.literal(column.default);
    return [
      column.stored ?? typeText(column.type),
      column.notNull ? "NOT NULL" : "NULL",
      // MySQL gives unbounded text a default only as an expression.
      ...(literal ? ["DEFAULT", isUnbounded(column.type) ? `(${literal})` : literal] : []),
      ...(column.autoIncrement ? ["AUTO_INCREMENT"] : []),
      ...(soleKey ? ["PRIMARY KEY"] : []),
    ].join(" ");
  },

  *tables(link) {
    const own =
      "SELECT table_name FROM information_schema.tables WHERE table_schema = DATABASE() AND table_type = 'BASE TABLE'";
    return (yield* allRows(link, own)).map(([name]) => name as string).sort();
  },

  *exclusively(link, work) {
    if (link.inTransaction) throw refusal("MySQL and MariaDB cannot migrate in a transaction without committing it.");
    // The name of a lock has at most 64 characters, and MySQL has no MD5 of its own from 9.6.
    const [[database]] = yield* allRows(link, "SELECT DATABASE()");
    const digest = process.getBuiltinModule("node:crypto").createHash("md5").update(String(database));
    const lock = `'stormc ${digest.digest("hex")}'`;
    const [[granted]] = yield* allRows(link, `SELECT GET_LOCK(${lock}, 3600)`);
    if (granted !== 1n) throw new SqlFailure("busy", "Another migration of this database has run for an hour.");
    try {
      yield* work();
    } finally {
      if (!link.lost) yield* allRows(link, `SELECT RELEASE_LOCK(${lock})`);
    }
  },
};
