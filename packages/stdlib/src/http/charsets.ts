// The text of a body, as the Encoding standard reads it.

/** What windows-1252 has for the bytes from 0x80 to 0x9F. */
const windowsLetters: string = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function charsetOf(type: string | null): string | undefined {
  return /;\s*charset\s*=\s*"?([\w.:-]+)/i.exec(type ?? "")?.[1];
}

/** A charset that is not known counts as UTF-8. */
export function decodeText(bytes: Uint8Array, charset: string | undefined): string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(charset);
  } catch {
    decoder = new TextDecoder();
  }
  const text: string = decoder.decode(bytes);
  if (decoder.encoding !== "windows-1252") return text;
  // Some versions of Node read it as ISO 8859-1, which has control characters there.
  return text.replace(/[\x80-\x9f]/g, (control: string): string => windowsLetters[control.charCodeAt(0) - 0x80]);
}

/** Decodes the first `end` bytes in the charset that their byte order mark names, or else their Content-Type. */
export function bodyText(bytes: Uint8Array, end: number, type: string | null): string {
  const used: Uint8Array = bytes.subarray(0, end);
  return decodeText(used, markedCharset(used) ?? charsetOf(type));
}

function markedCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  return bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : undefined;
}
