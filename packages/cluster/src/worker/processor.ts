// What a worker does with a job. It returns when there is no more to do about it, and throws to have BullMQ try again.
import type { Connection } from "../connection.ts";
import {
  lease,
  type Piece,
  type Result,
  resultsKey,
  type SignedPiece,
  signResult,
  storeKey,
  verifiedPiece,
} from "../protocol.ts";
import { Contents } from "./contents.ts";
import type { Assignment } from "./runner-thread.ts";
import { Runners } from "./runners.ts";

/** In milliseconds: how often a worker asks whether the piece that it runs is still wanted. */
const askingPeriod = 500;

/** In one step, so that no key comes back after its run has cleared up. */
const replying = `if redis.call('HEXISTS', KEYS[1], ARGV[1]) == 1 then
  redis.call('XADD', KEYS[2], '*', unpack(ARGV, 2))
  redis.call('PEXPIRE', KEYS[2], ${lease})
end`;

export class Processor {
  private readonly contents: Contents;
  private readonly runners: Runners;

  constructor(
    private readonly connection: Connection,
    threads: number,
  ) {
    this.contents = new Contents(connection.bulk);
    this.runners = new Runners(threads);
  }

  async process(signed: Partial<SignedPiece>): Promise<void> {
    const { bullmq, bulk, signer } = this.connection;
    // The job of a run that was killed has expired, and only its place in the queue is left.
    if (JSON.stringify(signed) === "{}") return;
    const piece = verifiedPiece(signed, signer);
    if (!piece) throw new bullmq.UnrecoverableError("its signature is wrong");
    const [code, data] = await Promise.all([piece.code, piece.data].map((hash) => this.contents.get(piece.run, hash)));
    const result = code && data && (await this.runWhileWanted({ piece, code, data }));
    if (!result) return;
    const keys = [storeKey(piece.run), resultsKey(piece.run)];
    await bulk.eval(replying, keys.length, ...keys, piece.offer, ...signResult(piece.id, result, signer));
  }

  /** A turn past the one that ends a loop may itself never end. */
  private async runWhileWanted(assignment: Assignment): Promise<Result | undefined> {
    const stop = new AbortController();
    const asking = setInterval(async () => {
      if (await this.isWithdrawn(assignment.piece)) stop.abort();
    }, askingPeriod);
    try {
      return await this.runners.run(assignment, stop.signal);
    } finally {
      clearInterval(asking);
    }
  }

  private async isWithdrawn({ run, offer }: Piece): Promise<boolean> {
    const { redis } = this.connection;
    return redis.status === "ready" && (await redis.hexists(storeKey(run), offer).catch(() => 1)) === 0;
  }
}
