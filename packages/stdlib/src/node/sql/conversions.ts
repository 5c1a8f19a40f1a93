// Dates, UUIDs and decimals are text in Storm. Here each gets its one spelling on the way to the database, and a value
// that its column would not give back is refused, in the same words on every database.
import type { Value } from "./cursor.ts";
import { type Decimal, decimalText, parseDecimal, rescaled, shortest, wholeDigits } from "./decimal.ts";
import type { Dialect, DialectName } from "./dialect.ts";
import { SqlFailure } from "./failure.ts";
import { type Column, type ColumnType, type Kind, type Table, typeName } from "./schema.ts";

/** Takes no NULL. Throws if the value will not do. */
export type Conversion = (value: Value) => Value;

/** Gives undefined if the value will not do. */
type Attempt = (value: Value) => Value | undefined;

const SHOWN_CHARACTERS = 48;
/** Every decimal with so many digits has a Double of its own. */
const DOUBLE_DIGITS = 15;
const TIMESTAMP = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d)?(?:\.(\d{1,6})0*)?(Z|[-+]\d\d(?::?\d\d)?)?)?$/;
const NUMERAL = /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i;

const FORMS: Partial<Record<Kind, string>> = {
  DATE: "a date such as 2030-01-31",
  TIMESTAMP: "a time such as 2030-01-31 23:59:00",
  UUID: "a UUID such as 123e4567-e89b-12d3-a456-426614174000",
  DECIMAL: "a number such as 12.50",
};

