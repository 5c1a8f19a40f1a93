import type { Readable } from "node:stream";
import type { UserThread } from "@stormc/runtime";
import { HostWaiters } from "../../net/waiters.ts";

/** Blocking reads from a Node stream. */
export class StreamReader {
  /** Whether a read has met the end. */
  exhausted: boolean = false;
  /** The stream is paused while this many bytes wait to be read. */
  readAhead: number = 65536;
  /** How many bytes wait to be read. */
  buffered: number = 0;
  /** Whether all that will ever arrive has arrived. */
  ended: boolean = false;
  /** The code of the error that ended the stream. */
  failure: string | null = null;
  private readonly stream: Readable;
  private readonly chunks: Uint8Array[] = [];
  private readonly readers: HostWaiters = new HostWaiters();

  constructor(stream: Readable) {
    this.stream = stream;
    stream.on("data", (chunk: Uint8Array): void => this.arrive(chunk));
    stream.on("end", (): void => this.end(null));
    stream.on("close", (): void => this.end(null));
    stream.on("error", (error: NodeJS.ErrnoException): void => this.end(error.code ?? "EIO"));
    stream.resume();
  }

  /** Waits for at least one byte, the end or the timeout. */
  wait(timeout: number): UserThread<boolean> {
    return this.readers.until((): boolean => this.buffered > 0 || this.ended, timeout);
  }

  /** Does as `wait`, and then as `take`. */
  *read(target: Uint8Array, start: number, end: number, consume: boolean, timeout: number): UserThread<number> {
    if (start < end) yield* this.wait(timeout);
    return this.take(target, start, end, consume);
  }

  /** Copies what has arrived into `target`, and gives the position after it. */
  take(target: Uint8Array, start: number, end: number, consume: boolean): number {
    if (start < end && this.buffered === 0 && this.ended) this.exhausted = true;
    let at: number = start;
    let whole: number = 0;
    while (at < end && whole < this.chunks.length) {
      const chunk: Uint8Array = this.chunks[whole];
      const count: number = Math.min(chunk.length, end - at);
      target.set(count < chunk.length ? chunk.subarray(0, count) : chunk, at);
      at += count;
      if (count === chunk.length) whole++;
      else if (consume) this.chunks[whole] = chunk.subarray(count);
    }
    if (consume) {
      this.chunks.splice(0, whole);
      this.buffered -= at - start;
      if (this.buffered < this.readAhead) this.stream.resume();
    }
    return at;
  }

  /** Wakes blocked readers, and throws away all that has arrived or still will. */
  close(): void {
    this.chunks.length = 0;
    this.buffered = 0;
    this.exhausted = true;
    this.end(null);
    this.stream.resume();
  }

  /** Takes nothing more from the stream. What has arrived can still be read. */
  end(failure: string | null): void {
    if (this.ended) return;
    this.ended = true;
    this.failure = failure;
    this.readers.wake();
  }

  private arrive(chunk: Uint8Array): void {
    if (this.ended || chunk.length === 0) return;
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    if (this.buffered >= this.readAhead) this.stream.pause();
    this.readers.wake();
  }
}
