// A part of a file that says how long it is, so that it can be read without what follows.

export const prefixLength = 10;

export function withLength(bytes: Buffer): Buffer[] {
  return [Buffer.from(String(bytes.length).padStart(prefixLength, "0")), bytes];
}
