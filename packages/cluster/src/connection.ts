import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { Redis } from "ioredis";
import { Address } from "./address.ts";
import { ClusterError } from "./messages.ts";
import { Signer } from "./signer.ts";

export interface ClusterSettings {
  readonly url: string;
  /** Of stormc. */
  readonly version: string;
}

/** What a run and a worker both start from. */
export interface Connection {
  readonly address: Address;
  readonly bullmq: typeof import("bullmq");
  /** For BullMQ and for signs of life. */
  readonly redis: Redis;
  /** For code, data and results, which would hold those up. */
  readonly bulk: Redis;
  readonly signer: Signer;
  /** What must be the same on both sides. Node's versions differ in their form of data and in their last digits. */
  readonly edition: string;
  /** There is a queue for each edition and secret, so no worker takes a job that it would have to refuse. */
  readonly queueName: string;
}

const answerSeconds = 4;

/** The packages are installed beside stormc, or else in the user's project. */
function load<Exports>(name: string): Exports {
  for (const origin of [__filename, resolve("package.json")]) {
    const requireFromThere = createRequire(origin);
    try {
      requireFromThere.resolve(name);
    } catch {
      continue;
    }
    return requireFromThere(name);
  }
  throw new ClusterError(`--cluster needs the npm package '${name}'\n  = hint: npm install bullmq ioredis`);
}

function firstAnswer(redis: Redis): Promise<unknown> {
  return new Promise((succeed, fail) => {
    setTimeout(() => fail(new Error(`no answer in ${answerSeconds} seconds`)), answerSeconds * 1000).unref();
    // The listener stays. Later errors are those of a lost connection, which ioredis makes anew.
    redis.on("error", fail).ping().then(succeed, fail);
  });
}

export async function connect({ url, version }: ClusterSettings): Promise<Connection> {
  const address = new Address(url);
  // With this, ioredis would log its commands, and so the password.
  delete process.env.DEBUG;
  const bullmq = load<typeof import("bullmq")>("bullmq");
  const ioredis = load<typeof import("ioredis")>("ioredis");
  const redis = new ioredis.Redis({
    ...address.options(),
    protocol: 2,
    keepAlive: 5000,
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => Math.min(tries * 50, 500),
  });
  const bulk = redis.duplicate();
  try {
    await Promise.all([redis, bulk].map(firstAnswer));
  } catch (error) {
    throw new ClusterError(`cannot use Redis at ${address}: ${address.reasonOf(error)}`);
  }
  const signer = new Signer(process.env.STORMC_CLUSTER_SECRET ?? "");
  const edition = `stormc ${version} on Node ${Number.parseInt(process.versions.node, 10)}`;
  const queueName = `queue-${signer.sign("queue", edition).slice(0, 16)}`;
  return { address, bullmq, redis, bulk, signer, edition, queueName };
}

/** The replies to a pipeline. ioredis gives errors as replies, too. */
export async function repliesTo(commands: ReturnType<Redis["pipeline"]>): Promise<unknown[]> {
  return ((await commands.exec()) ?? []).map(([error, reply]) => {
    if (error) throw error;
    return reply;
  });
}
