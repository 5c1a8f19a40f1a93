// Carries objects between OS threads. All run the same code, so this needs to know nothing of Storm's types: an object
// is the number of its JavaScript class and its slots, whatever the optimiser has made of them.
//
// `items` has each object's tag, its length and its parts. A part that is an object is null there, and `links` has
// the two objects' numbers and the position. So neither side recurses, and cycles need no care.
import { Outcome } from "../future.ts";
import { admitTexts, Foreign, resizedSlots, WeakItems } from "../support/index.ts";
import { traceFrames } from "../trace.ts";
import { Turnstile } from "../turnstile.ts";
import { adopt, holdActor, keepHold, slotOf } from "./holdings.ts";
import { adoptThread, withSlot } from "./naming.ts";
import type { Parcel } from "./protocol.ts";
import { linkFuture } from "./shared-future.ts";
import { allocateSlot, Cell, hold, SUPERVISOR, table } from "./table.ts";
import { Residence, ThreadRef } from "./thread-ref.ts";
import { shareTurnstile } from "./watches.ts";

export type Shape = new (...slots: unknown[]) => object;
type Members = Record<string, unknown>;

/** The numbers from zero up are those of shapes. */
const Tag = {
  array: -1,
  map: -2,
  plain: -3,
  bytes: -4,
  weakItems: -5,
  thread: -6,
  residence: -7,
  actor: -8,
  turnstile: -9,
  future: -10,
  settledFuture: -11,
  foreign: -12,
  given: -13,
  zeros: -14,
} as const;

let shapes: readonly Shape[] = [];
const shapeNumbers = new Map<unknown, number>();
const slotNames: string[][] = [];

export function registerShapes(all: readonly Shape[]): void {
  shapes = all;
  for (const [number, shape] of all.entries()) shapeNumbers.set(shape, number);
}

/** A port would copy all of the buffer that a typed array has been cut from. Shared memory stays shared. */
function alone(view: Uint8Array): Uint8Array {
  return view.byteLength === view.buffer.byteLength || view.buffer instanceof SharedArrayBuffer ? view : view.slice();
}

export function shapeNumberOf(object: object): number | undefined {
  return shapeNumbers.get(object.constructor);
}

export class Packer {
  readonly items: unknown[] = [];
  readonly links: number[] = [];
  readonly holds: number[] = [];
  readonly numbers = new Map<object, number>();

  packAll(root: object): Parcel {
    this.numbers.set(root, 0);
    // A Map's iteration takes in what is added meanwhile.
    for (const [object, number] of this.numbers) this.pack(object, number);
    return [this.items, this.links, this.holds];
  }

  /** Stands for an object that the receiver has by that key. */
  protected writeGiven(key: number): void {
    this.items.push(Tag.given, 1, key);
  }

  /** Stands for a typed array whose contents the receiver does not need. */
  protected writeZeros(view: Uint8Array): void {
    this.items.push(Tag.zeros, 2, view.slice(0, 0), view.length);
  }

  protected write(number: number, tag: number, parts: readonly unknown[]): void {
    const { items, links, numbers } = this;
    items.push(tag, parts.length);
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at];
      const isObject = typeof part === "object" && part !== null;
      items.push(isObject ? null : part);
      if (!isObject) continue;
      if (!numbers.has(part)) numbers.set(part, numbers.size);
      links.push(number, at, numbers.get(part) as number);
    }
  }

  private hold(slot: number): number {
    hold(slot);
    this.holds.push(slot);
    return slot;
  }

  protected pack(object: object, number: number): void {
    const shape = shapeNumberOf(object);
    if (shape !== undefined) this.packShaped(object, number, shape);
    else if (Array.isArray(object)) this.write(number, Tag.array, object);
    else if (ArrayBuffer.isView(object)) this.items.push(Tag.bytes, 1, alone(object as Uint8Array));
    else if (object instanceof Map) this.write(number, Tag.map, [...object].flat());
    else if (object instanceof Error) this.write(number, Tag.array, traceFrames(object));
    else if (object instanceof WeakItems) this.write(number, Tag.weakItems, object.living());
    else if (object instanceof Residence) this.packThread(object.thread, Tag.residence);
    else if (object instanceof ThreadRef) this.packThread(object, Tag.thread);
    else if (object instanceof Turnstile) this.items.push(Tag.turnstile, 1, this.hold(sharedSlotOf(object)));
    else if (object instanceof Outcome) this.packFuture(object, number);
    else if (object instanceof Foreign) this.items.push(Tag.foreign, 0);
    else if (object.constructor === Object) this.write(number, Tag.plain, Object.entries(object).flat());
    else throw new Error(`a ${object.constructor.name} cannot be sent to another thread`);
  }

  private packShaped(object: object, number: number, shape: number): void {
    const values = Object.values(object);
    if (!values.some((value) => value instanceof Residence)) return this.write(number, shape, values);
    // An actor's stand-in has its class and its thread. Its numbers are there so that V8 sees the same kinds of slot.
    const kept = values.map((value) => (typeof value === "number" || value instanceof Residence ? value : null));
    const slot = holdActor(object);
    this.holds.push(slot);
    this.write(number, Tag.actor, [...kept, shape, slot]);
  }

  private packThread(thread: ThreadRef, tag: number): void {
    const { id, slot, name } = withSlot(thread);
    this.items.push(tag, 3, id, this.hold(slot), name);
  }

  private packFuture(outcome: Outcome, number: number): void {
    const { result, failed, death, seen } = outcome;
    outcome.stopWatching();
    if (outcome.settled) return this.write(number, Tag.settledFuture, [result, failed, death, seen]);
    if (!outcome.link) {
      const slot = allocateSlot(SUPERVISOR);
      linkFuture(keepHold(outcome, slot), slot);
    }
    this.items.push(Tag.future, 1, this.hold(slotOf(outcome)));
  }
}

