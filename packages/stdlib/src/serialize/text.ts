/** Up to this length, a loop over ASCII text beats a call of the decoder. */
const SHORT = 24;

let decoder: InstanceType<typeof TextDecoder> | undefined;

function shortAscii(bytes: Uint8Array, start: number, size: number): string | undefined {
  const units = new Array<number>(size);
  for (let at = 0; at < size; at++) {
    units[at] = bytes[start + at];
    if (units[at] >= 0x80) return undefined;
  }
  return String.fromCharCode(...units);
}

/** Null if the bytes are not UTF-8, or are more than a string can hold. */
export function loadText(bytes: Uint8Array, start: number, size: number): string | null {
  const short = size <= SHORT ? shortAscii(bytes, start, size) : undefined;
  if (short !== undefined) return short;
  decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return decoder.decode(bytes.subarray(start, start + size));
  } catch {
    return null;
  }
}
