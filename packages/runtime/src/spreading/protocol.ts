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
