import type { Readable, Transform } from "node:stream";

/** A few bytes could otherwise ask for thousands of decoders. */
const mostCodings: number = 3;

/** The body with its Content-Encoding undone, or null if that names a coding which is not known here. */
export function decodedBody(body: Readable, encoding: string): Readable | null {
  const zlib = process.getBuiltinModule("node:zlib");
  const decoders: Map<string, () => Transform> = new Map<string, () => Transform>([
    ["gzip", zlib.createGunzip],
    ["x-gzip", zlib.createGunzip],
    ["deflate", zlib.createInflate],
    ["br", zlib.createBrotliDecompress],
  ]);
  const codings: string[] = encoding.toLowerCase().split(",");
  const steps = codings.flatMap((coding: string) => decoders.get(coding.trim()) ?? []);
  if (steps.length < codings.length || steps.length > mostCodings) return null;
  const { pipeline } = process.getBuiltinModule("node:stream");
  // An error destroys the last stream too, whose reader reports it.
  return steps.reduceRight((input: Readable, decoder): Readable => pipeline(input, decoder(), (): void => {}), body);
}
