import { hexDigits } from "./bytes.ts";
import { utf8Bytes, utf8Text } from "./utf8.ts";

export function percentEncode(text: string): string {
  return text.replace(/[^\w.~-]+/g, (run) => Array.from(utf8Bytes(run), (byte) => `%${hexDigits(byte, 2)}`).join(""));
}

/** Decodes the first `end` bytes, and reads the result as UTF-8. */
export function percentDecode(bytes: Uint8Array, end: number, plusIsSpace: boolean): string {
  const decoded = percentDecodedBytes(bytes, end, plusIsSpace);
  return utf8Text(decoded, decoded.length);
}

export function percentDecodedBytes(bytes: Uint8Array, end: number, plusIsSpace: boolean): Uint8Array {
  const decoded = new Uint8Array(end);
  let length = 0;
  for (let at = 0; at < end; at++) {
    const digits = bytes[at] === 0x25 && at + 2 < end ? String.fromCharCode(bytes[at + 1], bytes[at + 2]) : "";
    if (/^[\dA-Fa-f]{2}$/.test(digits)) {
      decoded[length++] = Number.parseInt(digits, 16);
      at += 2;
    } else {
      decoded[length++] = plusIsSpace && bytes[at] === 0x2b ? 0x20 : bytes[at];
    }
  }
  return decoded.subarray(0, length);
}
