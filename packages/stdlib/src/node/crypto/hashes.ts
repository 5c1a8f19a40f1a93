import type { Hash, Hmac } from "node:crypto";

/** A running hash, or HMAC if there is a key. Null if this Node lacks the algorithm, as it may in FIPS mode. */
export function startHash(algorithm: string, key: Uint8Array | null): Hash | Hmac | null {
  const crypto = process.getBuiltinModule("node:crypto");
  try {
    return key === null ? crypto.createHash(algorithm) : crypto.createHmac(algorithm, key);
  } catch {
    return null;
  }
}

/** Node takes less than 2 GB in one call. */
const longestRun: number = 2 ** 30;

export function updateHash(hash: Hash | Hmac, bytes: Uint8Array, start: number, end: number): void {
  for (let at: number = start; at < end; at += longestRun)
    hash.update(bytes.subarray(at, Math.min(end, at + longestRun)));
}

export function fillRandom(bytes: Uint8Array, start: number, end: number): void {
  for (let at: number = start; at < end; at += longestRun) {
    process.getBuiltinModule("node:crypto").randomFillSync(bytes.subarray(at, Math.min(end, at + longestRun)));
  }
}

/** The time taken depends on the lengths alone. */
export function sameSecret(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && process.getBuiltinModule("node:crypto").timingSafeEqual(a, b);
}

export function hexOfBytes(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("hex");
}
