// A member of every pool in a run. It takes stretches in step with the workers that are present, and reports what
// they make of them. Whatever the cluster cannot do is reported as failed, and the caller does it.
import { randomBytes } from "node:crypto";
import { BroadcastChannel } from "node:worker_threads";
import { type BridgeMessage, isDebugging, writeError } from "@stormc/runtime";
import type { Connection } from "../connection.ts";
import { ClusterError, counted, warn } from "../messages.ts";
import type { Piece, Result } from "../protocol.ts";
import { Census } from "./census.ts";
import { Dispatch } from "./dispatch.ts";
import { type Caller, pieceTime, Share } from "./share.ts";
import { contentOf, Store } from "./store.ts";

// In milliseconds.
const beatPeriod = 500;
const watchPeriod = 10;
const mostSetbacks = 3;

export class Bridge {
  private readonly run = randomBytes(12).toString("hex");
  private readonly census: Census;
  private readonly store: Store;
  private readonly dispatch: Dispatch;
  private readonly callers = new Map<string, Caller>();
  /** By the names of their offers, the oldest first. */
  private readonly shares = new Map<string, Share>();
  /** For tests: the cluster takes part in every job, however short. */
  private readonly forced = process.env.STORMC_SPREAD === "always";
  private readonly stumbles = new Set<string>();
  private beats: NodeJS.Timeout | undefined;
  private watching: NodeJS.Timeout | undefined;
  private isBeating = false;
  private sent = 0;
  private done = 0;

  constructor(
    private readonly connection: Connection,
    private readonly threads: Int32Array,
  ) {
    this.census = new Census(connection);
    this.store = new Store(connection.bulk, this.run);
    this.dispatch = new Dispatch(connection, this.run);
  }

  async start(): Promise<void> {
    const { address, bulk } = this.connection;
    await this.census.count().catch((error) => {
      throw new ClusterError(`cannot use Redis at ${address}: ${address.reasonOf(error)}`);
    });
    this.takeStock(0);
    this.beats = setInterval(() => this.beat(), beatPeriod);
    this.dispatch.receive((results) => this.deliver(results));
    // Redis may have come back with less than it had.
    bulk.on("ready", () => {
      for (const share of this.shares.values()) if (share.stage === "open") share.stage = "watching";
      this.advance();
    });
  }

  hear(message: BridgeMessage): void {
    const { pool } = message;
    if (message.kind === "join") {
      const code = contentOf(Buffer.from(message.script));
      this.callers.set(pool, { channel: new BroadcastChannel(pool), signal: message.signal, code });
    } else if (message.kind === "offer") {
      this.shares.set(`${pool} ${message.offer.job}`, new Share(this.callers.get(pool) as Caller, message.offer));
    } else {
      const name = `${pool} ${message.job}`;
      this.shares.delete(name);
      this.dispatch.recall(({ offer }) => offer === name);
      this.store.withdraw(name).catch((error) => this.stumble(error));
    }
    this.advance();
  }

  /** Says what has gone wrong, once. The run goes on. */
  stumble(error: unknown): void {
    const { address } = this.connection;
    const reason = address.reasonOf(error);
    if (!this.stumbles.has(reason)) warn(`trouble with the cluster at ${address}: ${reason}`);
    this.stumbles.add(reason);
  }

  async end(): Promise<void> {
    clearInterval(this.beats);
    this.shares.clear();
    if (isDebugging()) writeError(`stormc: the cluster did ${counted(this.done, "piece")}\n`);
    if (this.connection.redis.status !== "ready") return;
    // In this order, since a worker adds a result only while the store has its offer.
    await this.store.clear();
    await this.dispatch.clear();
  }

  private async beat(): Promise<void> {
    this.takeStock(beatPeriod);
    if (this.isBeating) return;
    this.isBeating = true;
    try {
      const [lost] = await Promise.all([this.dispatch.renew(), this.census.count()]);
      if (lost.length > 0) this.mourn(lost);
      this.takeStock(0);
    } catch (error) {
      this.stumble(error);
    }
    this.isBeating = false;
  }

  private takeStock(elapsed: number): void {
    if (this.census.isDeserted(elapsed)) this.giveBack(this.dispatch.recall(() => true));
    Atomics.store(this.threads, 0, this.census.threads);
    this.advance();
  }

  /** BullMQ has run out of attempts, or Redis has lost data. */
  private mourn(lost: readonly Piece[]): void {
    warn(`the cluster has lost ${counted(lost.length, "piece")} of work, which this machine does instead`);
    this.giveBack(lost);
    for (const name of new Set(lost.map(({ offer }) => offer))) {
      const share = this.shares.get(name);
      if (share?.stage !== "open") continue;
      if (++share.setbacks < mostSetbacks) share.stage = "watching";
      else this.abandon(share);
    }
  }

  private giveBack(pieces: readonly Piece[]): void {
    for (const { offer, from, to } of pieces) {
      this.shares.get(offer)?.report(from, to, { bytes: undefined, hopeless: false });
    }
  }

  private abandon(share: Share): void {
    share.report(0, 0, { bytes: undefined, hopeless: true });
  }

  private deliver(results: readonly [Piece, Result][]): void {
    const wanted = pieceTime(this.census.latency, this.census.threads);
    for (const [{ offer, from, to }, result] of results) {
      const share = this.shares.get(offer);
      if (result.bytes) share?.learn(to - from, result.microseconds, wanted);
      share?.report(from, to, result);
      this.done++;
    }
    this.advance();
  }

  private advance(): void {
    clearTimeout(this.watching);
    const { threads, latency } = this.census;
    if (threads === 0 || this.connection.redis.status !== "ready") return;
    let isWatching = false;
    for (const [name, share] of this.shares) {
      if (share.claims.left() === 0) continue;
      if (share.stage === "open") this.fill(name, share);
      if (share.stage !== "watching") continue;
      if (this.forced || share.outlasts(pieceTime(latency, 1))) this.publish(name, share);
      else isWatching = true;
    }
    if (isWatching) this.watching = setTimeout(() => this.advance(), watchPeriod);
  }

  /** No turn is taken before this is over, so nobody waits for it. */
  private async publish(name: string, share: Share): Promise<void> {
    share.stage = "publishing";
    try {
      await this.store.publish(name, [share.caller.code, share.data]);
      if (share.stage === "publishing") share.stage = "open";
      this.advance();
    } catch (error) {
      this.stumble(error);
      this.abandon(share);
    }
  }

  private fill(offer: string, share: Share): void {
    const { threads } = this.census;
    const { run } = this;
    const pieces: Piece[] = [];
    // A second piece for each thread hides the round trip, but would keep the last turns from those who are idle.
    const wanted = (): number => (share.claims.left() > 4 * threads ? 2 * threads : threads);
    while (this.dispatch.size + pieces.length < wanted()) {
      const stretch = share.take(threads);
      if (!stretch) break;
      const [from, to] = stretch;
      const id = `${run}-${++this.sent}`;
      pieces.push({ id, run, offer, code: share.caller.code.hash, data: share.data.hash, from, to });
    }
    // Those that did not get into the queue are found to be lost.
    if (pieces.length > 0) this.dispatch.send(pieces).catch((error) => this.stumble(error));
  }
}
