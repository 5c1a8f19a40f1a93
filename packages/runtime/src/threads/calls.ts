// Calls from one OS thread to another, and their replies.
import type { Outcome } from "../future.ts";
import { startUserThread, type UserThread } from "../scheduler.ts";
import { post } from "./mailbox.ts";
import { withSlot } from "./naming.ts";
import { pack, unpack } from "./parcel.ts";
import { Kind, type Parcel, type Settlement } from "./protocol.ts";
import { type Address, currentThread, describeThread, type ThreadRef } from "./thread-ref.ts";

/** A call that has arrived. Its address is the caller's. */
export interface Delivery extends Address {
  readonly call: number;
  readonly message: unknown;
}

/** Storm code that takes a delivery, and gives the user thread that carries it out. */
export type Server = Generator<UserThread, void, Delivery>;

const pending = new Map<number, { readonly to: number; readonly outcome: Outcome }>();
const deaths = new Map<number, string>();
const replyWaits = new WeakMap<ThreadRef, string>();
let lastCall = 0;
let server: Server;

export function openServer(code: Server): void {
  server = code;
  server.next();
}

/** The server is driven by `receiveCall` and not by the scheduler, so that its calls start in the order they came. */
export function* handOver(thread: UserThread): Generator<UserThread, Delivery, Delivery> {
  return yield thread;
}

function conclude(outcome: Outcome, result: unknown, failed: boolean, death: string | null): void {
  if (outcome.settle(result, failed, death)) outcome.reportIfDetached();
}

export function sendCall(to: ThreadRef, message: unknown, outcome: Outcome): void {
  const death = deaths.get(to.id);
  if (death !== undefined) return conclude(outcome, null, true, death);
  if (!replyWaits.has(to)) replyWaits.set(to, `a call to ${describeThread(to)}`);
  outcome.awaits = replyWaits.get(to) as string;
  const parcel = pack(message);
  lastCall = (lastCall + 1) | 0;
  pending.set(lastCall, { to: to.id, outcome });
  post(withSlot(to), [0, Kind.call, lastCall, currentThread.id, currentThread.slot, parcel]);
}

export function receiveCall(call: number, id: number, slot: number, parcel: Parcel): void {
  startUserThread(server.next({ call, id, slot, name: "", message: unpack(parcel) }).value as UserThread);
}

export function answer(delivery: Delivery, result: unknown, failed: boolean): void {
  if (!deaths.has(delivery.id)) post(delivery, [0, Kind.reply, delivery.call, pack(result), failed, null]);
}

export function receiveReply(call: number, [parcel, failed]: Settlement): void {
  const outcome = pending.get(call)?.outcome;
  const result = unpack(parcel);
  pending.delete(call);
  if (outcome) conclude(outcome, result, failed, null);
}

export function receiveDeath(thread: number, reason: string): void {
  deaths.set(thread, reason);
  for (const [call, { to, outcome }] of pending) {
    if (to !== thread) continue;
    pending.delete(call);
    conclude(outcome, null, true, reason);
  }
}

export function hasPendingCalls(): boolean {
  return pending.size > 0;
}
