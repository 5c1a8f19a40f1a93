// The memory that all OS threads of a program share. It is cut into slots, one for each thing that several of them
// hold: a thread, an actor, a future or a lock. A slot goes by the index of its first cell.

/** The cells of a slot. */
export const Cell = {
  /** The threads that hold the thing, and the messages on their way with it. */
  holders: 0,
  /** The id of the thread that frees the slot. */
  owner: 1,
  /** For a thread: how many letters have been numbered, how many of those have been posted, and by whom the last. */
  tickets: 2,
  posted: 3,
  lastSender: 4,
  /** For a turnstile, beside its tickets. */
  level: 3,
  /** For a future: whether it has been given a result. */
  claimed: 2,
} as const;

/** The cells before the first slot. */
export const Header = {
  lock: 0,
  end: 1,
  free: 2,
  lastThreadId: 3,
  namedThreads: 4,
  outputLock: 5,
  outputLength: 6,
} as const;

export const SUPERVISOR = -1;
const NOBODY = -2;

const slotCells = 5;
const firstSlot = 10;
const mostSlots = 4_000_000;

let cells: Int32Array;

/** Only the pages that are used take memory. */
export function createTable(): Int32Array {
  cells = new Int32Array(new SharedArrayBuffer(4 * (firstSlot + mostSlots * slotCells)));
  cells[Header.end] = firstSlot;
  return cells;
}

export function openTable(shared: Int32Array): void {
  cells = shared;
}

export function table(): Int32Array {
  return cells;
}

/** A lock holds its holder's id plus 3, and a mark that others wait, so that a dead thread's can be broken. */
export function lock(cell: number, id: number): void {
  const own = (id + 3) << 1;
  for (let tries = 0, taken = own; ; tries++) {
    const seen = Atomics.compareExchange(cells, cell, 0, taken);
    if (seen === 0) return;
    if (tries < 100 || Atomics.compareExchange(cells, cell, seen, seen | 1) !== seen) continue;
    Atomics.wait(cells, cell, seen | 1);
    taken = own | 1;
  }
}

export function unlock(cell: number): void {
  if (Atomics.exchange(cells, cell, 0) & 1) Atomics.notify(cells, cell, 1);
}

/** Unlocks, if the thread with that id is the holder. */
export function breakLock(cell: number, id: number): void {
  if (Atomics.load(cells, cell) >> 1 === id + 3) unlock(cell);
}

/** The slot has one holder, and zero in the cells after `owner`. */
export function allocateSlot(owner: number): number {
  lock(Header.lock, owner);
  const slot = cells[Header.free] || cells[Header.end];
  if (cells[Header.free]) cells[Header.free] = cells[slot + Cell.tickets];
  else if (slot < cells.length) cells[Header.end] += slotCells;
  unlock(Header.lock);
  if (slot >= cells.length) throw new RangeError("Exceeded the maximum number of objects that threads share");
  cells.fill(0, slot + Cell.tickets, slot + slotCells);
  Atomics.store(cells, slot + Cell.holders, 1);
  Atomics.store(cells, slot + Cell.owner, owner);
  return slot;
}

export function freeSlot(slot: number): void {
  const owner = Atomics.exchange(cells, slot + Cell.owner, NOBODY);
  lock(Header.lock, owner);
  cells[slot + Cell.tickets] = cells[Header.free];
  cells[Header.free] = slot;
  unlock(Header.lock);
}

export function ownerOf(slot: number): number {
  return Atomics.load(cells, slot + Cell.owner);
}

export function isHeld(slot: number): boolean {
  return Atomics.load(cells, slot + Cell.holders) > 0;
}

export function hold(slot: number): void {
  Atomics.add(cells, slot + Cell.holders, 1);
}

/** Tells whether that was the last holder. */
export function letGo(slot: number): boolean {
  return Atomics.sub(cells, slot + Cell.holders, 1) === 1;
}
