// The functions that typed queries call on SQLite, which has no dates or decimals, and checks no ranges.
// See `conversions.ts` of the extension. No table's definition calls them, since other programs lack them.
import type { Conversion } from "../conversions.ts";
import type { Value } from "../cursor.ts";
import { calculate, type Decimal, decimalText, parseDecimal, rescaled, sortKey } from "../decimal.ts";
import { SqlFailure } from "../failure.ts";
import type { NativeDatabase } from "./statement.ts";

const OPTIONS = { deterministic: true, useBigIntArguments: true, varargs: true };

function decimal(value: Value): Decimal {
  const number = typeof value === "object" ? undefined : parseDecimal(value);
  if (!number) throw new SqlFailure("other", `A DECIMAL column holds ${value}, which is no number.`);
  return number;
}

function arithmetic(a: Value, operator: Value, b: Value): Value {
  const result = calculate(decimal(a), operator as string, decimal(b));
  return result ? decimalText(result) : null;
}

function padded(value: Value, scale: Value): Value {
  const number = decimal(value);
  return decimalText(rescaled(number, Math.max(number.scale, Number(scale))));
}

export function defineFunctions(database: NativeDatabase, conversions: ReadonlyMap<string, Conversion>): void {
  const scalars: Record<string, (...args: Value[]) => Value> = {
    stormc_convert: (value, name) => (conversions.get(name as string) ?? ((same: Value): Value => same))(value),
    stormc_decimal: padded,
    stormc_round: (value, scale) => decimalText(rescaled(decimal(value), Number(scale))),
    stormc_calculate: arithmetic,
    stormc_order: (value) => sortKey(decimal(value)),
  };
  for (const [name, work] of Object.entries(scalars)) {
    database.function(name, OPTIONS, (...args: Value[]): Value => (args.includes(null) ? null : work(...args)));
  }
  const isLess = (a: Value, b: Value): boolean => sortKey(decimal(a)) < sortKey(decimal(b));
  const aggregates: Record<string, (sofar: Value, next: Value) => Value> = {
    stormc_sum: (sofar, next) => arithmetic(sofar, "+", next),
    stormc_min: (sofar, next) => (isLess(next, sofar) ? next : sofar),
    stormc_max: (sofar, next) => (isLess(sofar, next) ? next : sofar),
  };
  for (const [name, combine] of Object.entries(aggregates)) {
    const step = (sofar: Value, next: Value): Value =>
      sofar === null || next === null ? (sofar ?? next) : combine(sofar, next);
    database.aggregate(name, { ...OPTIONS, start: null, step });
  }
}
