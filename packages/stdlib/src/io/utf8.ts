import { newUint8Array } from "@stormc/runtime";
import { copyShortAscii } from "../text/ascii.ts";

/** Up to this many units, a loop is quicker than a call into the host. */
const shortText = 40;

/** A new array of this many bytes is in V8's heap, and the host would have to move it out. */
const heapText = 64;

/** Up to this many, ASCII is quicker to put in pooled memory than in a buffer of its own (benchmark: routing). */
const pooledText = 1024;

let utf8Encoder: InstanceType<typeof TextEncoder> | undefined;
let utf8Decoder: InstanceType<typeof TextDecoder> | undefined;

export function utf8Bytes(text: string): Uint8Array {
  if (text.length <= heapText) {
    const bytes = newUint8Array(text.length);
    if (copyShortAscii(bytes, 0, text, heapText)) return bytes;
  }
  utf8Encoder ??= new TextEncoder();
  if (text.length > heapText && text.length <= pooledText) {
    const bytes = newUint8Array(text.length);
    if (utf8Encoder.encodeInto(text, bytes).read === text.length) return bytes;
  }
  return utf8Encoder.encode(text);
}

/** Encodes at `at`, where there must be room for three bytes a unit. Returns the offset after the text. */
export function putUtf8(text: string, bytes: Uint8Array, at: number): number {
  if (copyShortAscii(bytes, at, text, shortText)) return at + text.length;
  utf8Encoder ??= new TextEncoder();
  return at + utf8Encoder.encodeInto(text, bytes.subarray(at)).written;
}

/** Decodes the first `end` bytes. A byte order mark is kept. */
export function utf8Text(bytes: Uint8Array, end: number): string {
  if (end <= 12) {
    let text = "";
    for (let at = 0; at < end && bytes[at] < 128; at++) text += String.fromCharCode(bytes[at]);
    if (text.length === end) return text;
  }
  utf8Decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  return utf8Decoder.decode(end === bytes.length ? bytes : bytes.subarray(0, end));
}

/** How many of the first `end` bytes are left when a character that is cut short at the end is taken off. */
export function wholeUtf8(bytes: Uint8Array, end: number): number {
  for (let at = end - 1; at >= 0 && at >= end - 3; at--) {
    const byte = bytes[at];
    if (byte < 0x80) break;
    if (byte < 0xc0) continue;
    const length = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    return at + length > end ? at : end;
  }
  return end;
}
