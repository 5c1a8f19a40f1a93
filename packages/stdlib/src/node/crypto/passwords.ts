import type { ScryptOptions } from "node:crypto";
import { type UserThread, waitForHost } from "@stormc/runtime";
import { sameSecret } from "./hashes.ts";

interface Cost {
  readonly logN: number;
  readonly r: number;
  readonly p: number;
}

/** 32 MB of memory, gone over three times. */
const currentCost: Cost = { logN: 15, r: 8, p: 3 };

/** A stored hash names its own cost, so a damaged one could otherwise ask for any amount of memory and time. */
const mostMemory: number = 2 ** 28;
const mostPasses: number = 16;

/** Runs in Node's thread pool. Gives null if Node refuses the cost or runs out of memory. */
function derive(password: string, salt: Uint8Array, length: number, cost: Cost): UserThread<Uint8Array | null> {
  const options: ScryptOptions = { N: 2 ** cost.logN, r: cost.r, p: cost.p, maxmem: 2 * mostMemory };
  return waitForHost((resume: (key: Uint8Array | null) => void): void => {
    try {
      process
        .getBuiltinModule("node:crypto")
        .scrypt(password, salt, length, options, (error: Error | null, key: Uint8Array) => resume(error ? null : key));
    } catch {
      resume(null);
    }
  });
}

function unpadded(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("base64").replaceAll("=", "");
}

/** Gives the cost, a new salt and the hash, in the PHC string format. */
export function* scryptHash(password: string): UserThread<string | null> {
  const salt: Uint8Array = process.getBuiltinModule("node:crypto").randomBytes(16);
  const key: Uint8Array | null = yield* derive(password, salt, 32, currentCost);
  const { logN, r, p } = currentCost;
  return key && `$scrypt$ln=${logN},r=${r},p=${p}$${unpadded(salt)}$${unpadded(key)}`;
}

/** Gives null if `stored` is no usable hash. */
export function* scryptVerify(password: string, stored: string): UserThread<boolean | null> {
  const match: RegExpExecArray | null =
    /^\$scrypt\$ln=([1-9]\d?),r=([1-9]\d?),p=([1-9]\d?)\$([A-Za-z\d+/]{2,172})\$([A-Za-z\d+/]{22,172})$/.exec(stored);
  if (match === null) return null;
  const cost: Cost = { logN: Number(match[1]), r: Number(match[2]), p: Number(match[3]) };
  if (128 * cost.r * 2 ** cost.logN > mostMemory || cost.p > mostPasses) return null;
  const expected: Uint8Array = Buffer.from(match[5], "base64");
  const key: Uint8Array | null = yield* derive(password, Buffer.from(match[4], "base64"), expected.length, cost);
  return key && sameSecret(key, expected);
}
