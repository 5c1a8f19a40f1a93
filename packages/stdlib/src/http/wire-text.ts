// Hosts give and take the text of headers with one character for each byte. Storm's is UTF-8.

const beyondAscii: RegExp = /[\u0080-\uffff]/;

export function toWireText(text: string): string {
  if (!beyondAscii.test(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte: number): string => String.fromCharCode(byte)).join("");
}

/** Bytes that are not UTF-8 are read as Latin-1, which older programs send. */
export function fromWireText(text: string): string {
  if (!beyondAscii.test(text)) return text;
  try {
    const bytes: Uint8Array = Uint8Array.from(text, (unit: string): number => unit.charCodeAt(0));
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return text;
  }
}
