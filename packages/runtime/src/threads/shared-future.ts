// A future that has been sent somewhere before it had a result. The supervisor keeps the result and hands it to those
// who ask, so that no reader has to wait for a thread that is busy.
import type { Outcome } from "../future.ts";
import { notify } from "./control.ts";
import { pack, unpack } from "./parcel.ts";
import type { Settlement } from "./protocol.ts";
import { Cell, table } from "./table.ts";

const subscribed = new Map<number, Outcome>();

export function linkFuture(outcome: Outcome, future: number): Outcome {
  outcome.copies = true;
  outcome.link = {
    claim: () => Atomics.exchange(table(), future + Cell.claimed, 1) === 0,
    publish({ result, failed, death }) {
      notify({ kind: "settled", future, settlement: [pack(result), failed, death] });
    },
    subscribe(subscriber) {
      if (subscribed.has(future)) return;
      subscribed.set(future, subscriber);
      notify({ kind: "subscribe", future });
    },
  };
  if (outcome.isWanted) outcome.link.subscribe(outcome);
  return outcome;
}

export function receiveSettlement(future: number, [parcel, failed, death]: Settlement): void {
  const outcome = subscribed.get(future);
  const result = unpack(parcel);
  subscribed.delete(future);
  if (!outcome || outcome.settled) return;
  outcome.learn(result, failed, death);
  outcome.reportIfDetached();
}

export function hasSubscriptions(): boolean {
  return subscribed.size > 0;
}
