import type { Readable } from "node:stream";
import type { UserThread } from "@stormc/runtime";
import { bodyTooLarge, type HttpFault, type Source, tooSlow } from "../../http/exchange.ts";
import { Pace } from "../../http/pace.ts";
import { StreamReader } from "../net/stream-reader.ts";

/** Blocking reads from a body that is arriving. */
export class BodySource implements Source {
  fault: HttpFault | null = null;
  private readonly reader: StreamReader;
  private readonly timeout: number;
  private readonly release: () => void;

  /** `release` is called if the body is given up before its end. */
  constructor(stream: Readable, timeout: number, describe: (error: Error) => HttpFault, release: () => void) {
    this.timeout = timeout;
    this.release = release;
    stream.on("error", (error: Error): void => this.fail(describe(error)));
    this.reader = new StreamReader(stream);
  }

  more(): boolean {
    return this.reader.buffered > 0 || !this.reader.ended || this.fault !== null;
  }

  *read(target: Uint8Array, start: number, end: number, consume: boolean): UserThread<number> {
    const at: number = yield* this.reader.read(target, start, end, consume, this.timeout);
    if (at > start || start === end) return at;
    this.fail(tooSlow);
    return this.fault === null ? at : -1;
  }

  /** The room grows with what arrives, whatever length was announced. */
  *readAll(limit: number): UserThread<Uint8Array | null> {
    let bytes: Uint8Array = new Uint8Array(0);
    let filled: number = 0;
    const pace: Pace = new Pace(this.timeout);
    for (;;) {
      yield* this.reader.wait(pace.allowance());
      const arrived: number = this.reader.buffered;
      pace.credit(arrived);
      if (filled + arrived > limit) {
        this.close();
        this.fault = bodyTooLarge(limit);
      } else if (arrived === 0) this.fail(tooSlow);
      if (this.fault !== null) return null;
      if (filled + arrived > bytes.length) {
        const larger: Uint8Array = new Uint8Array(Math.min(limit, Math.max(filled + arrived, filled * 2)));
        larger.set(bytes);
        bytes = larger;
      }
      filled = this.reader.take(bytes, filled, bytes.length, true);
      if (this.reader.ended) return bytes.subarray(0, filled);
    }
  }

  /** Does nothing once the whole body has arrived. */
  fail(fault: HttpFault): void {
    if (this.reader.ended) return;
    this.fault = fault;
    this.reader.end(fault.kind);
    this.release();
  }

  close(): void {
    const early: boolean = !this.reader.ended;
    this.fault = null;
    this.reader.close();
    if (early) this.release();
  }
}
