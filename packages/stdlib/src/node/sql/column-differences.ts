// What it would take to make a column as it is declared.
import { shortTime } from "./conversions.ts";
import { decimalText, parseDecimal, shortest } from "./decimal.ts";
import type { Dialect } from "./dialect.ts";
import { refusal } from "./failure.ts";
import { type Column, type ColumnType, isNumberedKey, keyOf, type Table, typeName } from "./schema.ts";

export interface ColumnChange {
  readonly from: Column;
  /** It is `from` in all that is not to change. */
  readonly to: Column;
  readonly widened: boolean;
  readonly newDefault: boolean;
  readonly summary: readonly string[];
}

interface Context {
  readonly dialect: Dialect;
  readonly current: Table;
  readonly desired: Table;
  readonly newKey: boolean;
  /** Whether what a declaration could say, and does not, is to go. */
  readonly prunes: boolean;
  readonly allowRemoval: boolean;
}

/** The type that holds the values of both, if `stored` does not. No size means no limit. */
function widerType(stored: ColumnType, wanted: ColumnType): ColumnType | undefined {
  if (stored.kind !== wanted.kind || stored.size === 0) return undefined;
  if (stored.kind !== "DECIMAL") {
    return wanted.size === 0 || wanted.size > stored.size ? { ...stored, size: wanted.size } : undefined;
  }
  const [before, after] = [stored.scale ?? 0, wanted.scale ?? 0];
  const scale = Math.max(before, after);
  const size = Math.max(stored.size - before, wanted.size - after) + scale;
  return size > stored.size ? { ...stored, size, scale } : undefined;
}

/** The same for all the ways in which a database may write one literal. */
function meaning(literal: string, { kind, size }: ColumnType): string {
  const bare = literal.replace(/^'(.*)'$/s, "$1");
  switch (kind) {
    case "BOOLEAN":
    case "INTEGER":
    case "DECIMAL": {
      const number = parseDecimal({ true: "1", false: "0" }[bare.toLowerCase()] ?? bare);
      return number ? decimalText(shortest(number)) : bare;
    }
    case "REAL":
      // MariaDB tells only six digits of a Float.
      return size === 4 ? Math.fround(Number(bare)).toPrecision(6) : String(Number(bare));
    case "TIMESTAMP":
      return shortTime(bare);
    default:
      return bare;
  }
}

function hasNewDefault(from: Column, wanted: Column, place: string, context: Context): boolean {
  const { desired, prunes, allowRemoval } = context;
  if (from.generated) return false;
  if (wanted.default === null) {
    if (from.default === null || from.computedDefault || desired.partial) return false;
    // Our inserts give every column that is NOT NULL, so its default can matter only to other programs.
    return allowRemoval || (prunes && !wanted.notNull) || isNumberedKey(wanted, desired);
  }
  if (from.default === null) return true;
  if (!from.computedDefault) {
    const type = from.type.kind === "REAL" ? from.type : wanted.type;
    return wanted.computedDefault === true || meaning(from.default, type) !== meaning(wanted.default, type);
  }
  if (wanted.computedDefault) return false;
  if (allowRemoval) return true;
  throw refusal(
    `The column ${place} has the default ${from.default}, which its declared DEFAULT would replace. ` +
      "Leave that out, or use MigrationPolicy:allowRemoval.",
  );
}

function isNumbered(from: Column, wanted: Column, { current, desired, newKey }: Context): boolean {
  if (desired.partial || from.generated) return from.autoIncrement;
  if (wanted.autoIncrement) return from.autoIncrement || !from.computedDefault;
  // No declaration can ask for the numbering of any column but a sole key.
  const wasSoleKey = from.primaryKey && keyOf(current).length === 1;
  return from.autoIncrement && wanted.default === null && !(newKey && wasSoleKey);
}

function checkKind(from: Column, wanted: Column, place: string, { substitutes }: Dialect): void {
  const [stored, { kind }] = [from.type.kind, wanted.type];
  if (stored === kind || substitutes[kind]?.includes(stored)) return;
  const found = `The column ${place} has ${from.stored || "no type"} in the database, but is declared as ${kind}.`;
  const advice = stored === "" ? "Leave it out, and end the columns with '...'." : `Declare it ${typeName(from.type)}.`;
  throw refusal(`${found} ${advice}`);
}

/** Undefined if it is so already. Throws if it cannot be made so. */
export function compareColumn(from: Column, wanted: Column, context: Context): ColumnChange | undefined {
  const { current, desired } = context;
  const place = `${desired.name}.${from.name}`;
  checkKind(from, wanted, place, context.dialect);
  const wider = desired.partial || from.fixedType ? undefined : widerType(from.type, wanted.type);
  const newDefault = hasNewDefault(from, wanted, place, context);
  // SQLite would leave a key NULL that it does not number.
  const keepsNull = from.generated || (desired.partial && !isNumberedKey(wanted, desired));
  const isUnique =
    from.unique ||
    current.constraints.some(({ kind, columns }) => kind === "unique" && `${columns}` === from.name) ||
    (!context.newKey && `${keyOf(current)}` === from.name);
  const dropsUnique = !wanted.unique && context.prunes && from.uniqueName !== undefined;
  const to: Column = {
    ...from,
    type: wider ?? from.type,
    primaryKey: wanted.primaryKey,
    notNull: keepsNull ? from.notNull : wanted.notNull,
    unique: wanted.unique && !isUnique ? true : from.unique && !dropsUnique,
    autoIncrement: isNumbered(from, wanted, context),
    ...(newDefault && { default: wanted.default, computedDefault: wanted.computedDefault }),
  };
  const summary = [
    wider && "is wider",
    newDefault && "has another default",
    from.notNull !== to.notNull && `${to.notNull ? "no longer allows" : "allows"} NULL`,
    from.unique !== to.unique && `is ${to.unique ? "" : "no longer "}UNIQUE`,
    from.autoIncrement !== to.autoIncrement && `is ${to.autoIncrement ? "" : "no longer "}numbered automatically`,
  ].flatMap((difference) => (difference ? `${place} ${difference}` : []));
  return summary.length > 0 ? { from, to, widened: wider !== undefined, newDefault, summary } : undefined;
}
