import { parseAccept } from "hono/utils/accept";
import { COMPRESSIBLE_CONTENT_TYPE_REGEX } from "hono/utils/compress";
import { joinBytes } from "./fetch-bodies.ts";

type Coding = "gzip" | "deflate";

export function isCompressible(type: string | null): boolean {
  return type !== null && COMPRESSIBLE_CONTENT_TYPE_REGEX.test(type);
}

export function preferredCoding(header: string | null): Coding | null {
  const accepted = parseAccept(header?.toLowerCase() ?? "");
  const quality = (name: string): number | undefined => accepted.find(({ type }): boolean => type === name)?.q;
  const [gzip, deflate] = ["gzip", "deflate"].map((name: string): number => quality(name) ?? quality("*") ?? 0);
  return gzip + deflate === 0 ? null : gzip >= deflate ? "gzip" : "deflate";
}

/** The host's CompressionStream. Each call gives the bytes that have come out so far. */
export class Compressor {
  private readonly writer: WritableStreamDefaultWriter<Uint8Array>;
  private readonly drained: Promise<void>;
  private readonly output: Uint8Array[] = [];

  constructor(coding: Coding) {
    const { readable, writable } = new CompressionStream(coding);
    this.writer = writable.getWriter();
    this.drained = readable.pipeTo(new WritableStream({ write: (piece): void => void this.output.push(piece) }));
  }

  async write(bytes: Uint8Array): Promise<Uint8Array> {
    await this.writer.write(bytes);
    return joinBytes(this.output.splice(0));
  }

  async finish(): Promise<Uint8Array> {
    await Promise.all([this.writer.close(), this.drained]);
    return joinBytes(this.output.splice(0));
  }
}
