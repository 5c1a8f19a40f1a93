// JSON as plain data, which is what a JsonValue holds until a program takes it apart. Plain data never changes once it
// is complete, so values, their clones and objects with the same keys all share it.

/** A whole `number` is an integer, and is safe. A `bigint` is any other integer. */
export type Plain = null | boolean | string | number | bigint | WholeDouble | Plain[] | PlainObject;

/** A floating-point number without a fraction, such as `1.0`. */
export interface WholeDouble {
  readonly whole: number;
}

export interface PlainObject {
  readonly keys: readonly string[];
  readonly values: readonly Plain[];
}

/** How many arrays and objects may lie inside each other. */
export const jsonNestingLimit = 1000;

export const emptyJsonArray: Plain = [];
export const emptyJsonObject: Plain = { keys: [], values: [] };

/** The elements of `JsonKind` in json/plain.bs. */
const PlainKind = { null: 0, bool: 1, integer: 2, double: 3, str: 4, array: 5, object: 6 } as const;

export function jsonKind(data: Plain): number {
  if (typeof data === "string") return PlainKind.str;
  if (typeof data === "number") return Number.isInteger(data) ? PlainKind.integer : PlainKind.double;
  if (typeof data !== "object") return typeof data === "boolean" ? PlainKind.bool : PlainKind.integer;
  if (data === null) return PlainKind.null;
  if (Array.isArray(data)) return PlainKind.array;
  return "keys" in data ? PlainKind.object : PlainKind.double;
}

export function jsonInteger(value: bigint): Plain {
  const rounded = Number(value);
  return Number.isSafeInteger(rounded) ? rounded : value;
}

export function jsonDouble(value: number): Plain {
  return Number.isInteger(value) ? { whole: value } : value;
}

/** The shortest decimal that stands for the Float, so that `0.1f` is not written as 0.10000000149011612. */
export function shortestFloat(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  for (let digits = 6; ; digits++) {
    const decimal = Number(value.toPrecision(digits));
    if (Math.fround(decimal) === value) return decimal;
  }
}

export function jsonFloat(value: number): Plain {
  return jsonDouble(shortestFloat(value));
}

export function jsonNumber(data: number | bigint | WholeDouble): number {
  return typeof data === "object" ? data.whole : Number(data);
}

/** Up to this many keys, a search is quicker than an index. */
const FEW_KEYS = 16;
let keyIndexes: WeakMap<readonly string[], Map<string, number>> | undefined;

/** The position of a key, or -1. */
export function jsonKeyPosition(keys: readonly string[], key: string): number {
  if (keys.length <= FEW_KEYS) {
    for (let at = 0; at < keys.length; at++) if (keys[at] === key) return at;
    return -1;
  }
  keyIndexes ??= new WeakMap();
  let index = keyIndexes.get(keys);
  if (index === undefined) {
    index = new Map();
    for (let at = 0; at < keys.length; at++) index.set(keys[at], at);
    keyIndexes.set(keys, index);
  }
  return index.get(key) ?? -1;
}
