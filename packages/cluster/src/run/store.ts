// A run's code and data in Redis, and the names of the offers that workers are to go on with.
import type { Redis } from "ioredis";
import { repliesTo } from "../connection.ts";
import { largestValue, lease, storeKey } from "../protocol.ts";
import { Recent } from "../recent.ts";
import { contentHash } from "../signer.ts";

export interface Content {
  readonly hash: string;
  readonly bytes: Buffer;
}

/** How much is kept that no offer needs now, since the next one often has the same data. */
const idleBytes = 64 * 2 ** 20;

export function contentOf(bytes: Uint8Array): Content {
  return { hash: contentHash(bytes), bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) };
}

export class Store {
  private readonly key: string;
  private readonly offers = new Map<string, readonly Content[]>();
  private readonly idle = new Recent<null>(idleBytes);

  constructor(
    private readonly redis: Redis,
    run: string,
  ) {
    this.key = storeKey(run);
  }

  /** Sends what Redis lacks, so it also mends a loss. */
  async publish(offer: string, contents: readonly Content[]): Promise<void> {
    if (contents.some(({ bytes }) => bytes.length > largestValue)) throw new Error("a loop has over 512 MB of data");
    this.offers.set(offer, contents);
    const asking = this.redis.pipeline();
    for (const { hash } of contents) {
      this.idle.delete(hash);
      asking.hexists(this.key, hash);
    }
    const present = await repliesTo(asking);
    if (!this.offers.has(offer)) return;
    const fields = contents.filter((_, at) => !present[at]).flatMap(({ hash, bytes }) => [hash, bytes]);
    const storing = this.redis.multi().hset(this.key, offer, "", ...fields);
    await repliesTo(storing.pexpire(this.key, lease));
  }

  async withdraw(offer: string): Promise<void> {
    const contents = this.offers.get(offer);
    if (!contents) return;
    this.offers.delete(offer);
    const needed = new Set([...this.offers.values()].flat().map(({ hash }) => hash));
    const unneeded = contents.filter(({ hash }) => !needed.has(hash));
    const dropped = unneeded.flatMap(({ hash, bytes }) => this.idle.set(hash, null, bytes.length));
    await this.redis.hdel(this.key, offer, ...dropped);
  }

  async clear(): Promise<void> {
    this.offers.clear();
    await this.redis.unlink(this.key);
  }
}
