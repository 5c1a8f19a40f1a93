// Undoing a Content-Encoding. Like browsers, this takes an empty body, and "deflate" without its wrapper.

/** RFC 1950 starts with the number of its method, 8. No compressor starts a raw stream so. */
export function hasZlibWrapper(start: Uint8Array): boolean {
  return (start[0] & 0x0f) === 8;
}

/** With the standard streams, for the codings that a host's `fetch` leaves packed. Null for any other. */
export function decodedStream(body: ReadableStream<Uint8Array>, encoding: string): ReadableStream<Uint8Array> | null {
  if (!/^(deflate|(x-)?gzip)$/i.test(encoding)) return null;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  unpack(body, /gzip/i.test(encoding))
    .then(
      (plain: ReadableStream<Uint8Array>): Promise<void> => plain.pipeTo(writable),
      (error: unknown): Promise<void> => writable.abort(error),
    )
    // The reader of `readable` hears of it.
    .catch((): void => {});
  return readable;
}

async function unpack(body: ReadableStream<Uint8Array>, isGzip: boolean): Promise<ReadableStream<Uint8Array>> {
  const [probe, whole] = body.tee();
  const reader: ReadableStreamDefaultReader<Uint8Array> = probe.getReader();
  const { value: start } = await reader.read();
  reader.cancel().catch((): void => {});
  if (start === undefined) return whole;
  return whole.pipeThrough(
    new DecompressionStream(isGzip ? "gzip" : hasZlibWrapper(start) ? "deflate" : "deflate-raw"),
  );
}