function sharedSlotOf(turnstile: Turnstile): number {
  if (!turnstile.shared) {
    const slot = allocateSlot(SUPERVISOR);
    Atomics.store(table(), slot + Cell.level, turnstile.level);
    Atomics.store(table(), slot + Cell.tickets, turnstile.tickets);
    shareTurnstile(keepHold(turnstile, slot), slot);
  }
  return slotOf(turnstile);
}

export function pack(root: unknown): Parcel {
  return root === null ? [[], [], []] : new Packer().packAll(root as object);
}

/** Makes an object that has no shape, without the objects that it refers to. */
function create(tag: number, parts: unknown[]): object {
  const [first] = parts as number[];
  switch (tag) {
    case Tag.array:
      return resizedSlots(parts, parts.length, parts.length);
    case Tag.map:
      return new Map();
    case Tag.plain:
      return {};
    case Tag.bytes:
      return parts[0] as Uint8Array;
    case Tag.zeros:
      return new ((parts[0] as Uint8Array).constructor as Uint8ArrayConstructor)(parts[1] as number);
    case Tag.weakItems:
      return new WeakItems();
    case Tag.foreign:
      return new Foreign(undefined, false);
    case Tag.thread:
    case Tag.residence: {
      const thread = adoptThread({ id: first, slot: parts[1] as number, name: parts[2] as string });
      return tag === Tag.thread ? thread : thread.residence;
    }
    case Tag.actor:
      return standInFor(parts);
    case Tag.turnstile:
      return adopt(first, () => shareTurnstile(new Turnstile(0), first));
    case Tag.future:
      return adopt(first, () => linkFuture(new Outcome(), first));
    default:
      return new Outcome();
  }
}

/**
 * An actor that a base's constructor has sent out comes again with its final class. That has a higher number than its
 * bases, so an earlier copy that arrives late changes nothing.
 */
function standInFor(parts: unknown[]): object {
  const [slot, shape] = [parts.pop() as number, parts.pop() as number];
  const actor: { $class?: number } = adopt(slot, () => new shapes[shape](...parts));
  if (Object.hasOwn(actor, "$class")) actor.$class = Math.max(actor.$class as number, parts[0] as number);
  return actor;
}

/** Fills in an object that could not be given its parts one by one. */
function complete(tag: number, object: object, parts: unknown[]): void {
  if (tag === Tag.weakItems) {
    for (const item of parts) (object as WeakItems).add(item as object);
  } else if (tag === Tag.settledFuture) {
    (object as Outcome).learn(parts[0], parts[1] as boolean, parts[2] as string | null);
    (object as Outcome).seen = parts[3] as boolean;
  } else {
    for (let at = 0; at < parts.length; at += 2) {
      if (object instanceof Map) object.set(parts[at], parts[at + 1]);
      else (object as Members)[parts[at] as string] = parts[at + 1];
    }
  }
}

export function unpack(parcel: Parcel): unknown {
  return unpackAll(parcel)[0] ?? null;
}

/** Gives every object, by its number. */
export function unpackAll([items, links]: Parcel, given?: (key: number) => object): object[] {
  admitTexts(items);
  const objects: (object | undefined)[] = [];
  const tags: number[] = [];
  const allParts: unknown[][] = [];
  for (let at = 0; at < items.length; ) {
    const tag = items[at] as number;
    const end = at + 2 + (items[at + 1] as number);
    const parts = items.slice(at + 2, end);
    if (tag >= 0) objects.push(undefined);
    else objects.push(given && tag === Tag.given ? given(parts[0] as number) : create(tag, parts));
    tags.push(tag);
    allParts.push(parts);
    at = end;
  }
  const made = createShaped(objects, tags, allParts, links);
  for (let at = 0; at < links.length; at += 3) {
    const [number, position, part] = [links[at], links[at + 1], made[links[at + 2]]];
    const [holder, tag] = [made[number] as Members, tags[number]];
    if (tag === Tag.array) holder[position] = part;
    else if (tag === Tag.actor) holder[Object.keys(holder)[position]] = part;
    else if (tag < 0) allParts[number][position] = part;
    else if (allParts[number][position] === null) {
      slotNames[tag] ??= Object.keys(holder);
      holder[slotNames[tag][position]] = part;
    }
  }
  for (let number = 0; number < made.length; number++) {
    if (isCompletedLast(tags[number])) complete(tags[number], made[number], allParts[number]);
  }
  return made;
}

/**
 * Goes from the last object to the first, since most parts then exist before their holder. A slot that has once been
 * null makes V8 throw away the code that uses its class, and check that slot ever after.
 */
function createShaped(
  objects: (object | undefined)[],
  tags: number[],
  allParts: unknown[][],
  links: number[],
): object[] {
  let link = links.length - 3;
  for (let number = objects.length - 1; number >= 0; number--) {
    const [tag, parts] = [tags[number], allParts[number]];
    for (; link >= 0 && links[link] === number; link -= 3) {
      if (tag >= 0) parts[links[link + 1]] = objects[links[link + 2]] ?? null;
    }
    if (tag >= 0) objects[number] = new shapes[tag](...parts);
  }
  return objects as object[];
}

function isCompletedLast(tag: number): boolean {
  return tag === Tag.map || tag === Tag.plain || tag === Tag.weakItems || tag === Tag.settledFuture;
}
