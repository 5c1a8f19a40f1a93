import type { Redis } from "ioredis";
import { storeKey } from "../protocol.ts";
import { Recent } from "../recent.ts";
import { contentHash } from "../signer.ts";

const capacity = 256 * 2 ** 20;

/** The code and data that a worker has fetched, for any run, in memory that its threads share. */
export class Contents {
  private readonly kept = new Recent<Uint8Array>(capacity);
  private readonly fetching = new Map<string, Promise<Uint8Array | undefined>>();

  constructor(private readonly redis: Redis) {}

  /** Nothing if the run no longer has it. */
  async get(run: string, hash: string): Promise<Uint8Array | undefined> {
    const key = `${run} ${hash}`;
    const known = this.kept.get(hash) ?? this.fetching.get(key);
    if (known) return known;
    const fetched = this.fetch(run, hash).finally(() => this.fetching.delete(key));
    this.fetching.set(key, fetched);
    return fetched;
  }

  private async fetch(run: string, hash: string): Promise<Uint8Array | undefined> {
    const bytes = await this.redis.hgetBuffer(storeKey(run), hash);
    if (bytes === null) return undefined;
    if (contentHash(bytes) !== hash) throw new Error("its code or data is not what was signed");
    const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
    shared.set(bytes);
    this.kept.set(hash, shared, shared.length);
    return shared;
  }
}
