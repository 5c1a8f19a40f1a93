// A worker's side: it runs stretches of pieces, and nothing else of the program.
import { monotonicMicroseconds, workerData } from "../host.ts";
import type { UserThread } from "../scheduler.ts";
import { registerShapes, type Shape } from "../threads/parcel.ts";
import { currentThread } from "../threads/thread-ref.ts";
import { Claims, Stride } from "./claims.ts";
import type { Finished, Membership, Offer, Report } from "./protocol.ts";
import { forgoSpreading } from "./sites.ts";
import { OpenSnapshot, type Surroundings } from "./snapshot.ts";

/** Gives null if the loop would end within the stretch. */
type RunPiece = (
  piece: object,
  surroundings: Surroundings,
  twins: object[],
  from: number,
  to: number,
) => UserThread<object | null>;

/** In microseconds. Reporting takes about a hundredth of this. */
const stretchTime = 5000;
const largestLoss = 25_000;
/** In bytes. */
const largeResult = 65536;

export class PieceProgram {
  private readonly runPiece: RunPiece;
  /** By how much copying results has lately taken longer than computing them. */
  private loss = 0;

  constructor(runPiece: RunPiece, shapes: readonly Shape[]) {
    this.runPiece = runPiece;
    registerShapes(shapes);
    forgoSpreading();
  }

  /** Gives a function that does stretches of one job. It changes its copy, so it must do no turn twice. */
  open(bytes: Uint8Array): (from: number, to: number) => Finished {
    const snapshot = new OpenSnapshot(bytes);
    const [piece, surroundings, twins, threadId] = snapshot.contents;
    return (from, to) => {
      const began = monotonicMicroseconds();
      currentThread.id = threadId;
      try {
        const parts = this.runPiece(piece, surroundings, twins, from, to).next().value;
        const ran = monotonicMicroseconds();
        const result = parts ? snapshot.writeResult(parts) : undefined;
        const copying = (result?.length ?? 0) > largeResult ? monotonicMicroseconds() - ran : 0;
        return { bytes: result, hopeless: this.isInVain(ran - began, copying) };
      } catch (thrown) {
        // Storm's exceptions are no Errors. The caller meets the same one, if it gets that far.
        return { bytes: undefined, hopeless: thrown instanceof Error };
      }
    };
  }

  /** Makes this worker a member of the pool that has started it. */
  serve(): void {
    const { port, signal, busy } = workerData() as Membership;
    port.on("message", (offer: Offer) => {
      Atomics.store(busy, 0, offer.job);
      this.work(offer, (report) => {
        port.postMessage(report);
        Atomics.add(signal, 0, 1);
        Atomics.notify(signal, 0);
      });
      Atomics.store(busy, 0, 0);
    });
  }

  /** A few cheap turns with large results say little about the rest. */
  private isInVain(running: number, copying: number): boolean {
    this.loss = Math.max(0, this.loss + copying - running);
    if (this.loss < largestLoss) return false;
    this.loss = 0;
    return true;
  }

  private work({ job, snapshot, ends, threads }: Offer, send: (report: Report) => void): void {
    const claims = new Claims(ends);
    if (claims.left() === 0) return;
    const run = this.open(snapshot);
    const stride = new Stride(stretchTime);
    for (;;) {
      const stretch = claims.takeLast(stride.next(claims.left(), threads * 2));
      if (!stretch) return;
      const [from, to] = stretch;
      const began = monotonicMicroseconds();
      const finished = run(from, to);
      stride.learn(to - from, monotonicMicroseconds() - began);
      send({ job, from, to, ...finished });
      if (finished.hopeless) return;
    }
  }
}
