// Gives each OS thread the same id and slot on all of them.
import { adopt, keepHold } from "./holdings.ts";
import { allocateSlot, freeSlot, Header, letGo, SUPERVISOR, table } from "./table.ts";
import { type Address, currentThread, ThreadRef } from "./thread-ref.ts";

/** The named threads are a shared list. An entry is a slot with a name's hashes, and one with where that leads. */
const Key = { high: 2, low: 3, value: 4 } as const;
const Value = { next: 2, id: 3, slot: 4 } as const;

const named = new Map<string, ThreadRef>();

function newThreadId(): number {
  return Atomics.add(table(), Header.lastThreadId, 1) + 1;
}

function hashName(name: string, factor: number): number {
  let hash = name.length;
  for (let at = 0; at < name.length; at++) {
    hash = Math.imul(hash ^ name.charCodeAt(at), factor);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** The first thread to ask enters the name. That takes no lock: a loser of the race looks again. */
export function addressOfNamed(name: string, id?: number): Address {
  const cells = table();
  const [high, low] = [hashName(name, 0x9e3779b1), hashName(name, 0x85ebca6b)];
  for (;;) {
    const head = Atomics.load(cells, Header.namedThreads);
    for (let key = head; key !== 0; key = cells[cells[key + Key.value] + Value.next]) {
      if (cells[key + Key.high] !== high || cells[key + Key.low] !== low) continue;
      const value = cells[key + Key.value];
      return { id: cells[value + Value.id], slot: cells[value + Value.slot], name };
    }
    const [key, value, slot] = [0, 1, 2].map(() => allocateSlot(SUPERVISOR));
    cells.set([high, low, value], key + Key.high);
    cells.set([head, id ?? newThreadId(), slot], value + Value.next);
    if (Atomics.compareExchange(cells, Header.namedThreads, head, key) !== head) [key, value, slot].forEach(freeSlot);
  }
}

export function namedThread(name: string): ThreadRef {
  let thread = named.get(name);
  if (!thread) {
    thread = name === currentThread.name ? currentThread : new ThreadRef(addressOfNamed(name));
    named.set(name, thread);
  }
  return thread;
}

export function newThread(): ThreadRef {
  return new ThreadRef({ id: newThreadId(), slot: 0, name: "" });
}

/** A thread without a name lasts as long as its slot is held, so that is made only when it is needed. */
export function withSlot(thread: ThreadRef): ThreadRef {
  if (thread.slot === 0) {
    thread.slot = allocateSlot(SUPERVISOR);
    keepHold(thread, thread.slot);
  }
  return thread;
}

/** Takes over a message's hold. A thread does not hold itself, so that it can end when all others have let go. */
export function adoptThread(address: Address): ThreadRef {
  if (address.name === "" && address.id !== currentThread.id) return adopt(address.slot, () => new ThreadRef(address));
  letGo(address.slot);
  return address.name === "" ? currentThread : namedThread(address.name);
}
