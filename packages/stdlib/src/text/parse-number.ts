// Each function gives null for text that is not a number of its kind, or that does not fit.

const integer = /^[ \t-\r]*[+-]?\d+$/;
const decimal = /^[ \t-\r]*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[ \t-\r]*$/;
const hexadecimal = /^[0-9a-fA-F]+$/;

export function parseSmallInteger(text: string, min: number, max: number): number | null {
  // Plain digits are by far the most common input.
  let value = 0;
  let at = 0;
  for (; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) break;
    value = value * 10 + digit;
  }
  if (at === 0 || at < text.length) {
    if (!integer.test(text)) return null;
    value = Number(text);
  }
  if (value < min || value > max) return null;
  return min < 0 ? value | 0 : value >>> 0;
}

export function parseLargeInteger(text: string, min: bigint, max: bigint): bigint | null {
  if (!integer.test(text)) return null;
  const value = BigInt(text);
  return value < min || value > max ? null : value;
}

export function parseDouble(text: string): number | null {
  if (!decimal.test(text)) return null;
  const value = Number(text);
  return Number.isFinite(value) ? value : null;
}

export function parseSingle(text: string): number | null {
  if (!decimal.test(text)) return null;
  const value = Math.fround(Number(text));
  return Number.isFinite(value) ? value : null;
}

export function parseHexNat(text: string): number | null {
  if (!hexadecimal.test(text)) return null;
  const value = Number.parseInt(text, 16);
  return value > 0xffffffff ? null : value;
}

export function parseHexWord(text: string): bigint | null {
  if (!hexadecimal.test(text)) return null;
  const value = BigInt(`0x${text}`);
  return value > 0xffffffffffffffffn ? null : value;
}
