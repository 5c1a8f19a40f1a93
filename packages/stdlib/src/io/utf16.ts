const utf16Decoders: InstanceType<typeof TextDecoder>[] = [];

/** Encodes at `at`, and returns the offset after the text. */
export function putUtf16(text: string, bytes: Uint8Array, at: number, littleEndian: boolean): number {
  const low = littleEndian ? 0 : 1;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    bytes[at + 2 * i + low] = unit;
    bytes[at + 2 * i + 1 - low] = unit >> 8;
  }
  return at + 2 * text.length;
}

/** Decodes the first `end` bytes. A byte order mark is kept. */
export function utf16Text(bytes: Uint8Array, end: number, littleEndian: boolean): string {
  const order = Number(littleEndian);
  utf16Decoders[order] ??= new TextDecoder(littleEndian ? "utf-16le" : "utf-16be", { ignoreBOM: true });
  return utf16Decoders[order].decode(bytes.subarray(0, end));
}

/** How many of the first `end` bytes are left when half a unit, or half a surrogate pair, is taken off the end. */
export function wholeUtf16(bytes: Uint8Array, end: number, littleEndian: boolean): number {
  const even = end - (end % 2);
  if (even === 0) return 0;
  const leading = (bytes[littleEndian ? even - 1 : even - 2] & 0xfc) === 0xd8;
  return leading ? even - 2 : even;
}
