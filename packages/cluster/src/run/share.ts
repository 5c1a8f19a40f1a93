// The cluster's part in one offer: whether it is worth joining, and how many turns make a piece.
import type { BroadcastChannel } from "node:worker_threads";
import { Claims, type Finished, type Offer, type Report, Stride } from "@stormc/runtime";
import { type Content, contentOf } from "./store.ts";

/** A pool, as the bridge knows it. */
export interface Caller {
  readonly channel: BroadcastChannel;
  readonly signal: Int32Array;
  readonly code: Content;
}

// Times are in milliseconds.
const shortestPiece = 50;
/** A piece lasts so many of Redis's round trips. */
const tripsPerPiece = 20;
/** Pieces grow with the cluster, so that a run sends about 500 a second at most. */
const timePerThread = 2;

export function pieceTime(latency: number, threads: number): number {
  return Math.max(shortestPiece, tripsPerPiece * latency, timePerThread * threads);
}

export class Share {
  stage: "watching" | "publishing" | "open" | "closed" = "watching";
  /** How often pieces have been lost. */
  setbacks = 0;
  readonly claims: Claims;
  private readonly began = performance.now();
  private readonly leftAtFirst: number;
  /** It measures in thousandths of a piece's time, since that changes as workers come and go. */
  private readonly stride = new Stride(1000);
  private content: Content | undefined;

  constructor(
    readonly caller: Caller,
    private readonly offer: Offer,
  ) {
    this.claims = new Claims(offer.ends);
    this.leftAtFirst = this.claims.left();
  }

  get data(): Content {
    this.content ??= contentOf(this.offer.snapshot);
    return this.content;
  }

  /** Whether this machine, at the rate that it has shown, would need more than `time` for the turns that are left. */
  outlasts(time: number): boolean {
    const [elapsed, left] = [performance.now() - this.began, this.claims.left()];
    return elapsed >= time / 4 && left * elapsed > time * (this.leftAtFirst - left);
  }

  /** Takes the turns of a piece for one of the cluster's `threads`. */
  take(threads: number): readonly [from: number, to: number] | undefined {
    // Pieces shrink towards the end, so that all threads finish together, but not until they are all overhead.
    const least = this.stride.next(Number.POSITIVE_INFINITY, 1) / 16;
    const fair = this.stride.next(this.claims.left(), 2 * (threads + this.offer.threads));
    return this.claims.takeLast(Math.max(fair, Math.floor(least)));
  }

  learn(turns: number, microseconds: number, wantedMilliseconds: number): void {
    this.stride.learn(turns, microseconds / wantedMilliseconds);
  }

  report(from: number, to: number, { bytes, hopeless }: Finished): void {
    const { channel, signal } = this.caller;
    if (hopeless) this.stage = "closed";
    channel.postMessage({ job: this.offer.job, from, to, bytes, hopeless } satisfies Report);
    Atomics.add(signal, 0, 1);
    Atomics.notify(signal, 0);
  }
}
