import type { Readable, Transform } from "node:stream";
import { hasZlibWrapper } from "../../http/codings.ts";

/** Makes the decoder for a body that starts with these bytes. */
type Decoder = (start: Buffer) => Transform;

/** A few bytes could otherwise ask for thousands of decoders. */
const mostCodings: number = 3;

/** The body with its Content-Encoding undone, or null if that names a coding which is not known here. */
export function decodedBody(body: Readable, encoding: string): Readable | null {
  const zlib = process.getBuiltinModule("node:zlib");
  const decoders: Map<string, Decoder> = new Map<string, Decoder>([
    ["gzip", (): Transform => zlib.createGunzip()],
    ["x-gzip", (): Transform => zlib.createGunzip()],
    ["deflate", (start: Buffer): Transform => (hasZlibWrapper(start) ? zlib.createInflate() : zlib.createInflateRaw())],
    ["br", (): Transform => zlib.createBrotliDecompress()],
  ]);
  const codings: string[] = encoding
    .split(",")
    .map((coding: string): string => coding.trim().toLowerCase())
    .filter((coding: string): boolean => coding !== "" && coding !== "identity");
  const steps: Decoder[] = codings.flatMap((coding: string) => decoders.get(coding) ?? []);
  if (steps.length === 0 || steps.length < codings.length || steps.length > mostCodings) return null;
  return process.getBuiltinModule("node:stream").Readable.from(steps.reduceRight(decode, body), { objectMode: false });
}

/** An empty body stays empty, though no decoder would take it. */
async function* decode(packed: AsyncIterable<Buffer>, decoder: Decoder): AsyncIterable<Buffer> {
  const pieces: AsyncIterator<Buffer> = packed[Symbol.asyncIterator]();
  const first: IteratorResult<Buffer> = await pieces.next();
  if (first.done) return;
  const unpacker: Transform = decoder(first.value);
  unpacker.write(first.value);
  const rest: AsyncIterable<Buffer> = { [Symbol.asyncIterator]: (): AsyncIterator<Buffer> => pieces };
  // An error destroys the last stream too, whose reader reports it.
  yield* process.getBuiltinModule("node:stream").pipeline(rest, unpacker, (): void => {});
}
