import type { Settlement } from "./protocol.ts";
import { hold } from "./table.ts";

interface Stored<Subscriber> {
  settlement?: Settlement;
  readonly subscribers: Subscriber[];
}

type Send<Subscriber> = (to: Subscriber, future: number, settlement: Settlement) => void;

/** The supervisor's side of the futures that several threads hold. It keeps their results packed. */
export class FutureStore<Subscriber> {
  private readonly futures = new Map<number, Stored<Subscriber>>();
  private readonly send: Send<Subscriber>;

  constructor(send: Send<Subscriber>) {
    this.send = send;
  }

  subscribe(future: number, subscriber: Subscriber): void {
    this.at(future).subscribers.push(subscriber);
    this.handOut(future);
  }

  settle(future: number, settlement: Settlement): void {
    this.at(future).settlement = settlement;
    this.handOut(future);
  }

  /** Gives the slots that the result held. */
  drop(future: number): readonly number[] {
    const holds = this.futures.get(future)?.settlement?.[0][2];
    this.futures.delete(future);
    return holds ?? [];
  }

  private at(future: number): Stored<Subscriber> {
    const stored = this.futures.get(future) ?? { subscribers: [] };
    this.futures.set(future, stored);
    return stored;
  }

  private handOut(future: number): void {
    const { settlement, subscribers } = this.at(future);
    if (!settlement) return;
    for (const subscriber of subscribers.splice(0)) {
      for (const slot of settlement[0][2]) hold(slot);
      this.send(subscriber, future, settlement);
    }
  }
}
