import type { Diagnostic, SourceFile, Span } from "@stormc/parser";
import { invalidUtf8, invalidUtf16, unsupportedUtf32 } from "./errors.ts";

export interface Decoded {
  /** Has U+FFFD in place of whatever was invalid, so that the rest can still be checked. */
  readonly file: SourceFile;
  readonly error?: Diagnostic;
}

const replacement = "\ufffd";
const loneSurrogate = /\p{Surrogate}/u;

/** Decodes UTF-8 or UTF-16, drops a byte order mark and turns every kind of line end into LF, as Storm does. */
export function decodeSource(path: string, bytes: Buffer): Decoded {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") {
    const span = spanIn(path, "", 0);
    return { file: span.file, error: unsupportedUtf32(span) };
  }
  // Without a mark, UTF-16 shows in the zero half of its first character, which is ASCII in any valid source.
  if (start.startsWith("fffe") || (bytes[0] !== 0 && bytes[1] === 0)) return decodeUtf16(path, bytes, false);
  if (start.startsWith("feff") || (bytes[0] === 0 && bytes[1] > 0)) return decodeUtf16(path, bytes, true);
  return decodeUtf8(path, bytes);
}

function decodeUtf8(path: string, bytes: Buffer): Decoded {
  const text = bytes.toString("utf8");
  let offset = 0;
  let counted = 0;
  for (let at = text.indexOf(replacement); at >= 0; at = text.indexOf(replacement, at + 1)) {
    offset += Buffer.byteLength(text.slice(counted, at));
    counted = at;
    if (bytes.toString("hex", offset, offset + 3) === "efbfbd") continue;
    const span = spanIn(path, text, at);
    return { file: span.file, error: invalidUtf8(span, { byte: bytes[offset] }) };
  }
  return { file: { path, text: normalize(text) } };
}

function decodeUtf16(path: string, bytes: Buffer, bigEndian: boolean): Decoded {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const text = (bigEndian ? units.swap16() : units).toString("utf16le");
  const lone = text.search(loneSurrogate);
  if (lone < 0 && units.length === bytes.length) return { file: { path, text: normalize(text) } };
  const span = spanIn(path, text.replace(new RegExp(loneSurrogate, "gu"), replacement), lone < 0 ? text.length : lone);
  return { file: span.file, error: invalidUtf16(span) };
}

function normalize(text: string): string {
  return text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
}

function spanIn(path: string, rawText: string, rawOffset: number): Span {
  const text = normalize(rawText);
  const start = normalize(rawText.slice(0, rawOffset)).length;
  return { file: { path, text }, start, end: Math.min(start + 1, text.length) };
}
