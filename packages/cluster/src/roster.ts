// The workers that are present, of every version. So this key and the form of its entries must never change.
import type { Redis } from "ioredis";
import { lease, prefix } from "./protocol.ts";

export interface Presence {
  readonly name: string;
  readonly edition: string;
  readonly queueName: string;
  readonly threads: number;
}

/** A sorted set. An entry's score is when it lapses, by Redis's clock, since those of the machines may differ. */
const key = `${prefix}:workers`;
const lapse = 5000;
const now = "local time = redis.call('TIME') local now = time[1] * 1000 + math.floor(time[2] / 1000)";

const announcing = `${now}
redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
redis.call('ZADD', KEYS[1], now + ${lapse}, ARGV[1])
redis.call('PEXPIRE', KEYS[1], ${lease})`;

const listing = `${now}
return redis.call('ZRANGEBYSCORE', KEYS[1], now, '+inf')`;

export async function announce(redis: Redis, presence: Presence): Promise<void> {
  await redis.eval(announcing, 1, key, JSON.stringify(presence));
}

export async function signOff(redis: Redis, presence: Presence): Promise<void> {
  await redis.zrem(key, JSON.stringify(presence));
}

export async function presentWorkers(redis: Redis): Promise<Presence[]> {
  return ((await redis.eval(listing, 1, key)) as string[]).flatMap(readEntry);
}

function readEntry(text: string): Presence[] {
  try {
    const { name, edition, queueName, threads } = JSON.parse(text);
    const isSound = [name, edition, queueName].every((part) => typeof part === "string");
    return isSound && Number.isInteger(threads) && threads >= 1 && threads <= 4096
      ? [{ name, edition, queueName, threads }]
      : [];
  } catch {
    return [];
  }
}
