// What passes between a caller and the members of its pool.
import type { Port } from "../host.ts";

/** What the compiler and the command line have decided. */
export interface PieceSettings {
  /** An expression that gives a `PieceProgram`, and needs nothing but Node. */
  readonly script: string;
  readonly threads: number | undefined;
}

/** Sent to each member once, when a job is spread. */
export interface Offer {
  readonly job: number;
  readonly snapshot: Uint8Array;
  /** Of the job's `Claims`. */
  readonly ends: BigUint64Array;
  /** How many share the work, the caller too. */
  readonly threads: number;
}

/** What has come of a stretch. Without `bytes` it has failed, and the caller does it. */
export interface Finished {
  readonly bytes: Uint8Array | undefined;
  /** Whether other stretches would fail too, or cost more to copy than to do. */
  readonly hopeless: boolean;
}

/** A member sends one for every stretch that it has taken. */
export interface Report extends Finished {
  readonly job: number;
  readonly from: number;
  readonly to: number;
}

/** A member's `workerData`. */
export interface Membership {
  readonly port: Port;
  /** To be raised and notified after each report. */
  readonly signal: Int32Array;
  /** The job that it is working on, or zero. */
  readonly busy: Int32Array;
}

/** Names both the `Bridgehead` that threads inherit and the channel on which the bridge to a cluster listens. */
export const bridgeName = "stormc: cluster";

/** What every thread of a run with a cluster inherits. */
export interface Bridgehead {
  /** How many threads the cluster has now. */
  readonly threads: Int32Array;
  /** How many pools have joined. */
  readonly pools: Int32Array;
}

/** To the bridge. `pool` names the channel for that pool's reports. */
export type BridgeMessage =
  | { readonly kind: "join"; readonly pool: string; readonly script: string; readonly signal: Int32Array }
  | { readonly kind: "offer"; readonly pool: string; readonly offer: Offer }
  | { readonly kind: "withdraw"; readonly pool: string; readonly job: number };
