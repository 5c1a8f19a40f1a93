// What runs and workers keep in Redis, beside BullMQ's queue and the roster.
import type { Finished } from "@stormc/runtime";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Signer } from "./signer.ts";

export const prefix = "stormc";

/** In milliseconds. Every key expires so long after the last sign of life from those who use it. */
export const lease = 30_000;

/** Redis drops a connection that sends it more bytes in one value, and ioredis would then send them again. */
export const largestValue = 512 * 2 ** 20;

/** A hash of a run's code and data, by content hash, and of the names of the offers that it still wants done. */
export function storeKey(run: string): string {
  return `${prefix}:run:${run}`;
}

/** A stream of the results that a run has not read. BullMQ's own would hold them as text, for all runs, for long. */
export function resultsKey(run: string): string {
  return `${prefix}:run:${run}:results`;
}

/** Renews the keys that BullMQ has for the queue as a whole, which then outlast its last user only by the lease. */
export function renewQueue(commands: ReturnType<Redis["pipeline"]>, { keys }: Pick<Queue, "keys">): void {
  for (const name of ["meta", "id", "events", "marker", "wait", "active", "stalled"])
    commands.pexpire(keys[name], lease);
}

/** A BullMQ job: some turns of an offer. Its signature also covers the code and the data, through their hashes. */
export interface Piece {
  readonly id: string;
  readonly run: string;
  readonly offer: string;
  readonly code: string;
  readonly data: string;
  readonly from: number;
  readonly to: number;
}

export interface SignedPiece {
  readonly text: string;
  readonly signature: string;
}

export function signPiece(piece: Piece, signer: Signer): SignedPiece {
  const text = JSON.stringify(piece);
  return { text, signature: signer.sign("job", text) };
}

export function verifiedPiece(data: Partial<SignedPiece> | null, signer: Signer): Piece | undefined {
  const { text, signature } = data ?? {};
  if (typeof text !== "string" || typeof signature !== "string") return undefined;
  return signer.isSigned(signature, "job", text) ? JSON.parse(text) : undefined;
}

export interface Result extends Finished {
  /** How long the turns took. */
  readonly microseconds: number;
}

/** Gives the fields of an entry in the stream of results. */
export function signResult(id: string, { bytes, hopeless, microseconds }: Result, signer: Signer): (string | Buffer)[] {
  const head = JSON.stringify({ id, hopeless, microseconds });
  const body = bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) : "";
  return ["head", head, "body", body, "signature", signer.sign("result", head, body)];
}

export function verifiedResult(fields: Buffer[], signer: Signer): [id: string, result: Result] | undefined {
  const [, head, , body, , signature] = fields;
  if (!signature || !signer.isSigned(signature.toString(), "result", head, body)) return undefined;
  const { id, hopeless, microseconds } = JSON.parse(head.toString());
  // The body is a view of all that came from the socket with it.
  return [id, { bytes: body.length > 0 ? new Uint8Array(body) : undefined, hopeless, microseconds }];
}
