/** Below this, a loop is quicker than making the view that `set` needs. */
const shortCopy = 48;

export function copyBytes(from: Uint8Array, start: number, length: number, to: Uint8Array, at: number): void {
  if (length < shortCopy) for (let i = 0; i < length; i++) to[at + i] = from[start + i];
  else to.set(length === from.length ? from : from.subarray(start, start + length), at);
}

export function hexDigits(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, "0");
}

/** Sixteen bytes to a row, with `|` before the byte at `filled` and `>` before that at `mark`. */
export function hexDump(bytes: Uint8Array, filled: number, mark: number): string {
  let text = "";
  for (let at = 0; at <= bytes.length; at++) {
    if (at % 16 === 0) text += `${at === 0 ? "" : "\n"}${hexDigits(at, 8)} `;
    text += (at === filled ? "|" : " ") + (at === mark ? ">" : " ");
    if (at < bytes.length) text += hexDigits(bytes[at], 2);
  }
  return text;
}
