// All OS threads gather standard output in one buffer. So it comes out in the order in which it was written, and none
// is left behind in a thread that is stopped.
import { asBuffer, encodeUtf8, putUtf8 } from "../host.ts";
import { sendBytes } from "../output.ts";
import { Header, lock, table, unlock } from "./table.ts";

export class OutputBuffer {
  private readonly bytes: ReturnType<typeof asBuffer>;
  private readonly writer: number;

  constructor(bytes: Uint8Array, writer: number) {
    this.bytes = asBuffer(bytes.buffer);
    this.writer = writer;
  }

  write(text: string | Uint8Array, hold: boolean): void {
    lock(Header.outputLock, this.writer);
    try {
      this.gather(text);
      if (!hold) this.drain();
    } finally {
      // In imported code, a write that fails throws.
      unlock(Header.outputLock);
    }
  }

  flush(): void {
    if (Atomics.load(table(), Header.outputLength) === 0) return;
    this.close();
    unlock(Header.outputLock);
  }

  /** Writes what there is, and lets no thread write more. */
  close(): void {
    lock(Header.outputLock, this.writer);
    this.drain();
  }

  private gather(text: string | Uint8Array): void {
    const cells = table();
    // A character takes at most three bytes for each of its UTF-16 units.
    const most = typeof text === "string" ? text.length * 3 : Number.POSITIVE_INFINITY;
    if (cells[Header.outputLength] + most > this.bytes.length) this.drain();
    if (most > this.bytes.length) sendBytes(typeof text === "string" ? encodeUtf8(text) : text);
    else cells[Header.outputLength] = putUtf8(this.bytes, cells[Header.outputLength], text as string);
  }

  private drain(): void {
    const cells = table();
    const length = cells[Header.outputLength];
    if (length === 0) return;
    const gathered = this.bytes.subarray(0, length);
    cells[Header.outputLength] = 0;
    sendBytes(gathered);
  }
}
