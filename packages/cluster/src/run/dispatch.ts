// A run's pieces, from when they are queued until their results have come. Retrying them is left to BullMQ.
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { type Connection, repliesTo } from "../connection.ts";
import { warn } from "../messages.ts";
import {
  lease,
  type Piece,
  prefix,
  type Result,
  renewQueue,
  resultsKey,
  type SignedPiece,
  signPiece,
  storeKey,
  verifiedResult,
} from "../protocol.ts";

export class Dispatch {
  private readonly queue: Queue<SignedPiece>;
  private readonly pieces = new Map<string, Piece>();
  /** Those that Redis has not confirmed yet. */
  private readonly unconfirmed = new Set<Piece>();

  constructor(
    private readonly connection: Connection,
    private readonly run: string,
  ) {
    this.queue = new connection.bullmq.Queue(connection.queueName, {
      connection: connection.redis,
      prefix,
      streams: { events: { maxLen: 1000 } },
      defaultJobOptions: { attempts: 3, removeOnComplete: true, removeOnFail: true },
    });
    // What matters of these comes as the failure of a command, too.
    this.queue.on("error", () => {});
  }

  /** How many pieces are out. */
  get size(): number {
    return this.pieces.size;
  }

  async send(pieces: readonly Piece[]): Promise<void> {
    for (const piece of pieces) {
      this.pieces.set(piece.id, piece);
      this.unconfirmed.add(piece);
    }
    try {
      const { signer } = this.connection;
      await this.queue.addBulk(
        pieces.map((piece) => ({ name: "piece", data: signPiece(piece, signer), opts: { jobId: piece.id } })),
      );
    } finally {
      for (const piece of pieces) this.unconfirmed.delete(piece);
    }
    await repliesTo(this.renewal(pieces));
  }

  /** Calls back with batches of results, for ever. A piece that was done twice comes only once. */
  async receive(deliver: (results: [Piece, Result][]) => void): Promise<never> {
    const key = resultsKey(this.run);
    const reader = this.connection.redis.duplicate().on("error", () => {});
    for (;;) {
      try {
        const reply = await reader.xreadBuffer("COUNT", 1000, "BLOCK", 5000, "STREAMS", key, "0");
        const entries = reply?.[0][1] ?? [];
        if (entries.length === 0) continue;
        deliver(entries.flatMap(([, fields]) => this.accept(fields)));
        await reader.xdel(key, ...entries.map(([id]) => id));
      } catch {
        // Such as from a Redis that is loading its data. If it lasts, the caller's own wait ends.
        await sleep(200);
      }
    }
  }

  /** Renews the run's keys. Gives up, and returns, the pieces that have left the queue without a result. */
  async renew(): Promise<Piece[]> {
    const queued = [...this.pieces.values()].filter((piece) => !this.unconfirmed.has(piece));
    const results = resultsKey(this.run);
    const commands = this.renewal(queued).pexpire(storeKey(this.run), lease).pexpire(results, lease);
    const replies = await repliesTo(commands.xlen(results));
    // A worker adds its result before it ends the job, and results are deleted only after they have been read.
    if (replies.at(-1) !== 0) return [];
    return queued.filter(({ id }, at) => replies[at] === 0 && this.pieces.delete(id));
  }

  /** Gives up pieces, and returns them. A worker that is doing one stops when its offer is withdrawn. */
  recall(isRecalled: (piece: Piece) => boolean): Piece[] {
    const recalled = [...this.pieces.values()].filter(isRecalled);
    for (const { id } of recalled) {
      this.pieces.delete(id);
      this.queue.remove(id).catch(() => {});
    }
    return recalled;
  }

  async clear(): Promise<void> {
    const ids = [...this.pieces.keys()];
    this.pieces.clear();
    await Promise.all(ids.map((id) => this.queue.remove(id)));
    await repliesTo(this.renewal([]).unlink(resultsKey(this.run)));
  }

  /** The first replies say whether each piece is still a job. */
  private renewal(pieces: readonly Piece[]) {
    const commands = this.connection.redis.pipeline();
    for (const { id } of pieces) commands.pexpire(this.queue.toKey(id), lease);
    renewQueue(commands, this.queue);
    return commands;
  }

  private accept(fields: Buffer[]): [Piece, Result][] {
    const verified = verifiedResult(fields, this.connection.signer);
    if (!verified) {
      warn("a result with a wrong signature is ignored");
      return [];
    }
    const [id, result] = verified;
    const piece = this.pieces.get(id);
    this.pieces.delete(id);
    return piece ? [[piece, result]] : [];
  }
}
