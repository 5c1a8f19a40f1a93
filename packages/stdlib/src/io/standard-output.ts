import { writeErrorBytes, writeOutput, writeOutputBytes } from "@stormc/runtime";
import { utf8Text } from "./utf8.ts";

/** Above this, a system call of its own is no great part of a write's cost. */
const shortWrite = 256;

export function writeStandardBytes(toError: boolean, bytes: Uint8Array, start: number, end: number): void {
  const part = end - start === bytes.length ? bytes : bytes.subarray(start, end);
  if (toError) writeErrorBytes(part);
  // Only text is gathered in a flood, and ASCII is the same either way.
  else if (part.length <= shortWrite && part.every((byte) => byte < 128)) writeOutput(utf8Text(part, part.length));
  else writeOutputBytes(part);
}