/** A time with an offset is moved to UTC. */
function timestampText(value: Value): string | undefined {
  const [, day, minute = "00:00", second = ":00", fraction = "", zone = "Z"] = TIMESTAMP.exec(String(value)) ?? [];
  const written = `${day}T${minute}${second}`;
  // JavaScript would take February 30 for a day in March.
  if (new Date(`${written}Z`).toJSON()?.startsWith(written) !== true) return undefined;
  const offset = zone === "Z" ? zone : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}`;
  const utc: string | null = new Date(written + offset).toJSON();
  if (utc === null || !/^(?!0000)\d{4}-/.test(utc)) return undefined;
  return `${utc.slice(0, 10)} ${utc.slice(11, 19)}${`.${fraction}`.replace(/\.?0*$/, "")}`;
}

/** A time as a database writes it, without the zone of UTC and the zeros at the end of its fraction. */
export function shortTime(text: string): string {
  return text.replace(/\+00$/, "").replace(/(\.\d*[1-9])0*$|\.0+$/, "$1");
}

function decimalOf(value: Value): Decimal | undefined {
  return typeof value === "object" ? undefined : parseDecimal(value);
}

/** MySQL would calculate with text as with a Double. */
function decimalValue(number: Decimal | undefined, dialect: DialectName): Value | undefined {
  return number && (dialect === "mysql" ? { decimal: decimalText(number) } : decimalText(number));
}

function spelling(kind: Kind, dialect: DialectName): Attempt {
  switch (kind) {
    case "DATE":
      return (value) => (String(value).length === 10 ? timestampText(value)?.slice(0, 10) : undefined);
    case "TIMESTAMP":
      return timestampText;
    case "UUID":
      return (value) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.exec(String(value).toLowerCase())?.[0];
    default:
      return (value) => decimalValue(decimalOf(value), dialect);
  }
}

function shown(value: Value): string {
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > SHOWN_CHARACTERS ? `${value.slice(0, SHOWN_CHARACTERS)}...` : value);
}

function insisting(attempt: Attempt, complaint: (value: string) => string): Conversion {
  return (value) => {
    const converted = attempt(value);
    if (converted === undefined) throw new SqlFailure("constraint", complaint(shown(value)));
    return converted;
  };
}

/** For values that are compared or calculated with, by the names of their kinds. */
export function kindConversions(dialect: DialectName): [string, Conversion][] {
  return Object.entries(FORMS).map(([kind, form]) => [
    kind,
    insisting(spelling(kind as Kind, dialect), (value) => `The query needs ${form}, and not ${value}.`),
  ]);
}

/** What a column takes, in words and as a test. */
type Rule = readonly [takes: string, attempt: Attempt];

function integerRule({ size, unsigned }: ColumnType, stored: ColumnType): Rule {
  const bits = size > 4 ? 64n : 32n;
  const least = unsigned ? 0n : -(1n << (bits - 1n));
  // Only MySQL has integers above those of a Long.
  const most = (1n << (unsigned && (bits === 32n || stored.unsigned) ? bits : bits - 1n)) - 1n;
  const fits = (value: Value): boolean => typeof value === "bigint" && value >= least && value <= most;
  return [`integers from ${least} to ${most}`, (value) => (fits(value) ? value : undefined)];
}

function decimalRule(declared: ColumnType, stored: Column, dialect: DialectName): Rule {
  const { size, scale = 0 } = declared;
  const sized = stored.type.kind === "DECIMAL" && stored.type.size > 0;
  const after = sized ? Math.min(scale, stored.type.scale ?? 0) : scale;
  const asDouble = dialect === "sqlite" && prefersNumbers(stored);
  const attempt: Attempt = (value) => {
    const number = decimalOf(value);
    const short = number && shortest(number);
    if (!short || short.scale > after || wholeDigits(short) > size - scale) return undefined;
    if (asDouble && wholeDigits(short) + short.scale > DOUBLE_DIGITS) return undefined;
    return decimalValue(rescaled(short, scale), dialect);
  };
  const limit = asDouble && size > DOUBLE_DIGITS ? `, and in this table ${DOUBLE_DIGITS} in all` : "";
  return [`numbers with at most ${size - scale} digits before the point and ${after} after it${limit}`, attempt];
}

/** A server would round or cut the digits that its column lacks. */
function timestampRule({ scale = 6 }: ColumnType): Rule {
  const attempt: Attempt = (value) => {
    const text = timestampText(value);
    return text !== undefined && (text.split(".")[1] ?? "").length <= scale ? text : undefined;
  };
  return [`${FORMS.TIMESTAMP}, with at most ${scale} digits after the point`, attempt];
}

function textRule(most: number, padded: boolean): Rule {
  const fits = (text: string): boolean =>
    !(padded && text.endsWith(" ")) && (most === 0 || text.length <= most || [...text].length <= most);
  const limit = most > 0 ? ` of at most ${most} characters` : "";
  const takes = `text${limit}${padded ? " that does not end in a space" : ""}`;
  return [takes, (value) => (fits(String(value)) ? value : undefined)];
}

/** SQLite would store NULL for a NaN, and MySQL has no infinity either. */
function realRule(dialect: DialectName): Rule {
  if (dialect === "sqlite") return ["numbers", (value) => (Number.isNaN(value) ? undefined : value)];
  return ["finite numbers", (value) => (Number.isFinite(Number(value)) ? value : undefined)];
}

/** Of a column on SQLite. Such a one would store "007" as 7. */
function prefersNumbers({ type, stored }: Column): boolean {
  return type.kind !== "TEXT" && type.kind !== "BLOB" && stored !== "";
}

const NO_NUMERALS: Rule = ["only text that is no number", (value) => (NUMERAL.test(String(value)) ? undefined : value)];

/** Undefined if the column gives back whatever it takes. */
function ruleFor(dialect: DialectName, declared: ColumnType, adapted: ColumnType, stored: Column): Rule | undefined {
  const onServer = dialect !== "sqlite";
  // A server's column has its own ways, whatever it is declared as.
  const kind = declared.kind === "TEXT" && onServer ? stored.type.kind : declared.kind;
  switch (kind) {
    case "INTEGER":
      return integerRule(declared, stored.type);
    case "REAL":
      return dialect === "postgres" ? undefined : realRule(dialect);
    case "DECIMAL":
      return decimalRule(declared, stored, dialect);
    case "TIMESTAMP":
      return timestampRule(stored.type);
    case "DATE":
    case "UUID":
      return [FORMS[kind] as string, spelling(kind, dialect)];
    case "CHAR":
      return textRule(declared.size, true);
    case "TEXT": {
      if (!onServer) return prefersNumbers(stored) ? NO_NUMERALS : undefined;
      // A server cuts off the spaces that do not fit, and cannot be told the sizes of very long columns.
      const most = stored.type.size || (adapted.size === 0 ? declared.size : 0);
      return most > 0 ? textRule(most, false) : undefined;
    }
    default:
      return undefined;
  }
}

/** For the values that are stored in a column, if it needs one. */
export function columnConversion(
  dialect: Dialect,
  table: Table,
  declared: Column,
  stored: Column,
): Conversion | undefined {
  const rule = ruleFor(dialect.name, declared.type, dialect.adapt(declared, table).type, stored);
  const place = `${table.name}.${declared.name}`;
  return rule && insisting(rule[1], (value) => `The column ${place} cannot hold ${value}: it takes ${rule[0]}.`);
}

/** The compiler calls a column's conversion the same. */
export function conversionName(table: Table, { name, type }: Column): string {
  return `${table.name}.${name} ${typeName(type)}`;
}
