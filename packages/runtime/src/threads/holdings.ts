// What this OS thread holds of things that others hold too, and which of its actors they hold.
import { heapBytes } from "../host.ts";
import { notify } from "./control.ts";
import { Pacer } from "./pacer.ts";
import { allocateSlot, freeSlot, hold, isHeld, letGo } from "./table.ts";
import { currentThread } from "./thread-ref.ts";

interface Holding {
  readonly slot: number;
  readonly standIn: WeakRef<object>;
}

/** The slot of each exported actor, and of each object that stands for something shared. */
const slots = new WeakMap<object, number>();
const exported = new Map<number, object>();
const latest = new Map<number, Holding>();
/** These include those whose stand-in has been collected, until its finalizer has run. */
const holdings = new Set<Holding>();
const finalizer = new FinalizationRegistry<Holding>(endHolding);
let unheld: number[] = [];
const byCount = new Pacer(8192);
const byBytes = new Pacer(128 * 2 ** 20);
let exportsMade = 0;

function endHolding(holding: Holding): void {
  if (!holdings.delete(holding)) return;
  if (latest.get(holding.slot) === holding) latest.delete(holding.slot);
  release(holding.slot);
}

function sendUnheld(): void {
  if (unheld.length > 0) notify({ kind: "unheld", slots: unheld });
  unheld = [];
}

export function release(slot: number): void {
  if (letGo(slot) && unheld.push(slot) === 1) setImmediate(sendUnheld);
}

export function releaseEverything(): void {
  for (const holding of holdings) endHolding(holding);
  sendUnheld();
}

/** Makes an object the owner of one hold on a slot, for as long as it can be reached. */
export function keepHold<StandIn extends object>(standIn: StandIn, slot: number): StandIn {
  const holding = { slot, standIn: new WeakRef(standIn) };
  slots.set(standIn, slot);
  latest.set(slot, holding);
  holdings.add(holding);
  finalizer.register(standIn, holding);
  return standIn;
}

/** Takes over a message's hold on a slot, and gives the one object that stands for it here. */
export function adopt<StandIn extends object>(slot: number, make: () => StandIn): StandIn {
  const known = exported.get(slot) ?? latest.get(slot)?.standIn.deref();
  if (!known) return keepHold(make(), slot);
  letGo(slot);
  forgetIfUnheld(slot);
  return known as StandIn;
}

/** The slot of an actor, with a hold for the message that takes it away. */
export function holdActor(actor: object): number {
  const known = slots.get(actor);
  if (known !== undefined) {
    hold(known);
    return known;
  }
  const slot = allocateSlot(currentThread.id);
  slots.set(actor, slot);
  exported.set(slot, actor);
  if (byCount.isDue(exported.size) || (++exportsMade % 8 === 0 && byBytes.isDue(heapBytes())))
    notify({ kind: "collect" });
  return slot;
}

export function slotOf(standIn: object): number {
  return slots.get(standIn) as number;
}

/** It may have been sent out again since the last holder let go. */
export function forgetIfUnheld(slot: number): void {
  const actor = exported.get(slot);
  if (!actor || isHeld(slot)) return;
  exported.delete(slot);
  slots.delete(actor);
  freeSlot(slot);
}

export function hasExports(): boolean {
  return exported.size > 0;
}
