// Bodies as the standard streams that `fetch` handlers take and give.
import { type UserThread, waitForHost } from "@stormc/runtime";
import { bodyTooLarge, cutShort, type HttpFault, type Sink, type Source, tooSlow } from "../http/exchange.ts";
import { Pace } from "../http/pace.ts";
import { valuesNamed } from "../http/query.ts";
import { HostWaiters, startTimeout } from "../net/waiters.ts";

export function joinBytes(pieces: Uint8Array[]): Uint8Array {
  const all: Uint8Array = new Uint8Array(pieces.reduce((sum: number, { length }): number => sum + length, 0));
  let filled: number = 0;
  for (const piece of pieces) {
    all.set(piece, filled);
    filled += piece.length;
  }
  return all;
}

export class FetchSource implements Source {
  fault: HttpFault | null = null;
  private readonly reader: ReadableStreamDefaultReader<Uint8Array>;
  private readonly timeout: number;
  private readonly onEnd: (() => void) | undefined;
  private unread: Uint8Array = new Uint8Array(0);
  private ended: boolean = false;

  constructor(stream: ReadableStream<Uint8Array>, timeout: number, onEnd?: () => void) {
    this.reader = stream.getReader();
    this.onEnd = onEnd;
    this.timeout = timeout;
  }

  more(): boolean {
    return this.unread.length > 0 || !this.ended || this.fault !== null;
  }

  *read(target: Uint8Array, start: number, end: number, consume: boolean): UserThread<number> {
    yield* this.fill(this.timeout);
    if (this.fault !== null) return -1;
    const taken: Uint8Array = this.unread.subarray(0, end - start);
    target.set(taken, start);
    if (consume) this.unread = this.unread.subarray(taken.length);
    return start + taken.length;
  }

  *readAll(limit: number): UserThread<Uint8Array | null> {
    const pieces: Uint8Array[] = [];
    const pace: Pace = new Pace(this.timeout);
    let total: number = 0;
    for (yield* this.fill(pace.allowance()); this.unread.length > 0; yield* this.fill(pace.allowance())) {
      pace.credit(this.unread.length);
      total += this.unread.length;
      if (total > limit) this.fail(bodyTooLarge(limit));
      else pieces.push(this.unread);
      this.unread = new Uint8Array(0);
    }
    return this.fault === null ? joinBytes(pieces) : null;
  }

  close(): void {
    this.unread = new Uint8Array(0);
    this.ended = true;
    this.onEnd?.();
    this.reader.cancel().catch((): void => {});
  }

  fail(fault: HttpFault): void {
    this.fault ??= fault;
    this.close();
  }

  private *fill(timeout: number): UserThread<void> {
    while (this.unread.length === 0 && !this.ended) {
      const timer = startTimeout(timeout, (): void => this.fail(tooSlow));
      yield* waitForHost<void>((resume: () => void): void => {
        const take = ({ done, value }: { done: boolean; value?: Uint8Array }): void => {
          if (done) this.ended = true;
          else this.unread = value as Uint8Array;
        };
        const lose = (): void => this.fail(cutShort);
        this.reader.read().then(take, lose).then(resume);
      });
      clearTimeout(timer);
      if (this.ended) this.onEnd?.();
    }
  }
}

declare const FixedLengthStream: (new (length: number) => TransformStream<Uint8Array, Uint8Array>) | undefined;

const pieceSize: number = 65536;

export class FetchSink implements Sink {
  broken: boolean = false;
  private readonly stream: ReadableStream<Uint8Array>;
  private controller!: ReadableStreamDefaultController<Uint8Array>;
  private readonly timeout: number;
  private readonly writers: HostWaiters = new HostWaiters();

  constructor(timeout: number) {
    this.timeout = timeout;
    this.stream = new ReadableStream<Uint8Array>(
      {
        start: (controller: ReadableStreamDefaultController<Uint8Array>): void => {
          this.controller = controller;
        },
        pull: (): void => this.writers.wake(),
        cancel: (): void => {
          this.broken = true;
          this.writers.wake();
        },
      },
      new ByteLengthQueuingStrategy({ highWaterMark: pieceSize }),
    );
  }

  /** The body of a message with these headers. A workers runtime takes its length from the stream alone. */
  streamFor(fields: string[]): ReadableStream<Uint8Array> {
    const [length] = valuesNamed(fields, "Content-Length");
    if (length === undefined || typeof FixedLengthStream === "undefined") return this.stream;
    const { readable, writable } = new FixedLengthStream(Number(length));
    // A failure reaches both ends.
    this.stream.pipeTo(writable).catch((): void => {});
    return readable;
  }

  *write(source: Uint8Array, start: number, end: number): UserThread<boolean> {
    const hasRoom = (): boolean => this.broken || (this.controller.desiredSize ?? 0) > 0;
    for (let at: number = start; at < end && !this.broken; at += pieceSize) {
      this.controller.enqueue(new Uint8Array(source.subarray(at, Math.min(end, at + pieceSize))));
      if (!(yield* this.writers.until(hasRoom, this.timeout))) this.abort();
    }
    return !this.broken;
  }

  finish(): void {
    if (!this.broken) this.controller.close();
  }

  abort(): void {
    this.broken = true;
    this.controller.error(new Error("The body could not be finished."));
    this.writers.wake();
  }
}
