// Standard output that is held back in a flood. A program that computes hears of neither timers nor signals, so the
// bytes are in shared memory, where a small worker finds and writes what the program has left there.
import { putUtf8, startWorker } from "../host.ts";

/** How often output that is held back is looked for, in milliseconds. */
export const backlogPeriod = 50;

/** The cells. Only the program moves `end`, and only the holder of the lock moves `sent`. */
const [lock, sent, end] = [0, 1, 2];
const [free, heldByProgram, heldByWorker] = [0, 1, 2];

/** It leaves a write that fails to the program, which then meets the failure itself. */
function workerScript(): string {
  return `const [cells, bytes] = require("node:worker_threads").workerData;
setInterval(() => {
  if (Atomics.compareExchange(cells, ${lock}, ${free}, ${heldByWorker}) !== ${free}) return;
  try {
    const length = Atomics.load(cells, ${end}) - cells[${sent}];
    if (length > 0) cells[${sent}] += require("node:fs").writeSync(1, bytes, cells[${sent}], length);
  } catch {}
  Atomics.store(cells, ${lock}, ${free});
  Atomics.notify(cells, ${lock});
}, ${backlogPeriod});`;
}

export class Backlog {
  private readonly cells = new Int32Array(new SharedArrayBuffer(12));
  private readonly bytes = Buffer.from(new SharedArrayBuffer(65536));
  private length = 0;

  constructor() {
    const start = { code: workerScript(), arguments: [], data: [this.cells, this.bytes], bare: true };
    try {
      startWorker(start, 4)
        .on("error", () => {})
        .unref();
    } catch {
      // Workers may be forbidden. The program still writes it all, unless it is killed.
    }
  }

  /** Tells whether there was room. A character takes at most three bytes for each of its UTF-16 units. */
  add(text: string): boolean {
    if (this.length + text.length * 3 > this.bytes.length) return false;
    this.length = putUtf8(this.bytes, this.length, text);
    Atomics.store(this.cells, end, this.length);
    return true;
  }

  /** `write` gives the number of bytes that it took. If the stack overflows in it, the next call goes on from there. */
  flush(write: (bytes: Uint8Array, offset: number) => number): void {
    const { cells, length } = this;
    if (length === 0) return;
    while (Atomics.compareExchange(cells, lock, free, heldByProgram) === heldByWorker) {
      Atomics.wait(cells, lock, heldByWorker);
    }
    while (cells[sent] < length) cells[sent] += write(this.bytes.subarray(0, length), cells[sent]);
    this.length = cells[sent] = cells[end] = 0;
    Atomics.store(cells, lock, free);
  }
}
