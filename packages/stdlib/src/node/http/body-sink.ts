import type { Writable } from "node:stream";
import type { UserThread } from "@stormc/runtime";
import { HostWaiters } from "../../net/waiters.ts";

const pieceSize: number = 262144;

/** Blocking writes to a body that is being sent. A slow receiver holds up the writer. */
export class BodySink {
  /** Whether the receiver has gone, or has taken nothing for the whole timeout. */
  broken: boolean;
  private readonly stream: Writable;
  private readonly timeout: number;
  private readonly progress: (() => void) | undefined;
  private readonly writers: HostWaiters = new HostWaiters();
  private full: boolean = false;

  constructor(stream: Writable, timeout: number, progress?: () => void) {
    this.stream = stream;
    this.timeout = timeout;
    this.progress = progress;
    this.broken = stream.destroyed;
    const stop = (): void => {
      this.broken = true;
      this.writers.wake();
    };
    stream.on("error", stop).on("close", stop);
    stream.on("drain", (): void => {
      this.full = false;
      this.writers.wake();
    });
  }

  /** Gives false if the sink is broken. */
  *write(source: Uint8Array, start: number, end: number): UserThread<boolean> {
    for (let at: number = start; at < end && !this.broken; at += pieceSize) {
      // Node keeps what it is given, and the caller reuses its buffer.
      this.full = !this.stream.write(Buffer.from(source.subarray(at, Math.min(end, at + pieceSize))));
      if (!(yield* this.writers.until((): boolean => !this.full || this.broken, this.timeout))) {
        this.broken = true;
        this.stream.destroy();
      }
      this.progress?.();
    }
    return !this.broken;
  }
}
