import { jsonKeyPosition, jsonNestingLimit, type Plain } from "./plain.ts";

/** Whether data that lies inside `depth` containers goes past the limit. */
export function jsonTooDeep(data: Plain, depth: number): boolean {
  if (typeof data !== "object" || data === null || "whole" in data) return false;
  if (depth >= jsonNestingLimit) return true;
  const parts = Array.isArray(data) ? data : data.values;
  for (let at = 0; at < parts.length; at++) if (jsonTooDeep(parts[at], depth + 1)) return true;
  return false;
}

/** The order of keys does not count. An integer never equals a floating-point number. */
export function jsonEqual(a: Plain, b: Plain): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let at = 0; at < a.length; at++) if (!jsonEqual(a[at], b[at])) return false;
    return true;
  }
  if ("whole" in a) return "whole" in b && a.whole === b.whole;
  if (Array.isArray(b) || "whole" in b || a.keys.length !== b.keys.length) return false;
  for (let at = 0; at < a.keys.length; at++) {
    const other = a.keys[at] === b.keys[at] ? at : jsonKeyPosition(b.keys, a.keys[at]);
    if (other < 0 || !jsonEqual(a.values[at], b.values[other])) return false;
  }
  return true;
}
