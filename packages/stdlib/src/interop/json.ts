// Between what a JsonValue holds and JavaScript's ordinary data.
import { jsonDouble, jsonInteger, jsonNestingLimit, type Plain } from "../json/plain.ts";

/** An integer that a number cannot hold stays a bigint. */
export function ordinaryJson(data: Plain): unknown {
  if (typeof data !== "object" || data === null) return data;
  if (Array.isArray(data)) return data.map(ordinaryJson);
  if ("whole" in data) return data.whole;
  return Object.fromEntries(data.keys.map((key, at) => [key, ordinaryJson(data.values[at])]));
}

function convert(given: unknown, depth: number): Plain {
  const { toJSON } = (given ?? {}) as { toJSON?: unknown };
  const value: unknown = typeof toJSON === "function" ? toJSON.call(given) : given;
  if (value === null || value === undefined) return null;
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return Number.isSafeInteger(value) ? value + 0 : jsonDouble(value);
  if (typeof value === "bigint" && value >= -(2n ** 63n) && value < 2n ** 64n) return jsonInteger(value);
  if (typeof value !== "object" || depth >= jsonNestingLimit) throw new TypeError();
  if (Array.isArray(value)) return Array.from(value, (item) => convert(item, depth + 1));
  // A Map or a Promise would silently become {}.
  if (Object.prototype.toString.call(value) !== "[object Object]") throw new TypeError();
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return { keys: members.map(([key]) => key), values: members.map(([, member]) => convert(member, depth + 1)) };
}

/** Undefined if JSON has no form for it. */
export function plainJson(given: unknown): Plain | undefined {
  try {
    return convert(given, 0);
  } catch {
    return undefined;
  }
}
