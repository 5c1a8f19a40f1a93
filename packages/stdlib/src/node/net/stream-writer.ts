import type { Writable } from "node:stream";
import type { UserThread } from "@stormc/runtime";
import { HostWaiters } from "../../net/waiters.ts";

/** Blocking writes to a Node stream. A write returns once the operating system has the bytes, so an exit loses none. */
export class StreamWriter {
  /** The code of the error that stopped the writes, which is EBADF after `close`. */
  failure: string | null = null;
  /** The most that is handed to Node at a time. A timeout counts from the last piece that went through. */
  pieceSize: number = 262144;
  private readonly stream: Writable;
  private readonly writers: HostWaiters = new HostWaiters();
  private nextTicket: number = 0;
  private turn: number = 0;
  private closed: boolean = false;

  constructor(stream: Writable) {
    this.stream = stream;
    stream.on("error", (error: NodeJS.ErrnoException): void => this.fail(error.code ?? "EIO"));
  }

  /** Gives how many bytes were written. The bytes of two calls are never mixed. */
  *write(source: Uint8Array, start: number, end: number, timeout: number): UserThread<number> {
    yield* this.waitForTurn();
    let at: number = start;
    while (at < end) {
      const next: number = Math.min(end, at + this.pieceSize);
      if (!(yield* this.send(source.subarray(at, next), timeout))) break;
      at = next;
    }
    this.endTurn();
    return at - start;
  }

  /** Sends the end of the stream, after the writes that have begun. */
  *finish(): UserThread<void> {
    yield* this.waitForTurn();
    if (!this.closed && !this.stream.destroyed) {
      let done: boolean = false;
      this.stream.end((): void => {
        done = true;
        this.writers.wake();
      });
      yield* this.writers.until((): boolean => done || this.stream.destroyed, 0);
    }
    this.closed = true;
    this.endTurn();
  }

  /** Destroys the stream. Writes that are under way fail. */
  close(): void {
    this.closed = true;
    this.stream.destroy();
    this.writers.wake();
  }

  private *send(piece: Uint8Array, timeout: number): UserThread<boolean> {
    let sent: boolean = false;
    let done: boolean = this.closed || this.failure !== null || this.stream.destroyed;
    if (!done) {
      this.stream.write(piece, (error?: NodeJS.ErrnoException | null): void => {
        // Node reports no error for a write that was cut short by destroying the stream.
        if (!error && !this.stream.destroyed) sent = true;
        if (error && !this.closed) this.fail(error.code ?? "EIO");
        done = true;
        this.writers.wake();
      });
      if (this.stream.writableLength === 0 && !this.stream.errored) sent = true;
    }
    if (!(yield* this.writers.until((): boolean => done, timeout))) {
      // Node cannot take back a piece, nor tell how much of it has gone, so the stream cannot be carried on.
      this.fail("ETIMEDOUT");
      this.stream.destroy(Object.assign(new Error("write timed out"), { code: "ETIMEDOUT" }));
    }
    if (!sent) this.fail(this.closed ? "EBADF" : "EPIPE");
    return sent;
  }

  private *waitForTurn(): UserThread<void> {
    const ticket: number = this.nextTicket++;
    yield* this.writers.until((): boolean => this.turn === ticket, 0);
  }

  private endTurn(): void {
    this.turn++;
    this.writers.wake();
  }

  private fail(code: string): void {
    this.failure ??= code;
  }
}
