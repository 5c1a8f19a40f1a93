// The byte array in which a StrBuf gathers short ASCII pieces.

let decoder: InstanceType<typeof TextDecoder> | undefined;

/** Copies the text to `at`, unless it is not ASCII or longer than `longest`, beyond which concatenating is cheaper. */
export function copyShortAscii(bytes: Uint8Array, at: number, text: string, longest = 24): boolean {
  const length = text.length;
  if (length > longest) return false;
  let seen = 0;
  for (let i = 0; i < length; i++) {
    const unit = text.charCodeAt(i);
    bytes[at + i] = unit;
    seen |= unit;
  }
  return seen < 128;
}

/** Writes an unsigned 32-bit number in decimal at `at`, and returns the offset after it. */
export function writeDigits(bytes: Uint8Array, at: number, value: number): number {
  let end = at + 1;
  for (let rest = value >>> 0; rest >= 10; rest = (rest / 10) >>> 0) end++;
  for (let i = end - 1, rest = value >>> 0; i >= at; i--, rest = (rest / 10) >>> 0) bytes[i] = 48 + (rest % 10);
  return end;
}

/** The first `count` bytes as a string. Short strings are cheaper to make without calling into the host. */
export function asciiText(bytes: Uint8Array, count: number): string {
  if (count <= 8) return shortText(bytes, 0, count);
  if (count > 64) {
    decoder ??= new TextDecoder();
    return decoder.decode(bytes.subarray(0, count));
  }
  let text = "";
  for (let at = 0; at < count; at += 8) text += shortText(bytes, at, Math.min(count - at, 8));
  return text;
}

function shortText(bytes: Uint8Array, at: number, count: number): string {
  // Reading past `count` is harmless: the array's length is a multiple of eight, and so is `at`.
  const a = bytes[at] as number;
  const b = bytes[at + 1] as number;
  const c = bytes[at + 2] as number;
  const d = bytes[at + 3] as number;
  if (count === 0) return "";
  if (count === 1) return String.fromCharCode(a);
  if (count === 2) return String.fromCharCode(a, b);
  if (count === 3) return String.fromCharCode(a, b, c);
  if (count === 4) return String.fromCharCode(a, b, c, d);
  const e = bytes[at + 4] as number;
  const f = bytes[at + 5] as number;
  const g = bytes[at + 6] as number;
  if (count === 5) return String.fromCharCode(a, b, c, d, e);
  if (count === 6) return String.fromCharCode(a, b, c, d, e, f);
  if (count === 7) return String.fromCharCode(a, b, c, d, e, f, g);
  return String.fromCharCode(a, b, c, d, e, f, g, bytes[at + 7] as number);
}
