// What OS threads and their supervisor say to one another.
import type { ThreadWaits } from "../deadlock.ts";
import type { ExitReport } from "../exit-reports.ts";
import type { Port } from "../host.ts";
import type { Gate } from "./native-gate.ts";
import type { Address } from "./thread-ref.ts";

/** A copy of some of the program's objects, as data that a port can carry. See parcel.ts. */
export type Parcel = [items: unknown[], links: number[], holds: number[]];

/** A result, whether it is a failure, and why the thread that should have given one is gone. */
export type Settlement = [result: Parcel, failed: boolean, death: string | null];

export const Kind = { call: 0, reply: 1, settled: 2, died: 3 } as const;

/** Whatever can wake a user thread is a letter. Letters are arrays because ports copy those quickest. */
export type Letter =
  | [ticket: number, kind: typeof Kind.call, call: number, callerId: number, callerSlot: number, message: Parcel]
  | [ticket: number, kind: typeof Kind.reply, call: number, ...Settlement]
  | [ticket: number, kind: typeof Kind.settled, future: number, ...Settlement]
  | [ticket: number, kind: typeof Kind.died, thread: number, reason: string];

/** The first message to a worker. */
export interface Welcome {
  readonly address: Address;
  readonly table: Int32Array;
  readonly output: Uint8Array;
  readonly gate: Gate;
  readonly control: Port;
}

/** From the supervisor, which sends its letters on the same port. */
export type Order =
  | { readonly kind: "connect"; readonly from: number; readonly port: Port }
  | { readonly kind: "unheld"; readonly slot: number }
  | { readonly kind: "collect" }
  | { readonly kind: "describe" };

/** To the supervisor. */
export type Notice =
  | { readonly kind: "connect"; readonly to: Address; readonly port: Port }
  | { readonly kind: "unheld"; readonly slots: number[] }
  | { readonly kind: "collect" }
  | { readonly kind: "subscribe"; readonly future: number }
  | { readonly kind: "settled"; readonly future: number; readonly settlement: Settlement }
  /** The thread can go on only when one of these cells no longer has that value. */
  | { readonly kind: "stuck"; readonly watched: [cell: number, value: number][] }
  | { readonly kind: "waits"; readonly waits: ThreadWaits }
  | { readonly kind: "report"; readonly report: ExitReport }
  | { readonly kind: "retired" }
  | { readonly kind: "died"; readonly reason: string }
  | { readonly kind: "exit"; readonly code: number };
