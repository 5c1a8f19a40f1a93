// Node gives and takes the text of headers with one character for each byte. Storm's is UTF-8.

const beyondAscii: RegExp = /[\u0080-\uffff]/;

export function toWireText(text: string): string {
  return beyondAscii.test(text) ? Buffer.from(text).toString("latin1") : text;
}

/** Bytes that are not UTF-8 are read as Latin-1, which older programs send. */
export function fromWireText(text: string): string {
  if (!beyondAscii.test(text)) return text;
  const bytes: Buffer = Buffer.from(text, "latin1");
  return process.getBuiltinModule("node:buffer").isUtf8(bytes) ? bytes.toString() : text;
}
