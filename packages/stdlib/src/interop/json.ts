// Between what a JsonValue holds and JavaScript's ordinary data.
import { jsonDouble, jsonInteger, jsonNestingLimit, type Plain } from "../json/plain.ts";

/** An integer that a number cannot hold stays a bigint. */
export function ordinaryJson(data: Plain): unknown {
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map(ordinaryJson);
  if ("whole" in data) return data.whole;
  return Object.fromEntries(data.keys.map((key, at) => [key, ordinaryJson(data.values[at])]));
}

/** An object literal or an array, from this realm or another, that holds nothing but its named members or elements. */
function isOrdinary(given: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(given);
  const symbols = Object.getOwnPropertySymbols(given);
  if (prototype === null || symbols.some((key) => Object.getOwnPropertyDescriptor(given, key)?.enumerable))
    return false;
  if (!Array.isArray(given)) return Object.getPrototypeOf(prototype) === null;
  return Array.isArray(prototype) && Object.keys(given).length === given.length;
}

/** Whether `ordinaryJson` would give something else back, whatever is inside it. */
function wouldChange(given: unknown): boolean {
  if (typeof given === "bigint") return Number.isSafeInteger(Number(given));
  if (typeof given !== "object" || given === null) return given === undefined;
  return !isOrdinary(given) || typeof (given as { toJSON?: unknown }).toJSON === "function";
}

function convert(given: unknown, depth: number, exact: boolean): Plain {
  if (exact && wouldChange(given)) throw new TypeError();
  if (exact && Object.is(given, -0)) return jsonDouble(-0);
  const { toJSON } = (given ?? {}) as { toJSON?: unknown };
  const value: unknown = typeof toJSON === "function" ? toJSON.call(given) : given;
  if (value === null || value === undefined) return null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return Number.isSafeInteger(value) ? value + 0 : jsonDouble(value);
  if (typeof value === "bigint" && value >= -(2n ** 63n) && value < 2n ** 64n) return jsonInteger(value);
  if (typeof value !== "object" || depth >= jsonNestingLimit) throw new TypeError();
  const inner = (item: unknown): Plain => convert(item, depth + 1, exact);
  if (Array.isArray(value)) return Array.from(value, inner);
  // A Map or a Promise would silently become {}.
  if (Object.prototype.toString.call(value) !== "[object Object]") throw new TypeError();
  const members = Object.entries(value).filter(([, member]) => exact || member !== undefined);
  return { keys: members.map(([key]) => key), values: members.map(([, member]) => inner(member)) };
}

/** Undefined if JSON has no form for it, or with `exact`, none that comes back as it was. */
export function plainJson(given: unknown, exact: boolean): Plain | undefined {
  try {
    return convert(given, 0, exact);
  } catch {
    return undefined;
  }
}
