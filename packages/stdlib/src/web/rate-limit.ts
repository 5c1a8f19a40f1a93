import type { BoundedMap, Entry } from "./bounded-map.ts";

/** A longer key counts as several, so that the memory is bounded whatever clients send. */
const ordinaryKey: number = 128;

export function countHit(
  counters: BoundedMap<number>,
  key: string,
  window: number,
  maxKeys: number,
): { hits: number; seconds: number } {
  const limit: number = Math.max(maxKeys, 1);
  const weight: number = Math.min(Math.ceil(key.length / ordinaryKey) || 1, limit);
  const entry: Entry<number> = counters.get(key) ?? counters.set(key, 0, window, weight, limit);
  return { hits: ++entry.value, seconds: Math.max(1, Math.ceil((entry.expires - performance.now()) / 1000)) };
}
