// What MySQL and MariaDB call the types of columns, and their limits on sizes.
import {
  type Column,
  type ColumnType,
  foreignKeysOf,
  keyOf,
  storedColumnType,
  type Table,
  typeName,
} from "../schema.ts";

/** An index holds 3072 bytes of a row, and a character may take four. */
const INDEXED_CHARACTERS = 768;
const LONGEST_VARCHAR = 16383;
const LONGEST_CHAR = 255;
/** All columns count towards this, the unbounded ones only with their pointers. */
const ROW_BYTES = 65535;

export function quote(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

export function isUnbounded({ kind, size }: ColumnType): boolean {
  return (kind === "TEXT" || kind === "BLOB") && size === 0;
}

function sizedType(type: ColumnType): ColumnType {
  const { kind, size } = type;
  if (kind === "INTEGER") return { ...type, size: size > 4 ? 8 : size || 4 };
  if (kind === "REAL") return { kind, size: size > 0 && size <= 4 ? 4 : 8 };
  return size > LONGEST_VARCHAR ? { kind, size: 0 } : type;
}

export function typeText(type: ColumnType): string {
  const { kind, size, unsigned } = sizedType(type);
  const sign = unsigned ? " UNSIGNED" : "";
  if (kind === "INTEGER") return (["TINYINT", "SMALLINT", "MEDIUMINT", "INT"][size - 1] ?? "BIGINT") + sign;
  if (kind === "REAL") return size === 4 ? "FLOAT" : "DOUBLE";
  if (kind === "TEXT") return size > 0 ? `VARCHAR(${size})` : "LONGTEXT";
  if (kind === "BLOB") return size > 0 ? `VARBINARY(${size})` : "LONGBLOB";
  if (kind === "TIMESTAMP") return "DATETIME(6)";
  // MySQL has no such type, and MariaDB's own sorts in another order.
  return kind === "UUID" ? "CHAR(36)" : typeName(type);
}

/** From a `column_type` of the catalogue. */
export function reportedType(reported: string): Pick<Column, "type" | "fixedType"> {
  const name = reported.replace(/ (unsigned|zerofill|\/\*.*\*\/)/g, "");
  if (/^(enum|set)\(|^(tinytext|json)$/.test(name)) return { type: { kind: "TEXT", size: 0 }, fixedType: true };
  if (name === "tinyblob") return { type: { kind: "BLOB", size: 0 }, fixedType: true };
  const type = storedColumnType(name);
  return {
    type: { ...type, unsigned: reported.includes(" unsigned"), zoned: name.startsWith("timestamp") },
    // The first is what BOOLEAN stands for.
    fixedType: name === "tinyint(1)" || reported.includes(" zerofill") || (type.kind === "REAL" && name !== reported),
  };
}

function rowBytes({ kind, size }: ColumnType): number {
  if (isUnbounded({ kind, size })) return 12;
  if (kind === "TEXT" || kind === "CHAR") return 4 * size + 2;
  if (kind === "BLOB") return size + 2;
  return kind === "UUID" ? 4 * 36 : size || 8;
}

/** A primary or a foreign key must have a limit. */
function keyedType({ name, type, primaryKey }: Column, table: Table): ColumnType {
  const sized = sizedType(type);
  const key = primaryKey ? keyOf(table) : foreignKeysOf(table).find(({ columns }) => columns.includes(name))?.columns;
  if (!key || !isUnbounded(sized)) return sized;
  return { ...sized, size: Math.min(LONGEST_CHAR, Math.floor(INDEXED_CHARACTERS / key.length)) };
}

/** The type of a declared column. Where the row has no room for them all, the last long ones become unbounded. */
export function adaptedType(column: Column, table: Table): ColumnType {
  const types = table.columns.map((each) => keyedType(each, table));
  const nullFlags = Math.ceil(table.columns.filter((each) => !each.notNull).length / 8);
  let excess = types.reduce((sum, type) => sum + rowBytes(type), nullFlags) - ROW_BYTES;
  for (let at = types.length - 1; at >= 0 && excess > 0; at--) {
    if (types[at].size <= INDEXED_CHARACTERS) continue;
    const unbounded = { kind: types[at].kind, size: 0 };
    excess -= rowBytes(types[at]) - rowBytes(unbounded);
    types[at] = unbounded;
  }
  return types[table.columns.indexOf(column)];
}

export function indexedPrefix(type: ColumnType, among: number): number | undefined {
  const most = Math.floor((INDEXED_CHARACTERS - 2 * among) / among);
  return isUnbounded(type) || type.size > most ? most : undefined;
}
